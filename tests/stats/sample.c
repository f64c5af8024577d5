#include "stats/sample.h"

#include <math.h>

#include "check.h"
#include "stats/rng.h"

static void fill(tn_sample *sample, uint64_t seed, size_t count)
{
    tn_rng rng = tn_rng_stream(seed, 0);
    for (size_t i = 0; i < count; i++)
        REQUIRE_OK(tn_sample_add(sample, &(double){tn_rng_exponential(&rng)}, 1, &test_error));
    REQUIRE_OK(tn_sample_close(sample, &test_error));
}

TEST(sample, small_samples_give_their_order_statistics)
{
    static const double times[] = {7, 1, 0.1 + 0.2, 4, 10, 5, 9, 2, 8, 6};
    tn_sample sample = {0};
    REQUIRE_OK(tn_sample_add(&sample, times, 10, &test_error));
    REQUIRE_OK(tn_sample_close(&sample, &test_error));
    /* The sign test: of ten values, the 2nd and the 9th enclose the median with probability 0.979.
     */
    tn_estimate median = tn_sample_quantile(&sample, 0.5, 0.95);
    CHECK(median.value == 5 && median.low == 1 && median.high == 9);
    CHECK(isinf(tn_sample_quantile(&sample, 0.99, 0.95).high));
    CHECK_EQUAL(tn_sample_below(&sample, 0.3), 1);
    CHECK_EQUAL(tn_sample_below(&sample, 6.5), 6);
    tn_sample_free(&sample);
}

TEST(sample, intervals_match_the_tables)
{
    tn_moments moments = {0};
    for (int i = 1; i <= 5; i++)
        tn_moments_add(&moments, 1e9 + i);
    CHECK_NEAR(tn_half_width(tn_estimate_mean(&moments, 0.95)), 2.776445 * sqrt(0.5), 1e-6);
    CHECK_NEAR(tn_estimate_share(0, 10, 0.95).high, 1 - pow(0.025, 0.1), 1e-12);
    CHECK_NEAR(tn_estimate_share(1, 10, 0.95).low, 1 - pow(0.975, 0.1), 1e-12);
    CHECK_NEAR(tn_cdf_band(100, 0.95), 0.1358, 1e-4);
}

TEST(sample, the_histogram_encloses_the_true_order_statistics)
{
    enum { COUNT = TN_EXACT_SAMPLE + 500000 };
    static const double mark = 0.7;
    tn_sample sample = {.marks = &mark, .mark_count = 1};
    fill(&sample, 5, COUNT);
    CHECK(sample.kept.at == NULL);
    double median = tn_sample_quantile(&sample, 0.5, 0.95).value;
    double below_mark = 0;
    double below_median = 0;
    tn_rng rng = tn_rng_stream(5, 0);
    for (size_t i = 0; i < COUNT; i++) {
        double time = tn_rng_exponential(&rng);
        below_mark += time <= mark;
        below_median += time <= median;
    }
    CHECK_EQUAL(tn_sample_below(&sample, mark), below_mark);
    CHECK_NEAR(below_median, COUNT / 2.0, 30);
    CHECK_NEAR(tn_sample_below(&sample, median), below_median, 30);
    tn_sample_free(&sample);
}

TEST(sample, a_constant_stays_exact_in_the_histogram)
{
    tn_sample sample = {0};
    for (size_t i = 0; i < TN_EXACT_SAMPLE + 9; i++)
        tn_sample_add(&sample, &(double){0.1}, 1, NULL);
    REQUIRE_OK(tn_sample_close(&sample, &test_error));
    tn_estimate quantile = tn_sample_quantile(&sample, 0.9, 0.95);
    CHECK(quantile.value == 0.1 && quantile.low == 0.1 && quantile.high == 0.1);
    CHECK(tn_moments_mean(&sample.finite) == 0.1 && tn_moments_variance(&sample.finite) == 0);
    tn_sample_free(&sample);
}
