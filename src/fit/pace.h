/* What the finished tasks of a job under way say of the others. */
#ifndef TN_FIT_PACE_H
#define TN_FIT_PACE_H

#include "fit/spread.h"
#include "fit/task_times.h"

/* Moves the means of the job's tasks towards the pace of those that have finished, and narrows the
 * spread of the run. Returns the factor on the whole run. May set arena->failed. */
double tn_learn_pace(const tn_history *history, const tn_instance *job, tn_task_time *times,
                     tn_spread *spread, tn_arena *arena);

#endif
