/* What tasks and transfers take on average, before it is known where they run. */
#ifndef TN_MODEL_RANKS_H
#define TN_MODEL_RANKS_H

#include "model/model.h"

/* The processor of a task that has no choice: where it has started, or its own on an unlimited
 * machine. Otherwise TN_NONE. */
static inline tn_processor_id tn_fixed_processor(const tn_model *model, tn_task_id task)
{
    if (model->machine.unlimited)
        return task;
    if (!tn_has_started(model, task))
        return TN_NONE;
    tn_processor_id recorded = model->progress.tasks[task].on;
    return recorded != TN_NONE ? recorded : model->graph.tasks.at[task].on;
}

/* Whether a plan may put a task there. */
bool tn_may_run_on(const tn_model *model, tn_task_id task, tn_processor_id on);

/* The mean time that a task has yet to spend on a processor: its launch and all its attempts.
 * INFINITY if it may not run there. */
double tn_planned_time(const tn_model *model, tn_task_id task, tn_processor_id on);

/* Over the pairs of different processors. O(links). */
tn_route_cost tn_average_route(const tn_model *model);

/* An edge's lag and transfer. */
static inline double tn_edge_time(const tn_graph *graph, tn_route_cost route, tn_edge_id edge)
{
    return tn_lag_of(graph, edge) + tn_time_on_route(route, graph->edges.at[edge].packets);
}

/* Fills means[task] with each task's planned time, averaged over the processors that it may run on.
 * O(model), and O(processors) for each task that needs more than a core. */
void tn_average_means(const tn_model *model, double *means);

/* Turns the time of each task into the longest path from its start to the end of the job, with
 * its lags. */
void tn_rank_upward(const tn_graph *graph, tn_route_cost route, double *times);

/* A task's level is the number of edges on the longest path to it. */
void tn_rank_by_level(const tn_graph *graph, double *levels);

#endif
