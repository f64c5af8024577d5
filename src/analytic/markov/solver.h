/* What the numerical methods may use, and what they report. */
#ifndef TN_ANALYTIC_MARKOV_SOLVER_H
#define TN_ANALYTIC_MARKOV_SOLVER_H

#include <stddef.h>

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

/* Names the method of most effort among those used. */
const char *tn_solver_name(const tn_solver *solver);

/* Fails with TN_ELIMIT. */
tn_status tn_no_room(size_t states, tn_error *err);

#endif
