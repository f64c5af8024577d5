/* The start-up and the launcher that best explain the recorded makespans. */
#ifndef TN_FIT_OVERHEADS_H
#define TN_FIT_OVERHEADS_H

#include "fit/history.h"

/* A record with starts counts from the first, and so holds no start-up. */
static inline bool tn_counts_start_up(const tn_model *model)
{
    return !model->recorded.start;
}

/* Fits the runs that have weight, which must be whole. All is 0 if there is none. */
tn_runtime tn_fit_overheads(tn_history *history, const tn_run_weights *weights);

/* Of a whole run, with its own times; approximate. */
double tn_makespan_under(tn_instance *run, tn_runtime runtime);

#endif
