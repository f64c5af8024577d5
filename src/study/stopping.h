/* When replications are enough. */
#ifndef TN_STUDY_STOPPING_H
#define TN_STUDY_STOPPING_H

#include "options/options.h"
#include "sim/run.h"

typedef struct {
    double precision; /* the half-width to reach, as a share of the value; 0 for a fixed count */
    uint64_t first;   /* replications, before the first look */

    /* Private. */
    const tn_options *options;
    double cap; /* once it has been announced; else 0 */
} tn_stopping_rule;

/* `precision` holds unless the options say when to stop. */
tn_stopping_rule tn_stopping_rule_of(const tn_options *options, double precision);

/* The count at which to look again; or, to stop, the one that all the runs have. */
tn_status tn_next_count(tn_stopping_rule *rule, tn_run *const *runs, size_t count, uint64_t *next,
                        tn_error *err);

#endif
