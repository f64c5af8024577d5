#include "heuristics/planner.h"

#include <math.h>
#include <stdlib.h>

#include "stats/instant.h"

typedef struct tn_sorted {
    double key;
    uint32_t place; /* before the sort */
    tn_task_id task;
} sorted_task;

bool tn_planner_start(tn_planner *planner, const tn_model *model, tn_rng *rng, tn_plan *plan)
{
    *planner = (tn_planner){.model = model,
                            .graph = &model->graph,
                            .rng = rng,
                            .plan = plan,
                            .tasks = (uint32_t)model->graph.tasks.count,
                            .processors = (uint32_t)model->machine.processors.count};
    planner->rank = TN_ARRAY(&planner->arena, double, planner->tasks);
    planner->order = TN_ARRAY(&planner->arena, tn_task_id, planner->tasks);
    planner->sorted = TN_ARRAY(&planner->arena, sorted_task, planner->tasks);
    if (planner->arena.failed)
        return false;

    for (tn_task_id task = 0; task < planner->tasks; task++)
        planner->order[task] = task;
    plan->makespan = NAN;
    return true;
}

static void give_priorities(tn_planner *planner)
{
    for (uint32_t i = 0; i < planner->tasks; i++)
        planner->plan->allocation.priority[planner->order[i]] = planner->tasks - i;
}

tn_status tn_planner_finish(tn_planner *planner, tn_error *err)
{
    bool failed = planner->arena.failed;
    if (!failed)
        give_priorities(planner);
    tn_arena_free(&planner->arena);
    return failed ? tn_no_memory(err) : TN_OK;
}

static int by_key(const void *left, const void *right)
{
    const sorted_task *a = left;
    const sorted_task *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

static int by_place(const void *left, const void *right)
{
    const sorted_task *a = left;
    const sorted_task *b = right;
    return (a->place > b->place) - (a->place < b->place);
}

void tn_sort_tasks(tn_planner *planner, const double *key, tn_direction direction)
{
    sorted_task *sorted = planner->sorted;
    for (uint32_t i = 0; i < planner->tasks; i++)
        sorted[i] = (sorted_task){direction * key[planner->order[i]], i, planner->order[i]};
    /* Being near is not transitive, so it cannot be part of the comparison. */
    qsort(sorted, planner->tasks, sizeof *sorted, by_key);
    for (uint32_t first = 0, end = 0; first < planner->tasks; first = end) {
        for (end++; end < planner->tasks &&
                    tn_same_instant(fabs(sorted[first].key), fabs(sorted[end].key));)
            end++;
        if (end - first > 1)
            qsort(sorted + first, end - first, sizeof *sorted, by_place);
    }
    for (uint32_t i = 0; i < planner->tasks; i++)
        planner->order[i] = sorted[i].task;
}

void tn_sort_by_size(tn_planner *planner, tn_direction direction)
{
    tn_average_means(planner->model, planner->rank);
    tn_sort_tasks(planner, planner->rank, direction);
}

static bool parents_are_first(const tn_graph *graph, const double *priority)
{
    for (size_t i = 0; i < graph->edges.count; i++)
        if (priority[graph->edges.at[i].from] < priority[graph->edges.at[i].to])
            return false;
    return true;
}

void tn_put_parents_first(tn_planner *planner)
{
    give_priorities(planner);
    const double *priority = planner->plan->allocation.priority;
    tn_error err;
    if (!parents_are_first(planner->graph, priority) &&
        tn_graph_order(planner->graph, priority, planner->order, &err) != TN_OK)
        planner->arena.failed = true;
}

void tn_order_by_rank(tn_planner *planner)
{
    tn_sort_tasks(planner, planner->rank, TN_FALLING);
    tn_put_parents_first(planner);
}

void tn_assign_in_turn(tn_planner *planner)
{
    for (tn_task_id task = 0; task < planner->tasks; task++)
        planner->plan->allocation.processor[task] = task % planner->processors;
}

void tn_assign_at_random(tn_planner *planner)
{
    for (uint32_t i = 0; i < planner->tasks; i++) {
        tn_task_id task = planner->order[i];
        planner->plan->allocation.processor[task] =
            planner->model->machine.unlimited ? task : tn_choose(planner, planner->processors);
    }
}
