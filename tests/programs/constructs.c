/* What each construct means, from cases whose answer is plain arithmetic. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "commands.h"

#define TASK(id, mean) "<task id='" #id "' mean='" #mean "'/>"
#define IN(element, members) "<" #element ">" members "</" #element ">"
#define TIMES(count, members) "<loop times='" #count "'>" members "</loop>"
#define CONSTANT(body) "<program cv='0'>" body "</program>"

static void check_time(const char *program, const char *options, double expected)
{
    static const char *const engines[] = {"native", "simgrid"};
    for (size_t i = 0; i < TN_LENGTH(engines); i++)
        CHECK_NEAR(number(answer_to("simulate %s --replications 2 --engine %s %s",
                                    model_with(program), engines[i], options),
                          "completion/mean"),
                   expected, 1e-9);
}

TEST(programs, ready_tasks_take_the_first_free_processor_in_file_order)
{
    const char *three = CONSTANT("<parallel>" TASK(a, 1) TASK(b, 8) TASK(c, 6) "</parallel>");
    check_time(three, "--speeds 1,2", 7); /* c follows a on the slow one */
    check_time(three, "--speeds 2,1", 8); /* b is on the slow one */
    check_time(three, "--processors 1", 15);
}

TEST(programs, a_race_cancels_running_and_waiting_losers)
{
    check_time(CONSTANT(IN(race, TASK(a, 2) TASK(b, 9) TASK(waits, 1))
                            IN(parallel, TASK(c, 1) TASK(d, 1))),
               "--processors 2", 3);
}

/* If the loser kept its count of rounds, it would win the second race. */
TEST(programs, a_race_resets_a_losing_loop)
{
    check_time(CONSTANT(TIMES(2, IN(race, TASK(a, 3.5) TIMES(4, TASK(b, 1))))), "--processors 2",
               7);
}

TEST(programs, a_tie_has_one_winner)
{
    const char *path = model_with(
        CONSTANT(IN(race, TASK(a, 0.3) IN(series, TASK(b, 0.1) TASK(c, 0.2))) TASK(d, 1)));
    const tn_result *result = answer_to("simulate %s --processors 2 --replications 2", path);
    CHECK_NEAR(number(result, "completion/mean"), 1.3, 1e-12);
    CHECK_EQUAL(number(result, "firings"), 2 * 4);
}

TEST(programs, branches_that_outnumber_processors_run_in_waves)
{
    const char *path =
        model_with(IN(program, IN(parallel, TASK(a, 1) TASK(b, 1) TASK(c, 1) TASK(d, 1))));
    const tn_result *waves =
        answer_to("solve %s --processors 2 --method reduction --no-check", path);
    CHECK_NEAR(number(waves, "completion/mean"), 1.5 + 1.5, 1e-12);
    CHECK_EQUAL(number(waves, "exact"), 0);
    const tn_result *chain = answer_to("solve %s --processors 2", path);
    CHECK_NEAR(number(chain, "completion/mean"), 0.5 + 0.5 + 1.5, 1e-12);
}

static const char *pair_of(const char *construct, const char *first, const char *second)
{
    char text[512];
    snprintf(text, sizeof text, "<program><%s><task id='a' %s/><task id='b' %s/></%s></program>",
             construct, first, second, construct);
    return model_with(text);
}

/* Kuehn's eqs. 6b and 8. */
static double fit_beyond(double mean, double cv, double time)
{
    double q = 2 / (1 + cv * cv);
    if (cv > 1)
        return q * exp(-time * q / mean);
    if (time < mean * (1 - cv))
        return 1;
    return cv > 0 ? exp(-(time / mean - 1 + cv) / cv) : 0;
}

TEST(programs, the_closed_forms_of_the_fit_equal_integration)
{
    static const double cvs[] = {0, 0.3, 1, 2.5};
    for (size_t i = 0; i < 2 * TN_LENGTH(cvs) * TN_LENGTH(cvs); i++) {
        const char *construct = i % 2 ? "race" : "parallel";
        double cv_a = cvs[i / 2 % 4];
        double cv_b = cvs[i / 8];
        char a[64];
        char b[64];
        snprintf(a, sizeof a, "mean='1' cv='%g'", cv_a);
        snprintf(b, sizeof b, "mean='1.2' cv='%g'", cv_b);
        const tn_result *result =
            answer_to("solve %s --method reduction --no-check", pair_of(construct, a, b));

        double sums[2] = {0};
        for (int cell = 0; cell < 40000; cell++) {
            const double step = 0.002;
            double x = (cell + 0.5) * step;
            double beyond[2] = {fit_beyond(1, cv_a, x), fit_beyond(1.2, cv_b, x)};
            double both = beyond[0] * beyond[1];
            double tail = i % 2 ? both : beyond[0] + beyond[1] - both;
            sums[0] += step * tail;
            sums[1] += step * 2 * x * tail;
        }
        CHECK_EQUAL(number(result, "exact"), 1);
        CHECK_NEAR(number(result, "completion/mean"), sums[0], 1e-5);
        CHECK_NEAR(pow(number(result, "completion/sd"), 2), sums[1] - sums[0] * sums[0], 1e-4);
    }
}

static void check_convolved(const char *path, double mean)
{
    const tn_result *result = answer_to("solve %s --method convolution --no-check", path);
    CHECK(number(result, "accuracy") < 1e-3);
    CHECK_NEAR(number(result, "completion/mean"), mean, number(result, "accuracy") * mean);
}

TEST(programs, convolution_holds_heavy_tails)
{
    const char *lognormal = "mean='1' distribution='lognormal' cv='30'";
    check_convolved(pair_of("parallel", lognormal, lognormal), 1 + erf(sqrt(log(901)) / 2));
    /* Of shape 1/2, so that the minimum of two is a quarter of one. */
    const char *weibull = "mean='1' distribution='weibull' cv='sqrt(5)'";
    check_convolved(pair_of("race", weibull, weibull), 0.25);
    const char *gamma = "mean='1' distribution='gamma' cv='5'";
    check_convolved(pair_of("parallel", gamma, gamma),
                    1 + tgamma(0.54) / tgamma(1.04) / sqrt(M_PI));
}

TEST(programs, convolution_keeps_atoms)
{
    const tn_result *result =
        answer_to("solve %s --at 0.29,0.3,0.35",
                  model_with(CONSTANT("<loop again='0.5'>" TASK(a, 0.1) "</loop>")));
    CHECK_NEAR(number(result, "completion/cdf/0/1"), 0.75, 1e-12);
    CHECK_NEAR(number(result, "completion/cdf/1/1"), 0.875, 1e-12);
    CHECK_NEAR(number(result, "completion/cdf/2/1"), 0.875, 1e-12);
    CHECK_NEAR(number(result, "completion/quantiles/0.9"), 0.4, 1e-12);
}

TEST(programs, convolution_spans_scales)
{
    /* A geometric number of exponential times is exponential. */
    const tn_result *result =
        answer_to("solve %s --method convolution --no-check --at 1",
                  model_with("<program><loop again='0.999999'>" TASK(a, 1e-6) "</loop></program>"));
    CHECK(number(result, "grid_error") < 1e-3);
    CHECK_NEAR(number(result, "completion/cdf/0/1"), 1 - exp(-1), number(result, "grid_error"));
}

TEST(programs, bad_programs_are_refused)
{
    static const char *const cases[][2] = {
        {"<program/>", "<program> has no tasks"},
        {"<program><race/></program>", "<race> has no tasks"},
        {"<program><fork/></program>", "unknown element <fork> in <program>: use task, series"},
        {"<program><loop>" TASK(a, 1) "</loop></program>", "either 'times' or 'again'"},
        {"<program><loop again='1'>" TASK(a, 1) "</loop></program>", "never ends"},
        {"<program><loop times='2.5'>" TASK(a, 1) "</loop></program>", "whole number"},
        {"<program><choice>" TASK(a, 1) "</choice></program>", "needs a probability"},
        {"<program><task id='a' mean='1' probability='1'/></program>", "only a member"},
        {"<program><choice><task id='a' mean='1' probability='0.9'/></choice></program>",
         "add up to 0.9"},
        {"<program><task id='a' mean='1' on='P'/></program>", "unknown attribute 'on'"},
        {"<program>" TASK(a, 1) TASK(a, 1) "</program>", "already given"},
        {"<arrivals rate='0'/><program>" TASK(a, 1) "</program>", "must be positive"},
        {"<arrivals rate='1' mode='serial'/><program>" TASK(a, 1) "</program>", "needs a machine"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][1], "simulate %s", model_with(cases[i][0]));
}

TEST(programs, a_graph_without_the_form_is_refused_with_the_reason)
{
    const char *path = model_with(
        "<machine><processor id='A'/><processor id='B'/><network kind='p2p' packet-time='1'/>"
        "</machine><graph><task id='a' mean='1' on='A'/><task id='b' mean='1' on='A'/>"
        "<task id='c' mean='1' on='B'/><edge from='a' to='b'/><edge from='b' to='c'/>"
        "<edge from='a' to='c' packets='1'/></graph>");
    CHECK_REFUSED(TN_EINPUT, "transfer from 'a' to 'c'", "solve %s --method reduction --no-check",
                  path);
    CHECK_REFUSED(TN_EINPUT, "share a link",
                  "solve %s --method reduction --no-check --network shared-bus", path);
    CHECK_REFUSED(TN_EINPUT, "shared resources",
                  "solve nets/six-tasks.xml --method convolution --no-check");
}
