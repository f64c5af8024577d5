#include "analytic/programs/convolution.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "analytic/programs/curve.h"
#include "stats/instant.h"

/* A sum costs in inverse proportion to the tolerance, so the tolerance grows with their number. */
#define TOLERANCE_FOR_EACH_SUM 2e-7
#define FINEST_TOLERANCE 5e-7
#define COARSEST_TOLERANCE 2e-4
#define CHECKING_FACTOR 16

/* The probability of the rounds of a loop that are left out. */
#define UNLIKELY_ROUNDS 1e-13

/* Above this squared cv, much of a moment may lie in the far tail, where a curve is crude. */
#define HEAVY_SCOV 2

enum { MOST_SUMS = 50000, OTHER_STEPS_FOR_A_SUM = 30 };

/* ---- Steps that repeat others ---- */

/* Gives each step the first one with the same distribution, so that n equal tasks need about log n
 * curves. False when memory runs out. */
static bool find_originals(const tn_formula *formula, tn_step_id *original)
{
    tn_names seen = {0};
    TN_VECTOR(tn_step_id) firsts = {0};
    bool fits = true;
    for (tn_step_id id = 0; fits && id < formula->steps.count; id++) {
        const tn_step *step = &formula->steps.at[id];
        char key[160];
        snprintf(key, sizeof key, "%d %u %u %a %d %a %a %p", (int)step->kind, original[step->a],
                 original[step->b], step->number, (int)step->law.family, step->law.cv,
                 step->law.shape, (const void *)step->law.values);
        uint32_t number = tn_names_add(&seen, key);
        fits = number < firsts.count || (number != TN_NONE && TN_PUSH(firsts, id));
        original[id] = fits ? firsts.at[number] : id;
    }
    tn_names_free(&seen);
    free(firsts.at);
    return fits;
}

/* ---- One evaluation ---- */

/* Eq. 4b, by doubling. */
static tn_curve repeat(tn_curve_builder *builder, tn_curve once, uint32_t times)
{
    if (times == 1)
        return once;
    tn_curve half = repeat(builder, once, times / 2);
    tn_curve even = tn_curve_sum(builder, half, half);
    return times % 2 ? tn_curve_sum(builder, even, once) : even;
}

static int doublings_for(double again)
{
    return (int)fmax(0, ceil(log2(log(UNLIKELY_ROUNDS) / log(again))));
}

/* Eq. 4a, by doubling. A loop of at most 2k rounds is one of at most k, which k full rounds
 * precede with the odds again^k. */
static tn_curve retry(tn_curve_builder *builder, tn_curve once, double again)
{
    tn_curve at_most = once;
    tn_curve full = once;
    for (int doubling = 0; doubling < doublings_for(again); doubling++) {
        if (doubling > 0)
            full = tn_curve_sum(builder, full, full);
        double odds = pow(again, ldexp(1, doubling));
        at_most = tn_curve_either(builder, tn_curve_sum(builder, full, at_most), at_most,
                                  odds / (1 + odds));
    }
    return at_most;
}

static tn_curve curve_of(tn_curve_builder *builder, const tn_step *step, const tn_curve *curves)
{
    switch (step->kind) {
    case TN_STEP_TIME:
        return tn_curve_of_law(builder, step->number, &step->law);
    case TN_STEP_SUM:
        return tn_curve_sum(builder, curves[step->a], curves[step->b]);
    case TN_STEP_MAX:
        return tn_curve_max(builder, curves[step->a], curves[step->b]);
    case TN_STEP_MIN:
        return tn_curve_min(builder, curves[step->a], curves[step->b]);
    case TN_STEP_EITHER:
        return tn_curve_either(builder, curves[step->a], curves[step->b], step->number);
    case TN_STEP_REPEAT:
        return repeat(builder, curves[step->a], (uint32_t)step->number);
    default:
        return retry(builder, curves[step->a], step->number);
    }
}

static tn_time time_of(tn_curve curve)
{
    double mean = tn_curve_moment(curve, 0, 1);
    return (tn_time){mean, tn_curve_moment(curve, mean, 2), true, curve.count == 1};
}

/* The maximum and the minimum are the two times in some order, so their moments add up to those of
 * the two. Only the minimum is integrated: its tail is lighter than theirs. */
static tn_time time_of_max(tn_time a, tn_time b, tn_curve min)
{
    tn_time high = a.mean > b.mean ? a : b;
    tn_time low = a.mean > b.mean ? b : a;
    tn_time least = time_of(min);
    double gain = fmax(0, low.mean - least.mean);
    double variance =
        a.variance + b.variance - least.variance - 2 * gain * (high.mean - low.mean + gain);
    return (tn_time){high.mean + gain, fmax(0, variance), true, false};
}

/* Moments come from formulas wherever those are exact, and from curves only where they are not. */
static tn_time moments_of(tn_curve_builder *builder, const tn_step *step, tn_curve own,
                          const tn_curve *curves, const tn_time *times)
{
    tn_time time = tn_reduce_step(step, times);
    if (time.exact)
        return time;
    tn_time a = times[step->a];
    tn_time b = times[step->b];
    if (step->kind == TN_STEP_MAX && fmax(tn_scov(a), tn_scov(b)) > HEAVY_SCOV)
        return time_of_max(a, b, tn_curve_min(builder, curves[step->a], curves[step->b]));
    return time_of(own);
}

static tn_curve evaluate(const tn_formula *formula, const tn_step_id *original,
                         tn_curve_builder *builder, tn_time *times)
{
    tn_curve *curves = TN_ARRAY(&builder->arena, tn_curve, formula->steps.count);
    tn_curve last = {0};
    for (size_t i = 0; !builder->arena.failed && i < formula->steps.count; i++) {
        const tn_step *step = &formula->steps.at[i];
        bool is_new = original[i] == i;
        last = curves[i] = is_new ? curve_of(builder, step, curves) : curves[original[i]];
        times[i] = is_new ? moments_of(builder, step, last, curves, times) : times[original[i]];
    }
    return last;
}

/* ---- The CDF ---- */

typedef struct {
    tn_cdf cdf;
    tn_curve_builder builder;
    tn_curve curve;
    double error;
} curve_cdf;

static tn_status cdf_at(tn_cdf *cdf, double time, double *probability, tn_error *err)
{
    (void)err;
    *probability = 1 - tn_curve_survival(((curve_cdf *)cdf)->curve, tn_end_of_instant(time));
    return TN_OK;
}

static tn_status cdf_quantile(tn_cdf *cdf, double p, double *time, tn_error *err)
{
    (void)err;
    *time = tn_curve_quantile(((curve_cdf *)cdf)->curve, p);
    return TN_OK;
}

static double cdf_accuracy(const tn_cdf *cdf)
{
    return ((const curve_cdf *)cdf)->error;
}

static void cdf_destroy(tn_cdf *cdf)
{
    tn_curve_builder_free(&((curve_cdf *)cdf)->builder);
    free(cdf);
}

/* ---- Two evaluations ---- */

static double sums_in(const tn_formula *formula, const tn_step_id *original)
{
    double sums = 0;
    for (size_t i = 0; i < formula->steps.count; i++) {
        const tn_step *step = &formula->steps.at[i];
        sums += original[i] != i               ? 0
                : step->kind == TN_STEP_SUM    ? 1
                : step->kind == TN_STEP_REPEAT ? 1.5 * log2(step->number)
                : step->kind == TN_STEP_RETRY  ? 2 * doublings_for(step->number)
                                               : 1.0 / OTHER_STEPS_FOR_A_SUM;
    }
    return sums;
}

/* The largest difference between two CDFs, at the knots of the first. */
static double distance(tn_curve a, tn_curve b)
{
    double largest = 0;
    for (const tn_knot *k = a.knots; k < a.knots + a.count; k++) {
        double time = tn_end_of_instant(k->time);
        largest = fmax(largest, fabs(tn_curve_survival(a, time) - tn_curve_survival(b, time)));
    }
    return largest;
}

static double relative_change(double from, double to)
{
    return 1e-12 + (from == to ? 0 : fabs(from - to) / fmax(from, to));
}

static tn_status convolve(const tn_formula *formula, const tn_step_id *original, tn_time *times,
                          tn_answer *answer, tn_error *err)
{
    double sums = sums_in(formula, original);
    if (sums > MOST_SUMS)
        return tn_fail(err, TN_ELIMIT,
                       "it would take the work of %.0f convolutions; the limit is %d", sums,
                       MOST_SUMS);
    double tolerance =
        fmin(COARSEST_TOLERANCE, fmax(FINEST_TOLERANCE, sums * TOLERANCE_FOR_EACH_SUM));
    curve_cdf *fine = malloc(sizeof *fine);
    if (!fine)
        return tn_no_memory(err);
    *fine = (curve_cdf){{cdf_at, cdf_quantile, cdf_accuracy, cdf_destroy},
                        .builder = {.tolerance = tolerance}};
    answer->cdf = &fine->cdf;

    const tn_time *whole = &times[formula->steps.count - 1];
    tn_curve_builder coarse = {.tolerance = CHECKING_FACTOR * tolerance};
    tn_curve rough = evaluate(formula, original, &coarse, times);
    tn_time rough_time = *whole;
    fine->curve = evaluate(formula, original, &fine->builder, times);
    bool failed = coarse.arena.failed || fine->builder.arena.failed;
    if (!failed)
        fine->error = 1e-12 + fmax(distance(fine->curve, rough), distance(rough, fine->curve));
    tn_curve_builder_free(&coarse);
    if (failed)
        return tn_no_memory(err);

    answer->how = "whole distributions on adaptive grids";
    answer->accuracy = fmax(relative_change(rough_time.mean, whole->mean),
                            relative_change(sqrt(rough_time.variance), sqrt(whole->variance)));
    tn_answer_add(answer, &answer->effort, "knots", NULL, (double)fine->curve.count);
    tn_answer_add(answer, &answer->effort, "grid_error", NULL, fine->error);
    return TN_OK;
}

tn_status tn_convolve(const tn_formula *formula, tn_time *times, tn_answer *answer, tn_error *err)
{
    tn_step_id *original = calloc(formula->steps.count, sizeof *original);
    tn_status status = original && find_originals(formula, original)
                           ? convolve(formula, original, times, answer, err)
                           : tn_no_memory(err);
    free(original);
    return status;
}
