#include "formats/records/tool_graph.h"

#include <stdlib.h>

/* A node is bypassed if that makes at most MOST_GROWTH edges of each of its own, or else as long as
 * the spare edges last. So an ordinary record has no tasks but those that ran. */
enum { MOST_GROWTH = 4, SPARE_EDGES = 250000 };

typedef enum { UNSEEN, OPEN, CLOSED } search_mark;

/* A depth-first search without recursion. It keeps in graph->edges those that close no cycle. */
static void search_parents(tn_tool_graph *graph, tn_groups all, search_mark *marks, uint32_t *next,
                           uint32_t *stack)
{
    size_t sorted = 0;
    graph->edges.count = 0;
    for (uint32_t root = 0; root < graph->nodes.count; root++) {
        size_t depth = 0;
        if (marks[root] == UNSEEN)
            stack[depth++] = root;
        while (depth > 0) {
            uint32_t node = stack[depth - 1];
            marks[node] = OPEN;
            if (next[node] == tn_group_size(all, node)) {
                marks[node] = CLOSED;
                graph->order[sorted++] = stack[--depth];
                continue;
            }
            uint32_t parent = all.item[all.first[node] + next[node]++];
            if (marks[parent] == OPEN)
                graph->closes_cycle[node] |= parent != node;
            else
                graph->edges.at[graph->edges.count++] = (tn_pair){node, parent};
            if (marks[parent] == UNSEEN)
                stack[depth++] = parent;
        }
    }
}

tn_status tn_tool_graph_sort(tn_tool_graph *graph, tn_error *err)
{
    size_t count = graph->nodes.count;
    tn_arena scratch = {0};
    tn_groups all = tn_group(graph->edges.at, graph->edges.count, count, &scratch);
    search_mark *marks = TN_ARRAY(&scratch, search_mark, count);
    uint32_t *next = TN_ARRAY(&scratch, uint32_t, count);
    uint32_t *stack = TN_ARRAY(&scratch, uint32_t, count);
    graph->order = TN_ARRAY(&graph->arena, uint32_t, count);
    if (!graph->closes_cycle)
        graph->closes_cycle = TN_ARRAY(&graph->arena, bool, count);
    bool failed = scratch.failed || graph->arena.failed;
    if (!failed) {
        search_parents(graph, all, marks, next, stack);
        graph->parents = tn_group(graph->edges.at, graph->edges.count, count, &graph->arena);
    }
    tn_arena_free(&scratch);
    return failed || graph->arena.failed ? tn_no_memory(err) : TN_OK;
}

void tn_mark_ancestors(const tn_tool_graph *graph, bool *marked)
{
    for (size_t i = graph->nodes.count; i-- > 0;)
        if (marked[graph->order[i]])
            TN_EACH (parent, graph->parents, graph->order[i])
                marked[*parent] = true;
}

void tn_tool_graph_free(tn_tool_graph *graph)
{
    free(graph->nodes.at);
    free(graph->edges.at);
    tn_arena_free(&graph->arena);
}

tn_status tn_use_pool(tn_model *model, const char *name, uint32_t size, uint32_t amount,
                      tn_error *err)
{
    uint32_t pool;
    TN_TRY(tn_machine_name_pool(&model->machine, name, &pool, tn_at(model->file, 0), err));
    model->machine.pool_sizes.at[pool] = size;
    return TN_PUSH(model->graph.uses, (tn_need){pool, amount}) ? TN_OK : tn_no_memory(err);
}

typedef struct {
    tn_model *model;
    const tn_tool_graph *from;
    tn_error *err;
    bool *matters;       /* [nodes]: it is a task, or the ancestor of one */
    uint32_t *children;  /* [nodes]: how many of them matter */
    tn_list *stands_for; /* [nodes]: the tasks, in `members`, that its children wait for */
    TN_VECTOR(tn_task_id) members;
    uint32_t *gathered_for; /* [tasks]: the last node, plus 1 */
    tn_interval *ran;       /* [tasks] */
    double top_priority;
    size_t spare_edges;
    size_t contradicted;
} contraction;

static tn_status add_task(contraction *c, uint32_t number, const tn_tool_node *node)
{
    tn_model *model = c->model;
    tn_graph *graph = &model->graph;
    tn_task_id id = (tn_task_id)graph->tasks.count;
    double mean = isnan(node->time) ? 0 : node->time;
    tn_task task = {.laws = TN_GRAPH_LAW, .line = node->line, .priority = node->priority};
    TN_TRY(tn_graph_add_task(graph, node->id, &mean, 1, task, model->file, c->err));
    tn_task_profile *profile = tn_edit_profile(graph, id);
    uint32_t kind = tn_names_add(&graph->kinds, node->kind);
    c->stands_for[number] = (tn_list){(uint32_t)c->members.count, 1};
    if (!profile || kind == TN_NONE || !TN_PUSH(c->members, id))
        return tn_no_memory(c->err);
    profile->kind = kind;
    profile->cores = node->ran.cores;
    profile->memory = node->memory;
    profile->uses = node->uses;
    profile->is_untimed = isnan(node->time);
    c->ran[id] = node->ran;
    if (model->recorded.failures)
        model->recorded.failures[id] = node->failures;
    return TN_OK;
}

/* Appends to the members, once each, the tasks that a node waits for. */
static tn_status gather_parents(contraction *c, uint32_t node, tn_list *tasks)
{
    size_t first = c->members.count;
    TN_EACH (parent, c->from->parents, node) {
        tn_list list = c->stands_for[*parent];
        if (first + list.count > TN_MAX_EDGES)
            return tn_limit_at(c->err, tn_at(c->model->file, 0), "more than %d edges",
                               TN_MAX_EDGES);
        if (!TN_RESERVE(c->members, list.count))
            return tn_no_memory(c->err);
        for (uint32_t i = 0; i < list.count; i++) {
            tn_task_id task = c->members.at[list.first + i];
            if (c->gathered_for[task] != node + 1)
                c->members.at[c->members.count++] = task;
            c->gathered_for[task] = node + 1;
        }
    }
    *tasks = (tn_list){(uint32_t)first, (uint32_t)(c->members.count - first)};
    return TN_OK;
}

static tn_status add_edges(contraction *c, tn_list parents, tn_task_id child)
{
    tn_graph *graph = &c->model->graph;
    for (uint32_t i = 0; i < parents.count; i++) {
        tn_edge edge = {c->members.at[parents.first + i], child, 0, graph->tasks.at[child].line};
        if (isnan(c->ran[child].start) || c->ran[edge.from].finish <= c->ran[child].start)
            TN_TRY(tn_graph_add_edge(graph, edge, c->model->file, c->err));
        else
            c->contradicted++;
    }
    return TN_OK;
}

static bool can_bypass(contraction *c, uint32_t node, size_t parents)
{
    size_t edges = parents * c->children[node];
    if (edges <= MOST_GROWTH * ((size_t)tn_group_size(c->from->parents, node) + c->children[node]))
        return true;
    if (edges > c->spare_edges)
        return false;
    c->spare_edges -= edges;
    return true;
}

static tn_status add_join(contraction *c, uint32_t node, tn_list parents)
{
    double last = -INFINITY;
    for (uint32_t i = 0; i < parents.count && !isnan(last); i++)
        last = tn_larger(last, c->ran[c->members.at[parents.first + i]].finish);
    tn_tool_node join = {.id = c->from->nodes.at[node].id,
                         .kind = "join",
                         .ran = {last, last, 1},
                         .priority = c->top_priority + 1};
    return add_task(c, node, &join);
}

static tn_status connect_node(contraction *c, uint32_t node)
{
    const tn_tool_node *own = &c->from->nodes.at[node];
    if (c->from->closes_cycle[node])
        return tn_fail_at(c->err, tn_at(c->model->file, 0),
                          "the graph has a cycle: '%s' depends on itself", own->id);
    tn_list parents;
    TN_TRY(gather_parents(c, node, &parents));
    if (!own->is_task && can_bypass(c, node, parents.count)) {
        c->stands_for[node] = parents;
        return TN_OK;
    }
    if (!own->is_task)
        TN_TRY(add_join(c, node, parents));
    return add_edges(c, parents, c->members.at[c->stands_for[node].first]);
}

static tn_status contract(contraction *c)
{
    const tn_tool_graph *from = c->from;
    for (uint32_t node = 0; node < from->nodes.count; node++) {
        const tn_tool_node *own = &from->nodes.at[node];
        c->matters[node] = own->is_task;
        if (own->is_task) {
            TN_TRY(add_task(c, node, own));
            c->top_priority = fmax(c->top_priority, own->priority);
        }
    }
    tn_mark_ancestors(from, c->matters);
    for (size_t i = 0; i < from->edges.count; i++)
        c->children[from->edges.at[i].item] += c->matters[from->edges.at[i].key];
    for (size_t i = 0; i < from->nodes.count; i++)
        if (c->matters[from->order[i]])
            TN_TRY(connect_node(c, from->order[i]));
    return tn_graph_finish(&c->model->graph, c->model->file, c->err);
}

tn_status tn_model_of_run(tn_model *model, const tn_tool_graph *graph, double now,
                          size_t *contradicted, tn_error *err)
{
    size_t count = graph->nodes.count;
    tn_arena scratch = {0};
    contraction c = {.model = model,
                     .from = graph,
                     .err = err,
                     .matters = TN_ARRAY(&scratch, bool, count),
                     .children = TN_ARRAY(&scratch, uint32_t, count),
                     .stands_for = TN_ARRAY(&scratch, tn_list, count),
                     .gathered_for = TN_ARRAY(&scratch, uint32_t, count),
                     .ran = TN_ARRAY(&scratch, tn_interval, count),
                     .spare_edges = SPARE_EDGES};
    for (size_t i = 0; i < count && !model->recorded.failures; i++)
        if (graph->nodes.at[i].failures > 0)
            model->recorded.failures = TN_ARRAY(&model->arena, uint32_t, count);
    tn_status status = scratch.failed || model->arena.failed ? tn_no_memory(err) : contract(&c);
    if (status == TN_OK)
        status = tn_record_intervals(model, c.ran, err);
    if (status == TN_OK)
        status = tn_adopt_recorded_machine(model, c.ran, now, err);
    *contradicted = c.contradicted;
    free(c.members.at);
    tn_arena_free(&scratch);
    return status;
}
