/* The distribution of a chain at a given time: by uniformization, or for a small stiff chain by
 * squaring its dense transition matrix. Neither subtracts. */
#ifndef TN_ANALYTIC_MARKOV_TRANSIENT_H
#define TN_ANALYTIC_MARKOV_TRANSIENT_H

#include "analytic/markov/chain.h"
#include "analytic/markov/solver.h"

/* As tn_uniformize for any time, by the method that suits, which it names. Adds the total error of
 * the distribution to solver->accuracy. TN_ELIMIT if the time is out of reach. */
tn_status tn_transient(const tn_chain *chain, const tn_classes *classes, double time,
                       tn_solver *solver, double *distribution, double *spent, const char **method,
                       tn_error *err);

#endif
