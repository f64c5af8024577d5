/* The stationary distribution of a chain of one class, by a direct method. */
#ifndef TN_ANALYTIC_MARKOV_ELIMINATE_H
#define TN_ANALYTIC_MARKOV_ELIMINATE_H

#include "analytic/markov/chain.h"
#include "base/error.h"

/* `work` is the most multiplications that it may take. Gives up with TN_ECONVERGE, or TN_ELIMIT for
 * want of room. */
tn_status tn_eliminate(const tn_chain *chain, double work, size_t spare_bytes, double *pi);

#endif
