/* Dynamic Level Scheduling (Sih and Lee, 1993). The dynamic level of a task on a processor is
 *     static level - start + (median time - time there) = (static level + median time) - finish. */
#include "base/heap.h"
#include "heuristics/dynamic_list.h"

/* Over the processors that it may run on. `heap` is empty scratch. */
static double median_time(const tn_planner *planner, tn_task_id task, tn_heap *heap)
{
    for (tn_processor_id on = 0; on < planner->processors; on++) {
        double time = tn_time_on(planner, task, on);
        if (!isinf(time))
            tn_heap_push(heap, on, time);
    }
    uint32_t count = heap->count;
    if (count == 0)
        return 0;
    for (uint32_t below = 0; below < (count - 1) / 2; below++)
        tn_heap_pop(heap);
    double low = tn_heap_pop(heap).key;
    double high = count % 2 ? low : tn_heap_pop(heap).key;
    heap->count = 0;
    return (low + high) / 2;
}

static void rank_by_static_level(tn_planner *planner)
{
    tn_heap heap = tn_heap_create(planner->processors, &planner->arena);
    double *median = TN_ARRAY(&planner->arena, double, planner->tasks);
    if (planner->arena.failed)
        return;
    for (tn_task_id task = 0; task < planner->tasks; task++)
        planner->rank[task] = median[task] = median_time(planner, task, &heap);
    tn_rank_upward(planner->graph, (tn_route_cost){0}, planner->rank);
    for (tn_task_id task = 0; task < planner->tasks; task++)
        planner->rank[task] += median[task];
}

/* The larger rank - finish wins. Sums are compared: a difference magnifies rounding. */
static bool goes_first(const tn_list_candidate *a, const tn_list_candidate *b)
{
    return tn_is_earlier(b->rank + a->finish, a->rank + b->finish);
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan)) {
        rank_by_static_level(&planner);
        tn_schedule_dynamically(&planner, TN_FIRST_FINISH, goes_first);
    }
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_dls = {"dls", "the task and processor of highest dynamic level", make_plan};
