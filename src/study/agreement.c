#include "study/agreement.h"

#include <math.h>

#include "stats/instant.h"
#include "study/cross_check.h"
#include "study/methods/method.h"

/* Tests of means rest on the normal approximation, which skewed samples make too eager in the far
 * tail. So the tests together get only this share of the stated false-alarm rate. */
#define SAFETY 0.25

/* A measure that few events decide is far from normal. It is tested only if its interval is this
 * narrow, and is allowed a little more, for rare excursions that the run has not seen. */
#define WIDEST_TESTABLE 0.25
#define UNSEEN_EXCURSIONS 1e-3

enum { FEWEST_REPLICATIONS = 100, MOST_CDF_POINTS = 20000 };

typedef struct {
    const char *quantity;
    double value;
    tn_estimate simulated; /* with the interval at the level of the test */
    double slack;          /* a further difference that is no disagreement */
    bool testable;
} comparison;

typedef struct {
    tn_agreement *agreement;
    const tn_answer *answer;
    tn_arena *arena;
    tn_tested_method *out; /* it has room for tn_tests_of the answer */
} answer_tests;

size_t tn_tests_of(const tn_answer *answer)
{
    return 2 + answer->measures.count;
}

tn_agreement tn_agreement_for(const tn_simulation *simulation, size_t tests)
{
    return (tn_agreement){simulation->prepared, simulation,
                          SAFETY * TN_FALSE_ALARM_RATE / (double)tests, 0, 0};
}

static tn_verdict count_test(tn_agreement *agreement, bool testable, bool passed)
{
    agreement->made += testable;
    agreement->failed += testable && !passed;
    return !testable ? TN_UNTESTED : passed ? TN_AGREES : TN_DISAGREES;
}

static bool is_tested(const answer_tests *t)
{
    return t->answer->exact || t->agreement->prepared->options->tolerance > 0;
}

/* As a share of the value: numerical error, and for an approximation the user's tolerance. */
static double allowance(const answer_tests *t)
{
    double numerical = isnan(t->answer->accuracy) ? 0 : t->answer->accuracy;
    return 1e-9 + numerical + (t->answer->exact ? 0 : t->agreement->prepared->options->tolerance);
}

/* Returns the relative error. */
static double compare(const answer_tests *t, comparison c)
{
    double error =
        c.value == c.simulated.value ? 0 : (c.value - c.simulated.value) / fabs(c.simulated.value);
    double slack = c.slack + allowance(t) * fabs(c.simulated.value);
    double low = c.simulated.low - slack;
    double high = c.simulated.high + slack;
    tn_verdict verdict =
        count_test(t->agreement, c.testable && is_tested(t), low <= c.value && c.value <= high);
    tn_agreement_test *test = &t->out->tests.at[t->out->tests.count++];
    *test = (tn_agreement_test){c.quantity, c.value, c.simulated.value, error, low, high, verdict};
    const tn_agreement_test *worst = t->out->far_off;
    if (!t->answer->exact && c.testable &&
        (c.value < c.simulated.low || c.value > c.simulated.high) &&
        fabs(error) > (worst ? fabs(worst->error) : TN_LARGE_ERROR))
        t->out->far_off = test;
    return error;
}

/* The sample's own spread is too small when it has missed the tail, and an exact one is not. */
static tn_estimate simulated_mean(const tn_agreement *agreement, double known_sd)
{
    const tn_run *run = &agreement->simulation->run;
    tn_estimate mean = tn_run_mean(run, 1 - agreement->level);
    double widening = known_sd / sqrt(tn_moments_variance(&run->sample.finite));
    if (!(widening > 1 && isfinite(widening)))
        return mean;
    double half_width = widening * tn_half_width(mean);
    return (tn_estimate){mean.value, mean.value - half_width, mean.value + half_width};
}

static void test_mean(answer_tests *t)
{
    const tn_sample *sample = &t->agreement->simulation->run.sample;
    double count = (double)sample->count;
    if (isinf(t->answer->mean) || sample->finite.count < count) {
        tn_estimate share = tn_estimate_share(sample->finite.count, count, 1 - t->agreement->level);
        t->out->error = compare(t, (comparison){"reached", t->answer->reached, share, 0, true});
        return;
    }
    tn_estimate mean = simulated_mean(t->agreement, t->answer->exact ? t->answer->sd : NAN);
    t->out->error =
        compare(t, (comparison){"mean", t->answer->mean, mean, 0, count >= FEWEST_REPLICATIONS});
}

/* Kolmogorov's distance, at the jumps of the sample's CDF. Thinning them can only lower it. */
static tn_status cdf_distance(tn_cdf *cdf, const tn_sample *sample, double *distance, tn_error *err)
{
    double count = (double)sample->count;
    uint64_t finite = (uint64_t)sample->finite.count;
    uint64_t step = finite / MOST_CDF_POINTS + 1;
    *distance = 0;
    for (uint64_t rank = finite; rank > 0; rank -= rank < step ? rank : step) {
        double time = tn_sample_ranked(sample, rank);
        double just_before = time * (1 - 4 * TN_TIE_TOLERANCE);
        double at;
        double before = 0;
        TN_TRY(cdf->at(cdf, tn_end_of_instant(time), &at, err));
        if (time > 0)
            TN_TRY(cdf->at(cdf, just_before, &before, err));
        *distance = fmax(*distance, fmax(tn_sample_below(sample, time) / count - at,
                                         before - (double)(rank - 1) / count));
    }
    return TN_OK;
}

static tn_status test_cdf(const answer_tests *t, tn_error *err)
{
    const tn_sample *sample = &t->agreement->simulation->run.sample;
    tn_cdf *cdf = t->answer->cdf;
    double distance;
    tn_status status = cdf_distance(cdf, sample, &distance, err);
    if (status != TN_OK && !tn_is_beyond_method(status))
        return status;
    double limit = tn_cdf_band((double)sample->count, 1 - t->agreement->level) +
                   cdf->accuracy(cdf) + allowance(t);
    distance = status == TN_OK ? distance : NAN;
    t->out->tests.at[t->out->tests.count++] = (tn_agreement_test){
        .value = distance,
        .high = limit,
        .verdict = count_test(t->agreement, status == TN_OK && is_tested(t), distance <= limit)};
    return TN_OK;
}

static bool can_test_measures(const answer_tests *t)
{
    const tn_simulation *simulation = t->agreement->simulation;
    if (simulation->is_long)
        return t->answer->ergodic && simulation->long_run.summary.settled;
    return simulation->run.sample.count >= FEWEST_REPLICATIONS;
}

static void test_measure(answer_tests *t, size_t index, double value)
{
    const tn_question *question = &t->agreement->prepared->question;
    const tn_measure *measure = &question->measures[index];
    tn_estimate simulated =
        tn_simulated_measure(t->agreement->simulation, index, 1 - t->agreement->level);
    if (!isfinite(simulated.value) || isnan(value))
        return;
    comparison c = {tn_arena_copy(t->arena, measure->name), value, simulated, 0,
                    can_test_measures(t)};
    if (!(measure->is_probability &&
          question->horizon == TN_AT_TIME)) { /* whose interval is exact */
        c.slack = UNSEEN_EXCURSIONS * fabs(value);
        c.testable &=
            value == 0 || (simulated.value != 0 && tn_relative_error(simulated) <= WIDEST_TESTABLE);
    }
    double error = compare(t, c);
    if (question->horizon != TN_UNTIL_GOAL && measure->watched && isfinite(error) &&
        !(fabs(error) <= fabs(t->out->error)))
        t->out->error = error;
}

/* Both lists are mostly in one order, so each search starts after the last match. */
static void test_measures(answer_tests *t)
{
    const tn_question *question = &t->agreement->prepared->question;
    size_t next = 0;
    for (size_t i = 0; i < t->answer->measures.count; i++) {
        tn_figure figure = t->answer->measures.at[i];
        for (size_t tries = 0; tries < question->measure_count; tries++) {
            size_t index = next++ % question->measure_count;
            if (strcmp(question->measures[index].name, figure.name) == 0) {
                test_measure(t, index, figure.value);
                break;
            }
        }
    }
}

tn_status tn_test_answer(tn_agreement *agreement, const tn_answer *answer, tn_arena *arena,
                         tn_tested_method *out, tn_error *err)
{
    size_t failed_before = agreement->failed;
    out->error = NAN;
    out->far_off = NULL;
    out->tests.count = 0;
    out->tests.at = TN_ARRAY(arena, tn_agreement_test, tn_tests_of(answer));
    if (!out->tests.at)
        return tn_no_memory(err);
    answer_tests t = {agreement, answer, arena, out};
    if (!isnan(answer->mean) && !agreement->simulation->is_long) {
        test_mean(&t);
        if (answer->cdf)
            TN_TRY(test_cdf(&t, err));
    }
    test_measures(&t);
    out->agrees = agreement->failed == failed_before;
    return TN_OK;
}

tn_verdict tn_test_bounds(tn_agreement *agreement, const tn_mean_bounds *bounds)
{
    tn_estimate mean = simulated_mean(agreement, NAN);
    bool within = mean.high >= bounds->lower * (1 - 1e-9) && mean.low <= bounds->upper * (1 + 1e-9);
    return count_test(agreement, agreement->simulation->run.sample.count >= FEWEST_REPLICATIONS,
                      within);
}
