/* Thomasian and Bay's hierarchical decomposition, as section 1 of Mak describes it: a Markov chain
 * over the sets of finished tasks, whose rates come from the closed network of those that run. */
#ifndef TN_ANALYTIC_CONTENTION_DECOMPOSITION_H
#define TN_ANALYTIC_CONTENTION_DECOMPOSITION_H

#include "analytic/contention/task_system.h"
#include "analytic/markov/markov.h"

tn_status tn_decomposition_solve(const tn_task_system *system, const tn_markov_limits *limits,
                                 tn_answer *answer, tn_error *err);

#endif
