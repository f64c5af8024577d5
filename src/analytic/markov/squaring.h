/* The distribution of a small stiff chain at a time, by squaring its dense transition matrix. */
#ifndef TN_ANALYTIC_MARKOV_SQUARING_H
#define TN_ANALYTIC_MARKOV_SQUARING_H

#include "analytic/markov/chain.h"
#include "analytic/markov/solver.h"

enum { TN_MAX_POWERS = 64 };

/* The transition matrices for the times step, 2 step, 4 step ... Start with the first two members,
 * and a step of at most one tick. */
typedef struct {
    const tn_chain *chain;
    double step;
    double *power[TN_MAX_POWERS]; /* each [states x states] */
    unsigned powers;
    tn_arena arena;
} tn_squaring;

/* The cost of reaching so many ticks, in the time that a tick takes over one arc. */
double tn_squaring_work(const tn_chain *chain, double ticks);

/* Whether squaring can reach so many ticks, within the memory, and is the better way there. */
bool tn_squaring_suits(const tn_chain *chain, double ticks, size_t spare_bytes);

/* Multiplies a vector by the matrix for 2^power steps, which is built if need be. False when memory
 * runs out. */
bool tn_squaring_multiply(tn_squaring *squaring, unsigned power, double *vector);

/* A cautious estimate of the total error in a distribution. */
double tn_squaring_error(const tn_squaring *squaring);

/* As tn_uniformize, where tn_squaring_suits. Adds its error to solver->accuracy. */
bool tn_transient_by_squaring(const tn_chain *chain, double time, tn_solver *solver,
                              double *distribution, double *spent);

#endif
