#include "stats/draw.h"

#include <math.h>

#include "base/memory.h"
#include "check.h"

enum { DRAWS = 200000 };

static tn_law law_of(const char *text)
{
    tn_law law;
    double cv;
    REQUIRE_OK(tn_law_parse(text, &law, &cv, &test_error));
    tn_law_warn_if_inexact(&law, cv, &test_listener, TN_NOWHERE);
    return law;
}

/* The mean, the variance and P(X <= 0.8), each to five standard errors. */
static void check_draws(const tn_law *law, double mean, double variance, double below)
{
    double sums[4] = {0};
    tn_rng rng = tn_rng_stream(7, law->family);
    for (int i = 0; i < DRAWS; i++) {
        double x = tn_law_draw(law, &rng);
        sums[0] += x;
        sums[1] += pow(x - mean, 2);
        sums[2] += pow(x - mean, 4);
        sums[3] += x <= 0.8;
    }
    CHECK_NEAR(sums[0] / DRAWS, mean, 5 * sqrt(variance / DRAWS));
    CHECK_NEAR(sums[1] / DRAWS, variance, 5 * sqrt(sums[2]) / DRAWS);
    CHECK_NEAR(sums[3] / DRAWS, below, 5 * sqrt(below * (1 - below) / DRAWS));
}

static double phi(double z)
{
    return erfc(-z / M_SQRT2) / 2;
}

TEST(law, draws_follow_the_closed_forms)
{
    const struct {
        const char *text;
        double cv;
        double below;
    } cases[] = {
        {"exponential", 1, 1 - exp(-0.8)},
        {"deterministic", 0, 0},
        {"normal:0.2", 0.2, phi(-1)},
        {"uniform:0.5", 0.5, 0.5 - 0.2 / sqrt(3)},
        {"lognormal:1", 1, phi((log(0.8) + M_LN2 / 2) / sqrt(M_LN2))},
        {"gamma:1.4142135623730951", M_SQRT2, erf(sqrt(0.4))}, /* chi-square */
        {"erlang:0.5", 0.5, 1 - exp(-3.2) * (1 + 3.2 + 3.2 * 3.2 / 2 + 3.2 * 3.2 * 3.2 / 6)},
        {"weibull:0.5227232008770631", sqrt(4 / M_PI - 1), 1 - exp(-M_PI * 0.16)}, /* Rayleigh */
        {"weibull:2.23606797749979", sqrt(5), 1 - exp(-sqrt(1.6))},
        {"two-moment:0.5", 0.5, 1 - exp(-0.6)},
        {"triangular:0.408248290463863", sqrt(1. / 6), 0.32}, /* on 0 to 2 */
        {"pert:0.3779644730092272", sqrt(1. / 7), 0.31744},   /* 10x^3 - 15x^4 + 6x^5 at 0.4 */
        {"Two-Moment:2", 2, 1 - 0.4 * exp(-0.8 / 2.5)},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        tn_law law = law_of(cases[i].text);
        check_draws(&law, 1, cases[i].cv * cases[i].cv, cases[i].below);
    }
    CHECK_TEXT(test_warnings, "");
}

TEST(law, empirical_values_are_scaled_to_mean_one)
{
    static const double values[] = {1, 2, 9};
    tn_law law;
    double mean;
    REQUIRE_OK(tn_law_empirical(values, 3, &law, &mean, &test_error));
    CHECK_EQUAL(mean, 4);
    check_draws(&law, 1, 38. / 48, 2. / 3);
}

static tn_law three_point_law(tn_family family, tn_three_points points, double expected_mean)
{
    tn_law law;
    double mean;
    REQUIRE_OK(tn_law_of_three_points(family, points, &law, &mean, &test_error));
    CHECK_NEAR(mean, expected_mean, 1e-14);
    return law;
}

/* PERT on 1, 2, 5 is beta(2, 4), whose CDF is 1 - (1 - x)^4 (1 + 4x). */
TEST(law, three_points_give_skewed_laws)
{
    tn_law law = three_point_law(TN_PERT, (tn_three_points){1, 2, 5}, 7. / 3);
    double x = (0.8 * 7 / 3 - 1) / 4;
    check_draws(&law, 1, 16 * 8. / (36 * 7) * 9 / 49, 1 - pow(1 - x, 4) * (1 + 4 * x));
    law = three_point_law(TN_TRIANGULAR, (tn_three_points){2, 4, 12}, 6);
    check_draws(&law, 1, (4 + 16 + 144 - 8 - 24 - 48) / 18. / 36, 1 - 7.2 * 7.2 / 80);
    law = three_point_law(TN_TRIANGULAR, (tn_three_points){0, 3, 3}, 2);
    check_draws(&law, 1, 0.125, 1.6 * 1.6 / 9);
    law = three_point_law(TN_TRIANGULAR, (tn_three_points){0, 0, 3}, 1);
    check_draws(&law, 1, 0.5, 1 - 2.2 * 2.2 / 9);
}

/* ---- What is left of a time ---- */

typedef enum {
    EXPONENTIAL,
    CONSTANT,
    NORMAL,
    UNIFORM,
    LOGNORMAL,
    HEAVY_LOGNORMAL,
    CHI_SQUARE,
    ERLANG,
    RAYLEIGH,
    HEAVY_WEIBULL,
    SHIFTED,
    OFTEN_ZERO,
    EMPIRICAL,
    PERT,
    TRIANGLE,
    EXAMPLES
} example;

static const char *const example_laws[EXAMPLES] = {
    "exponential",
    "deterministic",
    "normal:0.7",
    "uniform:0.5",
    "lognormal:1",
    "lognormal:1000",
    "gamma:1.4142135623730951",
    "erlang:0.7071067811865476",
    "weibull:0.5227232008770631",
    "weibull:15.842979517754859", /* the fifth power of an exponential time */
    "two-moment:0.5",
    "two-moment:2"};

static tn_law law_of_example(example which)
{
    static const double values[] = {9, 1, 2, 4};
    tn_law law;
    if (which == PERT)
        return three_point_law(TN_PERT, (tn_three_points){1, 2, 5}, 7. / 3);
    if (which == TRIANGLE)
        return three_point_law(TN_TRIANGULAR, (tn_three_points){2, 4, 12}, 6);
    if (which != EMPIRICAL)
        return law_of(example_laws[which]);
    REQUIRE_OK(tn_law_empirical(values, 4, &law, &(double){0}, &test_error));
    return law;
}

static double lognormal_survival(double cv, double x)
{
    double variance = log(1 + cv * cv);
    return phi(-(log(x) + variance / 2) / sqrt(variance));
}

/* P(X > x), but for a constant factor. */
static double survival(example which, double x)
{
    double beta = fmin(1, fmax(0, (x * 7 / 3 - 1) / 4));
    double time = fmin(12, fmax(2, 6 * x));
    const double values[EXAMPLES] = {exp(-x),
                                     x < 1,
                                     phi((1 - x) / 0.7),
                                     fmin(1, fmax(0, 0.5 - (x - 1) / sqrt(3))),
                                     lognormal_survival(1, x),
                                     lognormal_survival(1000, x),
                                     erfc(sqrt(x / 2)),
                                     exp(-2 * x) * (1 + 2 * x),
                                     exp(-M_PI / 4 * x * x),
                                     exp(-pow(120 * x, 0.2)),
                                     exp(-fmax(0, 2 * x - 1)),
                                     exp(-x / 2.5),
                                     (x < 0.25) + (x < 0.5) + (x < 1) + (x < 2.25),
                                     pow(1 - beta, 4) * (1 + 4 * beta),
                                     time < 4 ? 1 - pow(time - 2, 2) / 20 : pow(12 - time, 2) / 80};
    return values[which];
}

/* The integral of the survival function from the age on, by midpoints in the logarithm. */
static double mean_rest(example which, double age)
{
    if (which == CONSTANT || which == EMPIRICAL)
        return which == CONSTANT ? 1 - age
               : age < 0.25      ? 1 - age
               : age < 1         ? 1.625 - age
                                 : 2.25 - age;
    const double step = 2e-3;
    double sum = 0;
    for (int i = 0; i < 32000; i++) {
        double rest = exp(-24 + (i + 0.5) * step);
        sum += survival(which, age + rest) * rest * step;
    }
    return sum / survival(which, age);
}

static void check_rest(example which, double age)
{
    enum { COUNT = 4000 };
    tn_law law = law_of_example(which);
    tn_rng rng = tn_rng_stream(11, which);
    double mean = survival(which, age) > 0 ? mean_rest(which, age) : 0;
    CHECK_NEAR(tn_law_mean_rest(&law, age), mean, 1e-5 * mean);
    const double marks[] = {0.02 * mean, 0.3 * mean, 0.9 * mean, 2.1 * mean};
    double beyond[TN_LENGTH(marks)] = {0};
    for (int i = 0; i < COUNT; i++) {
        double rest = tn_law_draw_rest(&law, age, &rng);
        for (size_t k = 0; k < TN_LENGTH(marks); k++)
            beyond[k] += rest > marks[k];
    }
    for (size_t k = 0; k < TN_LENGTH(marks); k++) {
        double p = mean > 0 ? survival(which, age + marks[k]) / survival(which, age) : 0;
        CHECK_NEAR(beyond[k] / COUNT, p, 5 * sqrt(p * (1 - p) / COUNT));
    }
}

TEST(law, what_is_left_follows_the_survival_function)
{
    static const double ages[] = {0.1, 0.6, 1.7, 9};
    for (example which = 0; which < EXAMPLES; which++)
        for (size_t i = 0; i < TN_LENGTH(ages); i++)
            check_rest(which, ages[i]);
}

/* So far out that the survival function is no double, the mean is 1 over the hazard rate. */
TEST(law, a_time_that_is_long_overdue_still_has_a_rest)
{
    tn_law law = law_of("normal:0.1");
    CHECK_NEAR(tn_law_mean_rest(&law, 101), 1e-4, 1e-9);
    law = law_of("erlang:0.5");
    CHECK_NEAR(tn_law_mean_rest(&law, 1000), 0.25 / (1 - 3 / 4000.), 1e-6);
    law = law_of("weibull:0.5227232008770631");
    CHECK_NEAR(tn_law_mean_rest(&law, 1000), 2 / M_PI / 1000, 1e-9);
}

TEST(law, a_wide_normal_law_is_truncated_and_says_so)
{
    tn_law law = law_of("normal:1");
    double shift = exp(-0.5) / sqrt(2 * M_PI) / phi(1);
    check_draws(&law, 1 + shift, 1 - shift - shift * shift, (phi(-0.2) - phi(-1)) / phi(1));
    CHECK_CONTAINS(test_warnings, "raises its mean by 29%");
}

TEST(law, erlang_takes_the_nearest_order_and_says_so)
{
    CHECK_EQUAL(law_of("erlang:0.6").shape, 3);
    CHECK_CONTAINS(test_warnings, "using cv 0.577");
}

TEST(law, impossible_laws_are_refused)
{
    static const char *const cases[][2] = {
        {"uniform:0.6", "0 to 0.57735"}, {"gamma", "gamma:0.5"},   {"exponential:2", "has cv 1"},
        {"gamma:-1", "not -1"},          {"poisson", "lognormal"}, {"gamma:nan", "not a number"},
    };
    tn_law law;
    double cv;
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_FAILS(tn_law_parse(cases[i][0], &law, &cv, &test_error), TN_EINPUT, cases[i][1]);
}
