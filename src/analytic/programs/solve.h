/* Kuehn's answers about one job, or a stream of them (section 4). */
#ifndef TN_ANALYTIC_PROGRAMS_SOLVE_H
#define TN_ANALYTIC_PROGRAMS_SOLVE_H

#include "analytic/programs/reduction.h"

typedef struct {
    const tn_model *model;
    const tn_allocation *allocation; /* of a graph; may be NULL */
    bool is_stream;                  /* otherwise one job has the whole machine */
    const tn_time *known_time; /* of one job in parallel mode, in place of its formula's; or NULL */
} tn_program_problem;

/* Fails with TN_EINPUT, and the reason, if the job has no formula. */
tn_status tn_check_program_problem(const tn_program_problem *problem, tn_error *why);

/* Fills an empty answer. An exact one leaves out the figures about work and energy that would not
 * be exact. */
tn_status tn_solve_program_problem(const tn_program_problem *problem,
                                   tn_formula_evaluator *evaluate, tn_answer *answer,
                                   tn_error *err);

/* Jobs in a unit of time. It is below the stated rate under a normal law, which is cut off at 0. */
double tn_arrival_rate(const tn_arrivals *arrivals);

/* Whether jobs come at least as fast as they can be done, but for rounding. */
bool tn_overloads(const tn_arrivals *arrivals, double capacity);

#endif
