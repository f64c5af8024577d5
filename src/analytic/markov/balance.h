/* The balance equations of a chain. All come down to the stationary distribution of a chain whose
 * states all reach each other. docs/markov.md describes the methods. */
#ifndef TN_ANALYTIC_MARKOV_BALANCE_H
#define TN_ANALYTIC_MARKOV_BALANCE_H

#include "analytic/markov/chain.h"
#include "base/error.h"

/* In rising order of effort. */
typedef enum {
    TN_SUBSTITUTION = 1, /* a class of one state */
    TN_ELIMINATION = 2,
    TN_OVERRELAXATION = 4,
    TN_GAUSS_SEIDEL = 8,
    TN_AGGREGATION = 16
} tn_balance_method;

/* What a solver may use, and its account of all that it has solved. */
typedef struct {
    size_t spare_bytes;
    size_t threads;
    unsigned barred; /* methods that it must not try */

    unsigned used;
    size_t iterations;
    double residual; /* the largest imbalance of a state, relative to the flow through it */
    double accuracy; /* of each number, relative */
} tn_solver;

/* Fills `pi` for a chain of one class, by the first method that can vouch for its answer. */
tn_status tn_stationary(const tn_chain *chain, tn_solver *solver, double *pi, tn_error *err);

/* `mass` comes with what starts in each state. It leaves with the expected time spent in each
 * transient state, and with what arrives in each other state. */
tn_status tn_occupancy(const tn_chain *chain, const tn_classes *classes, tn_solver *solver,
                       double *mass, tn_error *err);

/* Turns an initial distribution into that of the long run. */
tn_status tn_limiting_distribution(const tn_chain *chain, const tn_classes *classes,
                                   tn_solver *solver, double *mass, tn_error *err);

/* Names the method of most effort among those used. */
const char *tn_solver_name(const tn_solver *solver);

/* Fails with TN_ELIMIT. */
tn_status tn_no_room(size_t states, tn_error *err);

/* Scales a vector to a sum of 1, and returns the sum that it had. */
double tn_normalize(double *vector, size_t count);

/* ---- The methods. They give up with TN_ECONVERGE, or TN_ELIMIT for want of room. ---- */

/* `work` is the most multiplications that it may take. */
tn_status tn_eliminate(const tn_chain *chain, double work, size_t spare_bytes, double *pi);

/* Gives up when `patience` rounds in a row gain less than a digit. */
tn_status tn_iterate(const tn_chain *chain, tn_balance_method method, unsigned patience,
                     tn_solver *solver, double *pi);

#endif
