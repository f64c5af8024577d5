/* Relaxation at several scales, for a chain whose blocks of states hardly exchange probability. */
#ifndef TN_ANALYTIC_MARKOV_AGGREGATION_H
#define TN_ANALYTIC_MARKOV_AGGREGATION_H

#include "analytic/markov/relax.h"

/* Ever coarser copies of a chain. Start from NULL. */
typedef struct tn_level tn_level;

/* One cycle of Horton and Leutenegger's multilevel method. With `regroup` it chooses the aggregates
 * anew; otherwise it is a smooth function of x. False when memory runs out. */
bool tn_aggregation_cycle(const tn_chain *chain, tn_level **levels, bool regroup, double *x,
                          tn_relaxation *relaxation);
void tn_levels_destroy(tn_level *levels);

#endif
