/* An allocated task graph as Mak sees it: each task starts when its parents have ended, and is
 * slowed only by queues at its processor and at the resources. */
#ifndef TN_ANALYTIC_CONTENTION_TASK_SYSTEM_H
#define TN_ANALYTIC_CONTENTION_TASK_SYSTEM_H

#include "analytic/answer.h"
#include "model/model.h"

/* The stations are the processors, and then the resources. */
typedef struct {
    const tn_model *model;
    const tn_processor_id *on; /* [tasks] */
    uint32_t stations;
    uint32_t *servers; /* [stations]; 0 where nobody ever waits */
} tn_task_system;

/* Fails with TN_EINPUT, and the reason, on a model that is no such system. */
tn_status tn_task_system_init(tn_task_system *system, const tn_model *model,
                              const tn_processor_id *on, tn_arena *arena, tn_error *err);

/* A task's stops are its processor, and then each resource. */
static inline uint32_t tn_stop_count(const tn_task_system *system)
{
    return 1 + (uint32_t)system->model->machine.resources.count;
}

static inline uint32_t tn_stop_station(const tn_task_system *system, tn_task_id task, uint32_t stop)
{
    return stop == 0 ? system->on[task]
                     : (uint32_t)system->model->machine.processors.count + stop - 1;
}

static inline double tn_stop_demand(const tn_task_system *system, tn_task_id task, uint32_t stop)
{
    const double *demands = system->model->graph.tasks.at[task].demands;
    if (stop == 0)
        return tn_task_demand(system->model, task, system->on[task]);
    return demands ? demands[stop - 1] : 0;
}

/* Adds "utilization.ID" and "queue.ID" to an answer that has its mean and its tasks' times.
 * `residence` is the total time of all tasks at each station; it is read only where they wait. */
void tn_add_station_measures(const tn_task_system *system, const double *residence,
                             tn_answer *answer);

/* A lower bound on the states of the exact chain of any time-shared task graph. O(graph). */
tn_status tn_time_shared_least_states(const tn_model *model, const tn_processor_id *on,
                                      double *states, tn_error *err);

#endif
