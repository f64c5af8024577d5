/* When replications stop, and what the user hears meanwhile. */
#ifndef TN_STUDY_STOPPING_H
#define TN_STUDY_STOPPING_H

#include "sim/run.h"
#include "study/options/options.h"

#define TN_DEFAULT_PRECISION 0.01

typedef struct {
    double precision; /* the half-width to reach, as a share of the value; 0 for a fixed count */
    uint64_t least;
    uint64_t most;
    const tn_listener *listener; /* hears if `most` comes before the precision */
} tn_stopping;

tn_stopping tn_stopping_of(const tn_options *options, double default_precision);

/* The count at which to look again, given the worst relative error after `done` replications; or
 * `done` itself, to stop. It depends on the samples alone, so that a run repeats. */
tn_status tn_next_count(const tn_stopping *stopping, uint64_t done, double error, uint64_t *next,
                        tn_error *err);

/* Passes a run's progress on, and says once if SimGrid is taking long. Do not move one. */
typedef struct {
    tn_listener listener;
    const tn_listener *user;
    double began;
    bool may_advise;
} tn_watch;

void tn_watch_start(tn_watch *watch, const tn_listener *user, const tn_replication_job *job);

#endif
