/* Iteration to the stationary distribution, with evidence that it got there.
 *
 * In a nearly decomposable chain, a vector with the wrong mass in each block has a tiny residual
 * and hardly moves. But it remembers where it started. So two runs start far apart, and only their
 * agreement in every state counts as convergence. */
#include "analytic/markov/iterate.h"

#include <float.h>
#include <math.h>

#include "analytic/markov/aggregation.h"
#include "analytic/markov/vector.h"
#include "base/extremes.h"
#include "base/parallel_pair.h"
#include "stats/rng.h"

enum {
    STEPS = 4,  /* in a round, which ends with an extrapolation from them */
    SWEEPS = 8, /* in a step of Gauss-Seidel, or a round of over-relaxation */
    LEAST_ARCS_FOR_A_THREAD = 100000,
    LEAST_ARCS_FOR_LOOSENESS = 10000000,
    LEVEL_BYTES_PER_ARC = 40,
    LEVEL_BYTES_PER_STATE = 64
};

static const double TOLERANCE = 1e-9;
static const double LOOSE_TOLERANCE = 1e-6; /* for a chain in which each digit takes long */
static const double SAFETY_FACTOR = 10;     /* the stated error over the one that is seen */

/* Of successive over-relaxation. Where that diverges, the next method takes over. */
static const double RELAXATION_FACTOR = 1.2;

typedef struct {
    tn_work work;
    const tn_chain *chain;
    tn_balance_method method;
    double *x;
    double *before; /* x before the step */
    tn_relaxation relaxation;
    float *change[STEPS]; /* in log x, so that rare states count as much as any, and x stays > 0 */
    tn_level *levels;
    double step;          /* the largest change in the last step */
    double extrapolated;  /* the same in the extrapolation after it */
    double amplification; /* the most that an extrapolation has multiplied a step */
    bool prepared;        /* for sweeps */
    bool failed;
} run;

static double take_step(run *r, int step)
{
    uint32_t states = r->chain->states;
    memcpy(r->before, r->x, states * sizeof *r->x);
    r->relaxation.largest_change = 0;
    if (r->method == TN_GAUSS_SEIDEL)
        tn_gauss_seidel(r->chain, SWEEPS, 1, r->x, &r->relaxation);
    else if (!r->failed)
        r->failed = !tn_aggregation_cycle(r->chain, &r->levels, step == 0, r->x, &r->relaxation);
    double largest = r->relaxation.largest_change;
    for (uint32_t state = 0; state < states; state++) {
        double change = tn_log(r->x[state] / r->before[state]);
        r->change[step][state] = (float)change;
        largest = tn_larger(fabs(change), largest);
    }
    return largest;
}

/* The weights, with a sum of 1, that make the weighted sum of the changes least. */
static bool best_weights(const run *r, double weight[STEPS])
{
    double gram[STEPS][STEPS] = {{0}};
    for (uint32_t state = 0; state < r->chain->states; state++)
        for (int i = 0; i < STEPS; i++)
            for (int j = 0; j < STEPS; j++)
                gram[i][j] += (double)r->change[i][state] * r->change[j][state];
    for (int i = 0; i < STEPS; i++) {
        gram[i][i] *= 1 + 1e-12; /* the changes have the precision of a float */
        weight[i] = 1;
    }
    for (int pivot = 0; pivot < STEPS; pivot++) {
        if (!(gram[pivot][pivot] > 0))
            return false;
        for (int i = 0; i < STEPS; i++) {
            double factor = i == pivot ? 0 : gram[i][pivot] / gram[pivot][pivot];
            for (int j = 0; j < STEPS; j++)
                gram[i][j] -= factor * gram[pivot][j];
            weight[i] -= factor * weight[pivot];
        }
    }
    double sum = 0;
    for (int i = 0; i < STEPS; i++)
        sum += weight[i] /= gram[i][i];
    for (int i = 0; i < STEPS; i++)
        weight[i] /= sum;
    return sum > 0 && isfinite(sum);
}

/* Reduced rank extrapolation, which on a linear iteration is restarted GMRES. Returns the largest
 * change. */
static double extrapolate(run *r)
{
    double weight[STEPS];
    if (!best_weights(r, weight))
        return 0;
    double largest = 0;
    for (uint32_t state = 0; state < r->chain->states; state++) {
        double change = 0;
        double undone = 0;
        for (int step = 1; step < STEPS; step++) {
            undone += weight[step - 1];
            change -= undone * r->change[step][state];
        }
        change = change > 1 ? 1 : change < -1 ? -1 : change;
        r->x[state] *= (2 + change) / (2 - change); /* near enough to exp, and the same anywhere */
        largest = tn_larger(fabs(change), largest);
    }
    tn_normalize(r->x, r->chain->states);
    return largest;
}

static void step_and_extrapolate(run *r)
{
    for (int step = 0; step < STEPS; step++)
        r->step = take_step(r, step);
    r->extrapolated = r->step < 0.5 ? extrapolate(r) : 0; /* else the logarithms are not linear */
    r->amplification = fmax(r->amplification, r->extrapolated / (r->step + DBL_EPSILON));
}

/* Keeps no history, and so needs little memory. The last sweep stands for all. */
static void overrelax(run *r)
{
    if (!r->prepared)
        tn_prepare_sweeps(r->chain, r->x, &r->relaxation);
    r->prepared = true;
    r->relaxation.largest_change = 0;
    tn_relax(r->chain, SWEEPS, RELAXATION_FACTOR, r->x, &r->relaxation);
    r->step = SWEEPS * r->relaxation.largest_change;
}

static tn_status take_round(tn_work *work, tn_error *err)
{
    run *r = (run *)work;
    if (r->method == TN_OVERRELAXATION)
        overrelax(r);
    else
        step_and_extrapolate(r);
    return r->failed ? tn_no_memory(err) : TN_OK;
}

/* The logarithm of the spread of the ratios between the runs, whatever their sums. Infinite if a
 * state is out of range, for then the flow through it, which may be all that joins two blocks, is
 * unknown. */
static double disagreement(const run runs[2])
{
    double least = INFINITY;
    double largest = 0;
    for (uint32_t state = 0; state < runs[0].chain->states; state++) {
        double a = runs[0].x[state];
        double b = runs[1].x[state];
        if (!(a > 1e10 * TN_LEAST_PROBABILITY && b > 1e10 * TN_LEAST_PROBABILITY &&
              isfinite(a + b)))
            return INFINITY;
        least = tn_smaller(a / b, least);
        largest = tn_larger(a / b, largest);
    }
    return isfinite(largest / least) ? tn_log(largest / least) : INFINITY;
}

/* One run starts uniform. The other starts random, with more weight on the later states. */
static void start(run runs[2])
{
    uint32_t states = runs[0].chain->states;
    tn_rng rng = tn_rng_stream(0, 0);
    for (uint32_t state = 0; state < states; state++) {
        runs[0].x[state] = 1.0 / states;
        runs[1].x[state] = tn_rng_exponential(&rng) * (state + 1.0);
    }
    tn_normalize(runs[1].x, states);
}

/* An estimate, for a run that gains a digit in `pace` rounds. If an extrapolation once multiplied a
 * step by some factor, the chain has a mode so slow that the error may be that many times any step,
 * or its rounding. */
static double remaining_error(const run *r, unsigned pace)
{
    return (r->step + r->extrapolated) * pace + r->amplification * (r->step + DBL_EPSILON);
}

static unsigned iterations_in_round(tn_balance_method method)
{
    if (method == TN_OVERRELAXATION)
        return SWEEPS;
    return method == TN_GAUSS_SEIDEL ? STEPS * SWEEPS : STEPS;
}

static tn_status converge(run runs[2], bool in_parallel, unsigned patience, tn_solver *solver)
{
    start(runs);
    double tolerance =
        runs[0].chain->arcs.count < LEAST_ARCS_FOR_LOOSENESS ? TOLERANCE : LOOSE_TOLERANCE;
    double milestone = INFINITY;
    unsigned pace = 1;
    for (unsigned idle = 1; idle <= patience; idle++) {
        TN_TRY(tn_run_pair(&runs[0].work, &runs[1].work, in_parallel, NULL));
        solver->iterations += iterations_in_round(runs[0].method);
        double apart = disagreement(runs);
        pace = idle > pace ? idle : pace;
        double error = SAFETY_FACTOR * fmax(apart, fmax(remaining_error(&runs[0], pace),
                                                        remaining_error(&runs[1], pace)));
        if (error <= tolerance) {
            tn_normalize(runs[0].x, runs[0].chain->states);
            solver->accuracy += fmax(error, 1e-12);
            return TN_OK;
        }
        double progress = fmax(apart, fmax(runs[0].step, runs[1].step));
        if (progress < milestone / 10) {
            milestone = progress;
            pace = idle;
            idle = 0;
        }
    }
    return TN_ECONVERGE;
}

static void take_scratch(run *r, tn_arena *arena)
{
    r->relaxation.inflow = TN_ARRAY(arena, double, r->chain->states);
    if (r->method == TN_OVERRELAXATION)
        return;
    r->before = TN_ARRAY(arena, double, r->chain->states);
    for (int step = 0; step < STEPS; step++)
        r->change[step] = TN_ARRAY(arena, float, r->chain->states);
}

tn_status tn_iterate(const tn_chain *chain, tn_balance_method method, unsigned patience,
                     tn_solver *solver, double *pi)
{
    size_t states = chain->states;
    /* Runs that take turns can share their scratch, unless they need it from round to round. */
    bool can_share = method != TN_OVERRELAXATION;
    size_t scratch_bytes = can_share ? states * (2 * sizeof(double) + STEPS * sizeof(float)) : 0;
    size_t bytes = scratch_bytes + states * (can_share ? 1 : 3) * sizeof(double);
    if (method == TN_AGGREGATION)
        bytes += 2 * (chain->arcs.count * LEVEL_BYTES_PER_ARC + states * LEVEL_BYTES_PER_STATE);
    if (bytes > solver->spare_bytes)
        return TN_ELIMIT;
    bool in_parallel = solver->threads > 1 && chain->arcs.count >= LEAST_ARCS_FOR_A_THREAD &&
                       bytes + scratch_bytes <= solver->spare_bytes;

    tn_arena arena = {0};
    run runs[2] = {{{take_round}, chain, method, .x = pi}};
    take_scratch(&runs[0], &arena);
    runs[1] = runs[0];
    runs[1].x = TN_ARRAY(&arena, double, states);
    if (in_parallel || !can_share)
        take_scratch(&runs[1], &arena);
    tn_status status = arena.failed ? TN_ENOMEM : converge(runs, in_parallel, patience, solver);
    tn_levels_destroy(runs[0].levels);
    tn_levels_destroy(runs[1].levels);
    tn_arena_free(&arena);
    return status;
}
