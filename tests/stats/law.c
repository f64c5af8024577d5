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
