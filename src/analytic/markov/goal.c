#include "analytic/markov/goal.h"

#include <float.h>
#include <math.h>

#include "analytic/markov/passage.h"

/* Finds the probability of reaching the goal, clears the mass of the closed classes, and returns
 * the mean time until one is entered. */
static double account_for_ends(const tn_space *space, const tn_classes *classes, double *mass,
                               double *reached)
{
    long double arrived = 0;
    for (size_t i = 0; i < space->goals.count; i++)
        arrived += mass[space->goals.at[i]];
    long double duration = 0;
    size_t ends = 0;
    for (uint32_t state = 0; state < space->chain.states; state++) {
        if (!tn_is_transient(classes, state)) {
            mass[state] = 0;
            ends++;
        }
        duration += mass[state];
    }
    /* Whether the goal is certain is for the arcs to say, not for rounding. */
    *reached = ends == space->goals.count ? 1 : fmin((double)arrived, 1 - DBL_EPSILON / 2);
    return (double)duration;
}

/* `moment` comes with the integral of p(t). Solving again with that as the start gives the integral
 * of t p(t), whose sum is half the second moment. */
static tn_status find_spread(const tn_space *space, const tn_classes *classes, tn_solver *solver,
                             double *moment, tn_markov_solution *solution, tn_error *err)
{
    TN_TRY(tn_occupancy(&space->chain, classes, solver, moment, err));
    long double second = 0;
    for (uint32_t state = 0; state < space->chain.states; state++) {
        if (tn_is_transient(classes, state))
            second += 2 * moment[state];
        else
            moment[state] = INFINITY; /* what fires here does so for ever */
    }
    if (solution->reached < 1)
        return TN_OK;
    if (!isfinite((double)second))
        return tn_fail(err, TN_ECONVERGE, "the time to the goal is out of range");
    long double variance = second - (long double)solution->mean * solution->mean;
    solution->sd = variance > 0 ? (double)sqrtl(variance) : 0;
    if (variance > 0)
        solution->sd_accuracy =
            2 * (solver->accuracy + space->moves.accuracy) * (double)(second / variance);
    return TN_OK;
}

tn_status tn_time_to_goal(tn_space *space, const tn_classes *classes, tn_solver *solver,
                          double *mass, double *moment, tn_markov_solution *solution, tn_error *err)
{
    TN_TRY(tn_occupancy(&space->chain, classes, solver, mass, err));
    double duration = account_for_ends(space, classes, mass, &solution->reached);
    solution->mean = solution->reached == 1 ? duration : INFINITY;
    solution->sd = INFINITY;
    if (classes->count == space->chain.states || solution->reached == 1) {
        memcpy(moment, mass, space->chain.states * sizeof *moment);
        TN_TRY(find_spread(space, classes, solver, moment, solution, err));
    }
    solution->solver = tn_solver_name(solver);
    solution->passage =
        tn_passage_create(space, classes, duration, solution->reached, solver->spare_bytes);
    return solution->passage ? TN_OK : tn_no_memory(err);
}
