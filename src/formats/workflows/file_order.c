#include "formats/workflows/file_order.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_IMPLIED_EDGES = 10000000, MOST_STEPS = 200000000, WRITERS_AT_ONCE = 64 };

/* The writers of each file, in the order of the tasks. One may come twice. */
static tn_groups group_writers(const tn_workflow *workflow, tn_arena *arena)
{
    const tn_file_uses *writes = &workflow->writes;
    tn_pair *pairs = TN_ARRAY(arena, tn_pair, writes->count);
    for (size_t i = 0; pairs && i < writes->count; i++)
        pairs[i] = (tn_pair){writes->at[i].file, writes->at[i].task};
    return pairs ? tn_group(pairs, writes->count, workflow->sizes.count, arena) : (tn_groups){0};
}

static int by_number(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

/* As an echo, since several files may imply one edge. */
static tn_status add_edge(tn_workflow *workflow, tn_task_id writer, const tn_file_use *read)
{
    const tn_names *names = &workflow->model->graph.names;
    tn_dependency edge = {.line = read->line, .is_echo = true};
    TN_TRY(tn_forward_ref(&workflow->tasks, tn_name(names, writer), edge.line, &edge.parent,
                          workflow->err));
    TN_TRY(tn_forward_ref(&workflow->tasks, tn_name(names, read->task), edge.line, &edge.child,
                          workflow->err));
    return TN_PUSH(workflow->dependencies, edge) ? TN_OK : tn_no_memory(workflow->err);
}

static tn_status add_edges_into(tn_workflow *workflow, tn_groups writers, const tn_file_use *read)
{
    const uint32_t *first = writers.item + writers.first[read->file];
    const uint32_t *end = first + tn_group_size(writers, read->file);
    const uint32_t *own =
        bsearch(&read->task, first, (size_t)(end - first), sizeof *first, by_number);
    if (own) {
        for (end = own; end > first && end[-1] == read->task;)
            end--;
        first = end > first ? end - 1 : end;
    }
    for (; first < end; first++)
        TN_TRY(add_edge(workflow, *first, read));
    if (workflow->dependencies.count > MOST_IMPLIED_EDGES)
        return tn_limit_at(workflow->err, tn_at(workflow->model->file, read->line),
                           "it declares no edge, and its files imply more than %d",
                           MOST_IMPLIED_EDGES);
    return TN_OK;
}

tn_status tn_add_edges_of_files(tn_workflow *workflow)
{
    tn_arena scratch = {0};
    tn_groups writers = group_writers(workflow, &scratch);
    tn_status status = scratch.failed ? tn_no_memory(workflow->err) : TN_OK;
    for (size_t i = 0; status == TN_OK && i < workflow->reads.count; i++)
        status = add_edges_into(workflow, writers, &workflow->reads.at[i]);
    tn_arena_free(&scratch);
    if (status == TN_OK && workflow->dependencies.count > 0)
        tn_warn(workflow->reading->listener,
                tn_at(workflow->model->file, workflow->dependencies.at[0].line),
                "it declares no edge, so its files give them: a task waits for those that write "
                "its inputs");
    return status;
}

/* Tasks are known here by their places in the topological order. */
typedef struct {
    const tn_workflow *workflow;
    const tn_graph *graph;
    uint32_t *place; /* [tasks] */
    tn_groups
        distant; /* of each place: the reads of its files by tasks that are not its children */
    uint64_t *reached; /* [places]: a bit for each writer at hand */
    size_t steps;

    size_t unordered;
    const tn_file_use *first;
    tn_task_id first_writer;
} order_check;

static tn_task_id only_writer(tn_groups writers, uint32_t file)
{
    const uint32_t *first = writers.item + writers.first[file];
    uint32_t count = tn_group_size(writers, file);
    return count > 0 && first[0] == first[count - 1] ? first[0] : TN_NONE;
}

/* Reads come task by task, so a task's parents are marked once. */
static void find_distant_reads(order_check *c, tn_arena *arena)
{
    const tn_file_uses *reads = &c->workflow->reads;
    tn_groups writers = group_writers(c->workflow, arena);
    uint32_t *child = TN_ARRAY(arena, uint32_t, c->graph->tasks.count); /* the last, plus 1 */
    tn_pair *pairs = TN_ARRAY(arena, tn_pair, reads->count);
    if (!writers.first || !child || !pairs)
        return;
    size_t count = 0;
    for (uint32_t i = 0; i < reads->count; i++) {
        tn_task_id reader = reads->at[i].task;
        if (i == 0 || reader != reads->at[i - 1].task)
            TN_EACH (edge, c->graph->inputs, reader)
                child[c->graph->edges.at[*edge].from] = reader + 1;
        tn_task_id writer = only_writer(writers, reads->at[i].file);
        if (writer != TN_NONE && writer != reader && child[writer] != reader + 1) {
            child[writer] = reader + 1;
            pairs[count++] = (tn_pair){c->place[writer], i};
        }
    }
    c->distant = tn_group(pairs, count, c->graph->tasks.count, arena);
}

static void spread_bits(order_check *c, uint32_t first, uint32_t last)
{
    for (uint32_t at = first; at <= last; at++) {
        tn_task_id task = c->graph->order[at];
        c->steps += 1 + tn_group_size(c->graph->inputs, task);
        TN_EACH (edge, c->graph->inputs, task)
            c->reached[at] |= c->reached[c->place[c->graph->edges.at[*edge].from]];
    }
}

static void check_writers(order_check *c, const uint32_t *writers, size_t count)
{
    const tn_file_use *reads = c->workflow->reads.at;
    uint32_t last = writers[count - 1];
    for (size_t i = 0; i < count; i++) {
        c->reached[writers[i]] = UINT64_C(1) << i;
        TN_EACH (read, c->distant, writers[i])
            last = c->place[reads[*read].task] > last ? c->place[reads[*read].task] : last;
    }
    spread_bits(c, writers[0], last);
    for (size_t i = 0; i < count; i++) {
        TN_EACH (read, c->distant, writers[i]) {
            if (!(c->reached[c->place[reads[*read].task]] >> i & 1) && c->unordered++ == 0) {
                c->first = &reads[*read];
                c->first_writer = c->graph->order[writers[i]];
            }
        }
    }
    memset(c->reached + writers[0], 0, (last + 1 - writers[0]) * sizeof *c->reached);
}

static void check_all(order_check *c)
{
    uint32_t writers[WRITERS_AT_ONCE];
    size_t count = 0;
    for (uint32_t at = 0; at < c->graph->tasks.count && c->steps < MOST_STEPS; at++) {
        if (tn_group_size(c->distant, at) > 0)
            writers[count++] = at;
        if (count == WRITERS_AT_ONCE || (count > 0 && at + 1 == c->graph->tasks.count)) {
            check_writers(c, writers, count);
            count = 0;
        }
    }
}

tn_status tn_check_order_of_files(const tn_workflow *workflow)
{
    if (workflow->reads.count == 0 || workflow->writes.count == 0)
        return TN_OK;
    const tn_graph *graph = &workflow->model->graph;
    tn_arena scratch = {0};
    order_check c = {.workflow = workflow,
                     .graph = graph,
                     .place = TN_ARRAY(&scratch, uint32_t, graph->tasks.count),
                     .reached = TN_ARRAY(&scratch, uint64_t, graph->tasks.count)};
    for (uint32_t at = 0; c.place && at < graph->tasks.count; at++)
        c.place[graph->order[at]] = at;
    if (c.place && c.reached)
        find_distant_reads(&c, &scratch);
    bool failed = scratch.failed || !c.distant.first;
    if (!failed)
        check_all(&c);
    tn_arena_free(&scratch);
    if (c.first)
        tn_warn(workflow->reading->listener, tn_at(workflow->model->file, c.first->line),
                "task '%s' reads the file '%s', but no edges make it wait for its writer '%s' "
                "(%s%zu in all)",
                tn_name(&graph->names, c.first->task), tn_name(&workflow->files, c.first->file),
                tn_name(&graph->names, c.first_writer), c.steps < MOST_STEPS ? "" : "at least ",
                c.unordered);
    return failed ? tn_no_memory(workflow->err) : TN_OK;
}
