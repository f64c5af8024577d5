/* Steps that bring a positive vector closer to the stationary distribution of a chain of one class.
 * They keep it positive. */
#ifndef TN_ANALYTIC_MARKOV_RELAX_H
#define TN_ANALYTIC_MARKOV_RELAX_H

#include "analytic/markov/chain.h"

/* No entry falls below this, so that each can divide. */
#define TN_LEAST_PROBABILITY 1e-290

typedef struct {
    double *inflow; /* scratch, with a slot for each state */
    /* Rises to the largest relative change in a closing sweep, at any level. Several sweeps can
     * bring a wrong vector back to where it was, but only the solution survives a single one. */
    double largest_change;
} tn_relaxation;

/* Sweeps that leave the sum of x at 1. An update goes `weight` times the way to the value that
 * balances its state, but to no less than half of that value. Up to 1, it never subtracts. */
void tn_gauss_seidel(const tn_chain *chain, unsigned sweeps, double weight, double *x,
                     tn_relaxation *relaxation);

/* The same in parts, which let the sum drift. Prepare again if anything else changes x. */
void tn_prepare_sweeps(const tn_chain *chain, const double *x, tn_relaxation *relaxation);
void tn_relax(const tn_chain *chain, unsigned sweeps, double weight, double *x,
              tn_relaxation *relaxation);

#endif
