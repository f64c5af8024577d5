/* The files of a history, read. */
#ifndef TN_STUDY_PREDICT_RUNS_H
#define TN_STUDY_PREDICT_RUNS_H

#include "fit/history.h"
#include "options/options.h"

/* Start from {0}. */
typedef struct {
    const tn_model *at[TN_MOST_RUNS + 1];
    tn_model *owned[TN_MOST_RUNS + 1]; /* NULL for the job itself */
    size_t count;                      /* at most TN_MOST_RUNS */
    size_t dropped;                    /* as the least like the job */
    bool has_job;                      /* its own record is among them */
    bool had_present_run;              /* the job's own progress was among them, and is left out */
} tn_runs;

/* Those that the options name; without any, the job's own record and the other builds in its log.
 * A file that holds no run is passed over with a warning. Release them, even after a failure. */
tn_status tn_read_runs(tn_runs *runs, const tn_model *job, const tn_options *options,
                       tn_error *err);
void tn_runs_free(tn_runs *runs);

#endif
