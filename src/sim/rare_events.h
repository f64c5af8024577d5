/* What a model says about events that a sample of its replications may not have met. */
#ifndef TN_SIM_RARE_EVENTS_H
#define TN_SIM_RARE_EVENTS_H

#include "sim/experiment.h"

typedef struct {
    bool has_chance;

    /* The most that one such event adds to the time to the goal, on average: as a time, and as a
     * share of the mean time. */
    double delay;
    double stretch;

    /* Of one activity that every replication must wait for; else 0. */
    double mean;
    double square; /* its second moment */
} tn_rare_events;

/* For a sample of `count`. Where the model's structure does not tell, it plays a few replications.
 */
tn_status tn_find_rare_events(const tn_experiment *experiment, uint64_t seed, double count,
                              tn_rare_events *rare, tn_error *err);

/* About how long a long run must be to meet the rarest choice, and the tails that make queues. */
double tn_firings_for_rare_events(const tn_net *net);

#endif
