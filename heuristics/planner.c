#include "heuristics/planner.h"

#include <math.h>
#include <stdlib.h>

#include "base/bitset.h"
#include "stats/instant.h"

typedef struct tn_sorted {
    double key;
    uint32_t place; /* before the sort */
    tn_task_id task;
} sorted_task;

bool tn_planner_start(tn_planner *planner, const tn_model *model, tn_rng *rng, tn_plan *plan)
{
    *planner = (tn_planner){
        .model = model,
        .graph = &model->graph,
        .rng = rng,
        .plan = plan,
        .tasks = (uint32_t)model->graph.tasks.count,
        .processors = model->machine.unlimited ? 1 : (uint32_t)model->machine.processors.count,
        .features = tn_features_of(model, model->graph.dispatch)};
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
    tn_job_free(&planner->job);
    tn_arena_free(&planner->arena);
    if (failed)
        return tn_no_memory(err);
    return tn_is_interrupted(planner) ? tn_fail(err, TN_ELIMIT, "interrupted while planning")
                                      : TN_OK;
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

/* The children of each place in `order`, as places. */
static tn_groups children_by_place(const tn_planner *planner, uint32_t *parents, tn_arena *scratch)
{
    const tn_graph *graph = planner->graph;
    uint32_t *place = TN_ARRAY(scratch, uint32_t, planner->tasks);
    tn_pair *pairs = TN_ARRAY(scratch, tn_pair, graph->edges.count);
    if (scratch->failed)
        return (tn_groups){0};
    for (uint32_t i = 0; i < planner->tasks; i++)
        place[planner->order[i]] = i;
    for (size_t i = 0; i < graph->edges.count; i++) {
        pairs[i] = (tn_pair){place[graph->edges.at[i].from], place[graph->edges.at[i].to]};
        parents[pairs[i].item]++;
    }
    return tn_group(pairs, graph->edges.count, planner->tasks, scratch);
}

/* As tn_graph_order, but on a copy of the graph that is small enough for the cache. */
static void defer_early_children(tn_planner *planner, tn_arena *scratch)
{
    uint32_t *waiting = TN_ARRAY(scratch, uint32_t, planner->tasks);
    tn_bitset ready = tn_bitset_create(planner->tasks, scratch);
    tn_groups children = children_by_place(planner, waiting, scratch);
    if (scratch->failed)
        return;
    for (uint32_t place = 0; place < planner->tasks; place++) {
        planner->sorted[place].task = planner->order[place];
        if (waiting[place] == 0)
            tn_bitset_add(&ready, place);
    }
    for (uint32_t i = 0; i < planner->tasks; i++) {
        uint32_t place = tn_bitset_first(&ready);
        tn_bitset_remove(&ready, place);
        planner->order[i] = planner->sorted[place].task;
        TN_EACH (child, children, place) {
            __builtin_prefetch(&children.item[children.first[*child]]); /* it may well be next */
            if (--waiting[*child] == 0)
                tn_bitset_add(&ready, *child);
        }
    }
}

static void put_started_first(tn_planner *planner)
{
    uint32_t started = 0;
    uint32_t others = 0;
    for (uint32_t i = 0; i < planner->tasks; i++) {
        if (tn_has_started(planner->model, planner->order[i]))
            planner->order[started++] = planner->order[i];
        else
            planner->sorted[others++].task = planner->order[i];
    }
    for (uint32_t i = 0; i < others; i++)
        planner->order[started + i] = planner->sorted[i].task;
}

void tn_put_parents_first(tn_planner *planner)
{
    if (planner->features & TN_WITH_PROGRESS)
        put_started_first(planner);
    give_priorities(planner);
    if (parents_are_first(planner->graph, planner->plan->allocation.priority))
        return;
    tn_arena scratch = {0};
    defer_early_children(planner, &scratch);
    planner->arena.failed |= scratch.failed;
    tn_arena_free(&scratch);
}

void tn_order_by_rank(tn_planner *planner)
{
    tn_sort_tasks(planner, planner->rank, TN_FALLING);
    tn_put_parents_first(planner);
}

/* A task that fits nowhere is left for the job to refuse. */
tn_processor_id tn_next_possible(const tn_planner *planner, tn_task_id task, tn_processor_id from)
{
    for (uint32_t i = 0; !tn_is_plain(planner) && i < planner->processors; i++) {
        tn_processor_id on = tn_processor_at(planner, task, (from + i) % planner->processors);
        if (tn_may_run_on(planner->model, task, on))
            return on;
    }
    return tn_processor_at(planner, task, from);
}

void tn_assign_in_turn(tn_planner *planner)
{
    for (tn_task_id task = 0; task < planner->tasks; task++)
        planner->plan->allocation.processor[task] =
            tn_next_possible(planner, task, task % planner->processors);
}

static tn_processor_id any_possible(tn_planner *planner, tn_task_id task)
{
    uint32_t count = 0;
    for (tn_processor_id on = 0; on < planner->processors; on++)
        count += tn_may_run_on(planner->model, task, on);
    tn_processor_id on = tn_next_possible(planner, task, 0);
    for (uint32_t passed = tn_choose(planner, count); passed > 0; passed--)
        on = tn_next_possible(planner, task, on + 1);
    return on;
}

void tn_assign_at_random(tn_planner *planner)
{
    bool goes_anywhere = tn_is_plain(planner) && !planner->model->machine.unlimited;
    for (uint32_t i = 0; i < planner->tasks; i++) {
        tn_task_id task = planner->order[i];
        planner->plan->allocation.processor[task] =
            goes_anywhere ? tn_choose(planner, planner->processors) : any_possible(planner, task);
    }
}
