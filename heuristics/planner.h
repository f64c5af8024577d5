/* The steps of a list heuristic: rank the tasks, order them, and give each a processor.
 *
 * Only memory can run out. A step notes that in the arena, later steps do what they still can, and
 * tn_planner_finish reports it. */
#ifndef TN_HEURISTICS_PLANNER_H
#define TN_HEURISTICS_PLANNER_H

#include "heuristics/heuristic.h"
#include "job/job.h"
#include "model/ranks.h"

typedef struct {
    const tn_model *model;
    const tn_graph *graph;
    tn_rng *rng;
    tn_plan *plan;
    uint32_t tasks;
    uint32_t processors; /* to choose from; on an unlimited machine 1, a task's own */
    tn_features features;
    double *rank;             /* [tasks]; the heuristic's own, never negative; zeroed at first */
    tn_task_id *order;        /* [tasks]; the order of assignment; file order at first */
    struct tn_sorted *sorted; /* [tasks]; scratch */
    tn_job job;               /* for its pools; only a schedule that has needs builds it */
    tn_arena arena;
} tn_planner;

/* False if memory runs out. Call tn_planner_finish in either case. */
bool tn_planner_start(tn_planner *planner, const tn_model *model, tn_rng *rng, tn_plan *plan);

/* Gives priorities that fall along `order`, and releases the planner. */
tn_status tn_planner_finish(tn_planner *planner, tn_error *err);

/* A long step ends early if so, and tn_planner_finish then fails. */
static inline bool tn_is_interrupted(const tn_planner *planner)
{
    return tn_is_raised(planner->plan->stop);
}

/* Whether each task may run on any processor, and takes just its mean there. */
static inline bool tn_is_plain(const tn_planner *planner)
{
    return !(planner->features &
             (TN_WITH_NEEDS | TN_WITH_LAUNCHER | TN_WITH_RETRIES | TN_WITH_PROGRESS));
}

/* The processor that a task's choice, below `processors`, stands for. */
static inline tn_processor_id tn_processor_at(const tn_planner *planner, tn_task_id task,
                                              uint32_t choice)
{
    return planner->model->machine.unlimited ? task : choice;
}

/* As tn_planned_time: INFINITY where the task may not run. */
static inline double tn_time_on(const tn_planner *planner, tn_task_id task, tn_processor_id on)
{
    if (tn_is_plain(planner))
        return tn_task_mean(planner->model, task, on);
    return tn_planned_time(planner->model, task, tn_processor_at(planner, task, on));
}

/* The first processor from `from` on, and round again, on which a task may run. */
tn_processor_id tn_next_possible(const tn_planner *planner, tn_task_id task, tn_processor_id from);

/* One of `count` choices. It draws only if there are several. */
static inline uint32_t tn_choose(tn_planner *planner, uint32_t count)
{
    return count > 1 ? tn_rng_below(planner->rng, count) : 0;
}

typedef enum { TN_RISING = 1, TN_FALLING = -1 } tn_direction;

/* Sorts `order` by key[task]. Keys that only rounding tells apart keep their order. */
void tn_sort_tasks(tn_planner *planner, const double *key, tn_direction direction);

/* Sorts `order` by average mean, which it leaves in `rank`. */
void tn_sort_by_size(tn_planner *planner, tn_direction direction);

/* Makes `order` take always the task of highest rank whose predecessors have been taken. */
void tn_order_by_rank(tn_planner *planner);

/* Makes `order` topological: always the first task whose predecessors have been taken. Tasks that
 * have started lead. */
void tn_put_parents_first(tn_planner *planner);

/* Gives task i processor i, modulo their number, or the next that it may run on. */
void tn_assign_in_turn(tn_planner *planner);

/* Draws a processor for each task, in order, among those that it may run on. */
void tn_assign_at_random(tn_planner *planner);

#endif
