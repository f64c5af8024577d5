/* The stationary distribution of a chain of one class, by an iterative method. */
#ifndef TN_ANALYTIC_MARKOV_ITERATE_H
#define TN_ANALYTIC_MARKOV_ITERATE_H

#include "analytic/markov/chain.h"
#include "analytic/markov/solver.h"

/* Gives up with TN_ECONVERGE when `patience` rounds in a row gain less than a digit, or with
 * TN_ELIMIT for want of room. */
tn_status tn_iterate(const tn_chain *chain, tn_balance_method method, unsigned patience,
                     tn_solver *solver, double *pi);

#endif
