/* How long each task of a job is expected to take, and how often it fails. */
#ifndef TN_FIT_TASK_TIMES_H
#define TN_FIT_TASK_TIMES_H

#include "fit/history.h"

/* Where a task's mean comes from: the first of these that there is. */
typedef enum {
    TN_FROM_JOB,
    TN_FROM_SAME_TASK,
    TN_FROM_SAME_KIND,
    TN_FROM_ALL_TASKS,
    TN_TIME_SOURCES
} tn_time_source;

typedef struct {
    tn_time_source source;
    double mean;
    double noise; /* 1 / the number of recorded times that it averages; 0 if it was given */
    double cv;    /* among those times, if they are of other tasks; else 0 */
    double fail;  /* NaN if no run says */
} tn_task_time;

/* [tasks], or NULL with arena->failed set. Unless `takes_own`, the job's own times count only for
 * tasks that it has finished. A mean is NaN if nothing has a time. O(tasks of all runs). */
tn_task_time *tn_fit_task_times(const tn_history *history, const tn_run_weights *weights,
                                const tn_instance *job, bool takes_own, tn_arena *arena);

#endif
