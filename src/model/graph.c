#include "model/graph.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/heap.h"

const char *const tn_dispatch_names[TN_DISPATCH_COUNT] = {"priority", "in-order", "time-shared",
                                                          "first-come"};

tn_status tn_graph_add_task(tn_graph *graph, const char *name, const double *means,
                            size_t mean_count, tn_task task, const char *file, tn_error *err)
{
    tn_where where = {file, task.line};
    if (!*name)
        return tn_fail_at(err, where, "a task has an empty id");
    if (graph->tasks.count == TN_MAX_TASKS || graph->means.count + mean_count >= TN_NONE)
        return tn_limit_at(err, where, "too many tasks");
    for (size_t i = 0; i < mean_count; i++)
        if (!(means[i] >= 0))
            return tn_fail_at(err, where, "task '%s': the mean %g is negative", name, means[i]);

    tn_task_id id = tn_names_add(&graph->names, name);
    if (id < graph->tasks.count && graph->tasks.at[id].line)
        return tn_fail_at(err, where, "task '%s' was already given on line %u", name,
                          graph->tasks.at[id].line);
    if (id < graph->tasks.count)
        return tn_fail_at(err, where, "there are two tasks named '%s'", name);

    task.means = (tn_list){(uint32_t)graph->means.count, (uint32_t)mean_count};
    if (id == TN_NONE || !TN_RESERVE(graph->means, mean_count) || !TN_PUSH(graph->tasks, task))
        return tn_no_memory(err);
    for (size_t i = 0; i < mean_count; i++)
        graph->means.at[graph->means.count++] = means[i];
    return TN_OK;
}

tn_status tn_graph_add_edge(tn_graph *graph, tn_edge edge, const char *file, tn_error *err)
{
    tn_where where = {file, edge.line};
    if (graph->edges.count == TN_MAX_EDGES)
        return tn_limit_at(err, where, "more than %d edges", TN_MAX_EDGES);
    if (!(edge.packets >= 0))
        return tn_fail_at(err, where, "the edge from '%s' to '%s' has a negative size, %g",
                          tn_name(&graph->names, edge.from), tn_name(&graph->names, edge.to),
                          edge.packets);
    return TN_PUSH(graph->edges, edge) ? TN_OK : tn_no_memory(err);
}

tn_task_profile *tn_edit_profile(tn_graph *graph, tn_task_id task)
{
    while (graph->profiles.count <= task)
        if (!TN_PUSH(graph->profiles, TN_PLAIN_PROFILE))
            return NULL;
    return &graph->profiles.at[task];
}

double *tn_edit_lag(tn_graph *graph, tn_edge_id edge)
{
    while (graph->lags.count <= edge)
        if (!TN_PUSH(graph->lags, 0))
            return NULL;
    return &graph->lags.at[edge];
}

double *tn_edit_kind_slowdown(tn_graph *graph, uint32_t kind)
{
    while (graph->kind_slowdowns.count <= kind)
        if (!TN_PUSH(graph->kind_slowdowns, 0))
            return NULL;
    return &graph->kind_slowdowns.at[kind];
}

/* Kahn's algorithm. Returns how many tasks it ordered; those on or behind a cycle are left with a
 * positive count in `waiting`. */
static size_t order_tasks(const tn_graph *graph, const double *priority, tn_heap *ready,
                          uint32_t *waiting, tn_task_id *order)
{
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        waiting[task] = tn_group_size(graph->inputs, task);
        if (waiting[task] == 0)
            tn_heap_push(ready, task, priority ? -priority[task] : 0);
    }
    size_t count = 0;
    while (ready->count > 0) {
        tn_task_id task = order[count++] = tn_heap_pop(ready).item;
        TN_EACH (edge, graph->outputs, task) {
            tn_task_id child = graph->edges.at[*edge].to;
            if (--waiting[child] == 0)
                tn_heap_push(ready, child, priority ? -priority[child] : 0);
        }
    }
    return count;
}

tn_status tn_graph_order(const tn_graph *graph, const double *priority, tn_task_id *order,
                         tn_error *err)
{
    tn_arena scratch = {0};
    tn_heap ready = tn_heap_create(graph->tasks.count, &scratch);
    uint32_t *waiting = TN_ARRAY(&scratch, uint32_t, graph->tasks.count);
    tn_status status = scratch.failed ? tn_no_memory(err) : TN_OK;
    if (status == TN_OK)
        order_tasks(graph, priority, &ready, waiting, order);
    tn_arena_free(&scratch);
    return status;
}

/* Every waiting task has a waiting parent, so a walk from parent to parent must close a cycle.
 * `leaving` is scratch, one slot for each task. */
static tn_status spell_cycle(const tn_graph *graph, const uint32_t *waiting, tn_edge_id *leaving,
                             const char *file, tn_error *err)
{
    tn_task_id task = 0;
    for (tn_task_id other = (tn_task_id)graph->tasks.count; other-- > 0;) {
        leaving[other] = TN_NONE;
        task = waiting[other] ? other : task;
    }
    for (bool closed = false; !closed;) {
        const tn_edge_id *edge = &graph->inputs.item[graph->inputs.first[task]];
        while (!waiting[graph->edges.at[*edge].from])
            edge++;
        task = graph->edges.at[*edge].from;
        closed = leaving[task] != TN_NONE;
        leaving[task] = *edge;
    }

    /* Blame the edge that the file gives last: it closes the cycle. */
    tn_edge_id last = leaving[task];
    size_t length = 1;
    for (tn_task_id at = graph->edges.at[last].to; at != task; length++) {
        last = leaving[at] > last ? leaving[at] : last;
        at = graph->edges.at[leaving[at]].to;
    }
    char path[sizeof err->message] = "";
    task = graph->edges.at[last].to;
    for (size_t i = 0, used = 0; i <= length && used < sizeof path; i++) {
        used += (size_t)snprintf(path + used, sizeof path - used, "%s%s", i ? " -> " : "",
                                 tn_name(&graph->names, task));
        task = graph->edges.at[leaving[task]].to;
    }
    return tn_fail_at(err, tn_at(file, graph->edges.at[last].line),
                      "the graph has a cycle of %zu task%s: %s", length, length == 1 ? "" : "s",
                      path);
}

/* `seen_from` is zeroed scratch, one slot for each task. */
static tn_status check_edges_differ(const tn_graph *graph, uint32_t *seen_from, const char *file,
                                    tn_error *err)
{
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        TN_EACH (id, graph->outputs, task) {
            const tn_edge *edge = &graph->edges.at[*id];
            if (seen_from[edge->to] == task + 1)
                return tn_fail_at(err, tn_at(file, edge->line),
                                  "the edge from '%s' to '%s' is given twice",
                                  tn_name(&graph->names, task), tn_name(&graph->names, edge->to));
            seen_from[edge->to] = task + 1;
        }
    }
    return TN_OK;
}

static tn_status index_graph(tn_graph *graph, tn_arena *scratch, const char *file, tn_error *err)
{
    size_t tasks = graph->tasks.count;
    size_t edges = graph->edges.count;
    tn_pair *pairs = TN_ARRAY(scratch, tn_pair, edges);
    uint32_t *waiting = TN_ARRAY(scratch, uint32_t, tasks);
    tn_heap ready = tn_heap_create(tasks, scratch);
    if (scratch->failed)
        return tn_no_memory(err);

    for (tn_edge_id edge = 0; edge < edges; edge++)
        pairs[edge] = (tn_pair){graph->edges.at[edge].to, edge};
    graph->inputs = tn_group(pairs, edges, tasks, &graph->arena);
    for (tn_edge_id edge = 0; edge < edges; edge++)
        pairs[edge].key = graph->edges.at[edge].from;
    graph->outputs = tn_group(pairs, edges, tasks, &graph->arena);
    graph->order = TN_ARRAY(&graph->arena, tn_task_id, tasks);
    if (graph->arena.failed)
        return tn_no_memory(err);

    TN_TRY(check_edges_differ(graph, waiting, file, err));
    if (order_tasks(graph, NULL, &ready, waiting, graph->order) < tasks)
        return spell_cycle(graph, waiting, graph->order, file, err);
    return TN_OK;
}

tn_status tn_graph_finish(tn_graph *graph, const char *file, tn_error *err)
{
    if (graph->tasks.count == 0)
        return tn_fail_at(err, tn_at(file, 0), "the graph has no tasks");
    tn_arena scratch = {0};
    tn_status status = index_graph(graph, &scratch, file, err);
    tn_arena_free(&scratch);
    return status;
}

void tn_graph_free(tn_graph *graph)
{
    tn_names_free(&graph->names);
    free(graph->tasks.at);
    free(graph->edges.at);
    free(graph->means.at);
    free(graph->laws.at);
    free(graph->profiles.at);
    free(graph->lags.at);
    free(graph->uses.at);
    tn_names_free(&graph->kinds);
    free(graph->kind_slowdowns.at);
    tn_arena_free(&graph->arena);
    *graph = (tn_graph){0};
}
