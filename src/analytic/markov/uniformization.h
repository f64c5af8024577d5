/* The distribution of a chain at a time, as a Poisson average over a discrete chain's steps. */
#ifndef TN_ANALYTIC_MARKOV_UNIFORMIZATION_H
#define TN_ANALYTIC_MARKOV_UNIFORMIZATION_H

#include "analytic/markov/chain.h"
#include "analytic/markov/solver.h"

/* The chain jumps at the ticks of a Poisson clock with this rate, often to where it is. */
double tn_tick_rate(const tn_chain *chain);

/* The distribution one tick later. */
void tn_tick(const tn_chain *chain, double tick_rate, const double *now, double *next);

/* The states and arcs that a tick passes. */
double tn_tick_work(const tn_chain *chain);

/* The most ticks that are worth waiting for. */
double tn_tick_limit(const tn_chain *chain);

/* The total error that rounding can cause in one tick, if sums have the average length. */
double tn_tick_error(const tn_chain *chain);

/* Poisson probabilities, but for tails of less than 1e-25. Start from {0}; free(weights.at). */
typedef struct {
    size_t first;
    TN_VECTOR(double) weights; /* of first, first + 1, ... */
} tn_poisson;

/* False when memory runs out. O(sqrt(mean)). */
bool tn_poisson_fill(tn_poisson *poisson, double mean);

/* No count that tn_poisson_fill keeps is above this. */
double tn_poisson_reach(double mean);

/* Carries a distribution forward by `time`, which the caller knows to be few enough ticks. Unless
 * it is NULL, `spent` comes zeroed and gets the expected time in each state. False when memory runs
 * out. */
bool tn_uniformize(const tn_chain *chain, double time, double *distribution, double *spent);

/* The arcs that are worth following in the hope that a chain settles. */
#define TN_TRIAL_WORK 2e9

/* As tn_uniformize, but it stops at the long-run distribution, and fails if that does not come
 * soon. A failure leaves the distribution and the solver as they were, and `spent` zeroed. */
tn_status tn_uniformize_to_limit(const tn_chain *chain, const tn_classes *classes, double time,
                                 tn_solver *solver, double *distribution, double *spent,
                                 tn_error *err);

/* Fails with TN_ELIMIT. */
tn_status tn_out_of_reach(const tn_chain *chain, double time, tn_error *err);

#endif
