#include "analytic/contention/erlang_pair.h"

#include <math.h>

#include "check.h"

static tn_random_time erlang(double order, double rate)
{
    return (tn_random_time){order / rate, order / rate / rate};
}

/* The sum that eqs. 7, 15 and 16 of the paper share, as it is printed. */
static double printed_sum(int r_i, double rate_i, int r_j, double rate_j, int power)
{
    double sum = 0;
    for (int k = 0; k < r_j; k++)
        sum += pow(rate_j / (rate_i + rate_j), k) * tgamma(r_i + k + power) / tgamma(r_i) /
               tgamma(k + 1);
    return pow(rate_i, r_i) / pow(rate_i + rate_j, r_i + power) * sum;
}

TEST(operational, the_beta_function_gives_the_papers_sums)
{
    for (int i = 1; i < 20; i += 3) {
        for (int j = 1; j < 20; j += 2) {
            tn_random_time a = erlang(i, 1.5);
            tn_random_time b = erlang(j, 0.8);
            double mean =
                a.mean + b.mean - printed_sum(i, 1.5, j, 0.8, 1) - printed_sum(j, 0.8, i, 1.5, 1);
            double square = a.mean * a.mean + b.mean * b.mean + a.variance + b.variance -
                            printed_sum(i, 1.5, j, 0.8, 2) - printed_sum(j, 0.8, i, 1.5, 2);
            CHECK_NEAR(tn_chance_is_shorter(a, b), printed_sum(i, 1.5, j, 0.8, 0), 1e-13);
            CHECK_NEAR(tn_random_time_max(a, b).mean, mean, 1e-12);
            CHECK_NEAR(tn_random_time_max(a, b).variance, square - mean * mean, 1e-10);
        }
    }
}

/* The larger of two standard normal numbers has mean 1 / sqrt(pi) and variance 1 - 1 / pi. */
TEST(operational, large_orders_tend_to_the_normal_law)
{
    for (int digits = 3; digits <= 7; digits++) {
        double order = pow(10, digits);
        tn_random_time a = erlang(order, 1);
        tn_random_time larger = tn_random_time_max(a, a);
        CHECK_NEAR((larger.mean - order) / sqrt(order), 1 / sqrt(M_PI), 1 / sqrt(order));
        CHECK_NEAR(larger.variance / order, 1 - 1 / M_PI, 1 / sqrt(order));
        CHECK_NEAR(tn_chance_is_shorter(a, a), 0.5, 1e-9);
    }
}

TEST(operational, a_variance_stays_positive)
{
    tn_random_time narrow = {100, 1e-3};
    CHECK_NEAR(tn_random_time_max((tn_random_time){1, 0.7}, narrow).variance, narrow.variance,
               1e-6);
}
