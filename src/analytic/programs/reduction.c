#include "analytic/programs/reduction.h"

#include <float.h>
#include <math.h>

#include "stats/special.h"

/* Eq. 6: a constant and then, with some probability, an exponential phase. */
typedef struct {
    double shift;
    double chance;
    double phase;
} fit;

/* Eq. 8. A constant has a phase that is never entered. */
static fit fit_to(tn_time time)
{
    double scov = tn_scov(time);
    if (scov == 0)
        return (fit){time.mean, 0, 1};
    if (scov > 1)
        return (fit){0, 2 / (1 + scov), time.mean * (1 + scov) / 2};
    double sd = sqrt(time.variance);
    return (fit){fmax(0, time.mean - sd), 1, sd};
}

bool tn_is_exponential(tn_time time)
{
    return time.fits && fabs(tn_scov(time) - 1) < 1e-12;
}

static bool is_constant(tn_time time)
{
    return time.exact && time.variance == 0;
}

static tn_time of_law(double scale, const tn_law *law)
{
    double mean = tn_law_mean(law);
    /* A normal law that is cut off at 0 has the second moment cv^2 + its mean. */
    double variance = law->cv * law->cv + mean * (1 - mean);
    bool fits = law->cv == 0 || law->family == TN_EXPONENTIAL || law->family == TN_TWO_MOMENT;
    return (tn_time){scale * mean, scale * scale * variance, true, fits};
}

static bool stays_fit(tn_time time, tn_time shift)
{
    return time.fits && is_constant(shift) && (shift.mean == 0 || tn_scov(time) <= 1);
}

/* Eq. 11 in closed form. Beyond the later shift both times are memoryless: each is over, or has an
 * exponential time to go. Moments are taken about a shift, so that little cancels. */
static tn_time extreme(tn_step_kind kind, tn_time a, tn_time b)
{
    bool a_is_early = fit_to(a).shift <= fit_to(b).shift;
    fit early = fit_to(a_is_early ? a : b);
    fit late = fit_to(a_is_early ? b : a);
    double gap = late.shift - early.shift;
    double running = early.chance * exp(-gap / early.phase);
    double both = running * late.chance;
    double sooner = 1 / (1 / early.phase + 1 / late.phase);

    double first;
    double half_second;
    if (kind == TN_STEP_MAX) {
        first = running * early.phase + late.chance * late.phase - both * sooner;
        half_second = running * early.phase * early.phase + late.chance * late.phase * late.phase -
                      both * sooner * sooner;
    } else {
        double reach = fmin(gap / early.phase, 1000);
        first = early.chance * early.phase * -expm1(-reach) + both * sooner;
        half_second = early.chance * early.phase * early.phase * tn_gamma_cdf(reach, 2) +
                      both * sooner * (gap + sooner);
    }
    bool exact = a.fits && b.fits;
    bool fits = (is_constant(a) && is_constant(b)) ||
                (exact && kind == TN_STEP_MIN && gap <= 4 * DBL_EPSILON * late.shift) ||
                (kind == TN_STEP_MIN && tn_is_exponential(a) && tn_is_exponential(b));
    return (tn_time){(kind == TN_STEP_MAX ? late : early).shift + first,
                     fmax(0, 2 * half_second - first * first), exact, fits};
}

/* Eq. 10. */
static tn_time either(tn_time a, tn_time b, double p)
{
    if (p == 0 || p == 1)
        return p == 1 ? a : b;
    double apart = a.mean - b.mean;
    return (tn_time){p * a.mean + (1 - p) * b.mean,
                     p * a.variance + (1 - p) * b.variance + p * (1 - p) * apart * apart,
                     a.exact && b.exact,
                     a.fits && b.fits && apart == 0 && a.variance == b.variance};
}

tn_time tn_reduce_step(const tn_step *step, const tn_time *times)
{
    if (step->kind == TN_STEP_TIME)
        return of_law(step->number, &step->law);
    tn_time a = times[step->a];
    tn_time b = times[step->b];
    double n = step->number;
    switch (step->kind) {
    case TN_STEP_SUM: /* eq. 9 */
        return (tn_time){a.mean + b.mean, a.variance + b.variance, a.exact && b.exact,
                         stays_fit(a, b) || stays_fit(b, a)};
    case TN_STEP_EITHER:
        return either(a, b, n);
    case TN_STEP_REPEAT: /* eq. 12g */
        return (tn_time){n * a.mean, n * a.variance, a.exact, is_constant(a)};
    case TN_STEP_RETRY: /* eq. 12e */
        return (tn_time){a.mean / (1 - n), (a.variance + n / (1 - n) * a.mean * a.mean) / (1 - n),
                         a.exact, tn_is_exponential(a)};
    default:
        return extreme(step->kind, a, b);
    }
}

tn_status tn_reduce(const tn_formula *formula, tn_time *times, tn_answer *answer, tn_error *err)
{
    (void)err;
    for (size_t i = 0; i < formula->steps.count; i++)
        times[i] = tn_reduce_step(&formula->steps.at[i], times);
    answer->how = times[formula->steps.count - 1].exact
                      ? "two moments"
                      : "two moments, with Kuehn's fit before each maximum and minimum";
    answer->accuracy = 1e-12;
    return TN_OK;
}
