/* The time until a chain reaches its goal. */
#ifndef TN_ANALYTIC_MARKOV_GOAL_H
#define TN_ANALYTIC_MARKOV_GOAL_H

#include "analytic/markov/space.h"

/* Sets the solution's `solver`, and its members from `reached` to `passage`, which takes the chain
 * away from the space.
 *
 * If p(t) is the probability of a transient state, `mass` comes with p(0) and leaves with the
 * integral of p(t). `moment` gets the integral of t p(t), unless the chain has cycles and may miss
 * the goal. In other states they are 0 and infinite. */
tn_status tn_time_to_goal(tn_space *space, const tn_classes *classes, tn_solver *solver,
                          double *mass, double *moment, tn_markov_solution *solution,
                          tn_error *err);

#endif
