/* The one loop of replications: it runs until the answer is precise enough. */
#ifndef TN_STUDY_REPLICATE_H
#define TN_STUDY_REPLICATE_H

#include "options/options.h"
#include "sim/run.h"

#define TN_DEFAULT_PRECISION 0.01

/* The most replications that runs with a pairing make before it sees them. */
enum { TN_ROUND = 1 << 18 };

typedef struct tn_pairing tn_pairing;

/* Compares runs replication by replication. Its own struct begins with this one. */
struct tn_pairing {
    /* This run, and each before it, has just put so many new times into its `times`. */
    void (*pair)(tn_pairing *pairing, size_t run, size_t count);
};

/* Gives all runs the same replications, until each is within the options' precision, or else this
 * one. The count depends on the samples alone, so that it repeats. `pairing` may be NULL. After an
 * interrupt, later runs may have fewer replications than the first, or none. */
tn_status tn_replicate(tn_run *const *runs, size_t count, tn_pairing *pairing,
                       const tn_options *options, double precision, tn_error *err);

#endif
