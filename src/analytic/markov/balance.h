/* The balance equations of a chain. All come down to the stationary distribution of a chain whose
 * states all reach each other. docs/markov.md describes the methods. */
#ifndef TN_ANALYTIC_MARKOV_BALANCE_H
#define TN_ANALYTIC_MARKOV_BALANCE_H

#include "analytic/markov/chain.h"
#include "analytic/markov/solver.h"

/* Fills `pi` for a chain of one class, by the first method that can vouch for its answer. */
tn_status tn_stationary(const tn_chain *chain, tn_solver *solver, double *pi, tn_error *err);

/* `mass` comes with what starts in each state. It leaves with the expected time spent in each
 * transient state, and with what arrives in each other state. */
tn_status tn_occupancy(const tn_chain *chain, const tn_classes *classes, tn_solver *solver,
                       double *mass, tn_error *err);

/* Turns an initial distribution into that of the long run. */
tn_status tn_limiting_distribution(const tn_chain *chain, const tn_classes *classes,
                                   tn_solver *solver, double *mass, tn_error *err);

#endif
