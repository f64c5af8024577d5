/* What tasks and transfers take on average, before it is known where they run. */
#ifndef TN_MODEL_RANKS_H
#define TN_MODEL_RANKS_H

#include "model/model.h"

/* Over the pairs of different processors. O(links). */
tn_route_cost tn_average_route(const tn_model *model);

/* Fills means[task] with each task's mean, averaged over the processors. O(model). */
void tn_average_means(const tn_model *model, double *means);

/* Turns the time of each task into the longest path from its start to the end of the job. */
void tn_rank_upward(const tn_graph *graph, tn_route_cost route, double *times);

/* A task's level is the number of edges on the longest path to it. */
void tn_rank_by_level(const tn_graph *graph, double *levels);

#endif
