/* Apon and Dowdy's counterparts of a closed network: the models of one chain that an analyst would
 * build from measurements that cannot tell customers apart. They live in the arena, and borrow the
 * network's names. */
#ifndef TN_ANALYTIC_CLOSED_COUNTERPART_H
#define TN_ANALYTIC_CLOSED_COUNTERPART_H

#include "analytic/closed/closed.h"

/* Load-independent: a device's demand is its utilization over the throughput. */
tn_status tn_lisc_counterpart(const tn_chains *network, const tn_markov_limits *limits,
                              tn_network_change change, tn_arena *arena, tn_chains *counterpart,
                              tn_error *err);

/* Load-dependent: its demand with m customers is the probability of m over the flow out of it with
 * m. At f times the population, the demand for p is that for ceil(p / f).
 * O(devices^2 x chains x population vectors). */
tn_status tn_ldsc_counterpart(const tn_chains *network, const tn_markov_limits *limits,
                              tn_network_change change, tn_arena *arena, tn_chains *counterpart,
                              tn_error *err);

#endif
