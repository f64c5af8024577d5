/* The distribution of a chain at a given time: by uniformization, or for a small stiff chain by
 * squaring its dense transition matrix. Neither subtracts. */
#ifndef TN_ANALYTIC_MARKOV_TRANSIENT_H
#define TN_ANALYTIC_MARKOV_TRANSIENT_H

#include "analytic/markov/balance.h"

/* ---- Uniformization ---- */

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

/* ---- Squaring ---- */

enum { TN_MAX_RUNGS = 64 };

/* The transition matrices for the times step, 2 step, 4 step ... Start with the first two members,
 * and a step of at most one tick. */
typedef struct {
    const tn_chain *chain;
    double step;
    double *rung[TN_MAX_RUNGS]; /* each [states x states] */
    unsigned rungs;
    tn_arena arena;
} tn_ladder;

/* The cost of building one, in the time that a tick takes over one arc. */
double tn_ladder_work(const tn_chain *chain, double ticks);

/* Whether a ladder can reach so many ticks, within the memory, and is the better way there. */
bool tn_ladder_suits(const tn_chain *chain, double ticks, size_t spare_bytes);

/* Multiplies a vector by a rung, which is built if need be. False when memory runs out. */
bool tn_ladder_climb(tn_ladder *ladder, unsigned rung, double *vector);

/* A cautious estimate of the total error in a distribution. */
double tn_ladder_error(const tn_ladder *ladder);

/* ---- Either ---- */

/* As tn_uniformize for any time, by the method that suits, which it names. Adds the total error of
 * the distribution to solver->accuracy. TN_ELIMIT if the time is out of reach. */
tn_status tn_transient(const tn_chain *chain, const tn_classes *classes, double time,
                       tn_solver *solver, double *distribution, double *spent, const char **method,
                       tn_error *err);

tn_status tn_out_of_reach(const tn_chain *chain, double time, tn_error *err);

#endif
