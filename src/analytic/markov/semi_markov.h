/* Nets with any laws, in which a time that is not exponential or Erlang never runs beside another.
 *
 * Such a net is a semi-Markov process. Its route does not depend on those times, so exponential
 * ones of the same means give the same averages, and their variances add to that of the whole. */
#ifndef TN_ANALYTIC_MARKOV_SEMI_MARKOV_H
#define TN_ANALYTIC_MARKOV_SEMI_MARKOV_H

#include "analytic/markov/markov.h"

/* TN_EINPUT, with the reason, unless the net is such a one and the question is not about a time. */
tn_status tn_semi_markov_check(const tn_net *net, const tn_question *question,
                               const tn_markov_limits *limits, tn_error *why);

/* As tn_markov_solve, after that check. The solution has no `passage` and no `firing_times`. */
tn_status tn_semi_markov_solve(const tn_net *net, const tn_question *question,
                               const tn_markov_limits *limits, tn_markov_solution *solution,
                               tn_error *err);

#endif
