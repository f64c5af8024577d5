/* Independent replications of an experiment, and what they have shown so far. */
#ifndef TN_SIM_RUN_H
#define TN_SIM_RUN_H

#include <stdio.h>

#include "sim/rare_events.h"
#include "stats/control.h"
#include "stats/sample.h"

/* Do not move one after tn_run_init. */
typedef struct {
    tn_collector collector;
    tn_replicator replicator;

    tn_sample sample; /* its count is the number of replications */
    tn_controlled controlled;
    tn_rare_events rare; /* as of the last tn_run_review */
    uint64_t firings;
    uint64_t deadlocks;
    double *sums; /* [(measures + details + meters) x TN_SUMS] */

    /* The caller may set these before an extension. */
    FILE *sample_file; /* gets a time on each line */
    double *times;     /* gets the extension's times */

    /* Private. */
    const tn_listener *listener;
    uint64_t first; /* of the extension under way */
    uint64_t last;
    tn_arena arena;
} tn_run;

/* Release the run, even after a failure, with tn_run_free. */
tn_status tn_run_init(tn_run *run, const tn_experiment *experiment, tn_run_settings settings,
                      tn_error *err);
void tn_run_free(tn_run *run);

/* Runs the next `count` replications, or fewer if the settings' `stop` is raised. */
tn_status tn_run_extend(tn_run *run, uint64_t count, const tn_listener *listener, tn_error *err);

/* Asks the model what the sample may have missed so far. The intervals below allow for that. */
tn_status tn_run_review(tn_run *run, tn_error *err);

/* The mean time to the goal; infinite if a replication never got there. The plain one makes no
 * allowance for rare events. */
tn_estimate tn_run_plain_mean(const tn_run *run, double confidence);
tn_estimate tn_run_mean(const tn_run *run, double confidence);

/* NaN if a replication never reached the goal. */
tn_estimate tn_run_measure(const tn_run *run, size_t measure, double confidence);

/* The meters of a platform follow the details. */
const double *tn_run_detail_sums(const tn_run *run, size_t detail);

#endif
