/* Long-run averages from one run, with the warm-up left out. */
#ifndef TN_SIM_LONG_RUN_H
#define TN_SIM_LONG_RUN_H

#include "sim/batches.h"
#include "sim/experiment.h"

/* A run doubles its length from about the first, by default up to the second. */
enum { TN_SHORTEST_RUN = 1 << 15, TN_LONGEST_RUN = 1 << 26, TN_FEWEST_EVENTS = 4 * TN_BATCHES };

typedef struct {
    uint64_t firings;  /* timed ones: the length if there is no precision, else the most */
    double precision;  /* for each watched measure, as a share of its value; or 0 */
    double confidence; /* at which that is judged */
} tn_run_length;

typedef struct {
    const tn_question *question;
    uint64_t firings;
    bool deadlock; /* at summary.time; there are then no estimates, as in a run never made */
    tn_batch_summary summary;
    double error;                      /* the worst relative half-width of a watched measure */
    const tn_batch_sums *sums;         /* [measures] */
    const tn_sojourn_sample *sojourns; /* one for each measure that has stations, in order */
} tn_long_run;

/* The run's arrays go into the arena. */
tn_status tn_run_long(const tn_experiment *experiment, tn_run_settings settings,
                      tn_run_length length, const tn_listener *listener, tn_arena *arena,
                      tn_long_run *run, tn_error *err);

/* NaN after a deadlock, and for a throughput or a response time of a transition that has yet to
 * fire in a run that still drifts. */
tn_estimate tn_long_run_measure(const tn_long_run *run, size_t measure, double confidence);

/* Whether a measure was 0 all the time after the warm-up. */
static inline bool tn_is_silent(const tn_long_run *run, size_t measure)
{
    return run->sums[measure].sums[TN_SUM_YY] == 0;
}

#endif
