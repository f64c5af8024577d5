/* What the tasks that have begun say of the rest of a job under way. */
#ifndef TN_FIT_PACE_H
#define TN_FIT_PACE_H

#include "fit/spread.h"
#include "fit/task_times.h"

/* Moves the means of the job's tasks towards the pace of those that have begun, and sets the spread
 * of the run to what is not known of it. Returns the factor on the whole run. May set
 * arena->failed. */
double tn_learn_pace(const tn_history *history, const tn_instance *job, tn_task_time *times,
                     tn_time_spread *spread, tn_arena *arena);

#endif
