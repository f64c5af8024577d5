/* Latin hypercube sampling. In each group of TN_STRATA consecutive replications, an activity's
 * first uniform falls once into each of that many equal parts of (0, 1). Every replication by
 * itself has the usual distribution, and no mean of a group has a variance more than 32/31 of the
 * usual. */
#ifndef TN_STATS_STRATA_H
#define TN_STATS_STRATA_H

#include <stdbool.h>

#include "stats/rng.h"

enum { TN_STRATA = 1 << TN_STRATUM_BITS };

/* All that the draws of one replication depend on. */
typedef struct {
    uint64_t replication;
    uint64_t group;  /* 0 if they are not stratified */
    uint32_t member; /* of the group */
} tn_rng_key;

tn_rng_key tn_rng_key_of(uint64_t seed, uint64_t replication, bool stratified);

tn_rng tn_keyed_stream(tn_rng_key key, uint64_t activity);

#endif
