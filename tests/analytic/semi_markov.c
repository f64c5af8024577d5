/* General times that never run beside another, against renewal theory. */
#include <math.h>
#include <stdio.h>

#include "commands.h"

#define OURS(body) "<toolspecific tool='tasknet' version='1'>" body "</toolspecific>"
#define STEP(id, timing, from, to)                                                            \
    "<transition id='" id "'>" OURS(timing) "</transition><arc source='" from "' target='" id \
                                            "'/><arc source='" id "' target='" to "'/>"

/* A job works for the given time. A check of mean 1 then passes it, with chance 1/4, or sends it
 * back. After a rest of 10 comes the next job. */
static const char *rework(const char *work, int jobs)
{
    /* clang-format off */
    static const char form[] = "<pnml><net><place id='a'>" OURS("<tokens initial='%d'/>") "</place>"
        "<place id='b'/><place id='c'/>"
        STEP("work", "<timed %s/>", "a", "b")
        STEP("pass", "<timed rate='0.25'/>", "b", "c")
        STEP("fail", "<timed rate='0.75'/>", "b", "a")
        STEP("rest", "<timed distribution='deterministic' mean='10'/>", "c", "a")
        OURS("<sample id='s' values='1 1 7'/>") "</net></pnml>";
    /* clang-format on */
    char text[2048];
    snprintf(text, sizeof text, form, jobs, work);
    return scratch_file("rework", text);
}

/* The rounds are geometric, with mean 4 and variance 12. */
TEST(semi_markov, a_random_sum_has_its_moments)
{
    double hazard = exp(-0.5) / sqrt(2 * M_PI) / (erfc(-M_SQRT1_2) / 2); /* of a normal at -1 */
    const struct {
        const char *work;
        double mean, variance;
    } cases[] = {
        {"distribution='deterministic' mean='6' rate='2'", 3, 0},
        {"distribution='lognormal' mean='3' cv='2'", 3, 36},
        {"distribution='erlang' mean='3' cv='0.5'", 3, 2.25},
        {"distribution='triangular' min='0' mode='0' max='6'", 2, 2},
        {"sample='s'", 3, 8},
        {"distribution='normal' mean='1' cv='1'", 1 + hazard, 1 - hazard - hazard * hazard},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *net = rework(cases[i].work, 1);
        double round = cases[i].mean + 1;
        const tn_result *result = answer_to("solve %s --until #c>0", net);
        CHECK_NEAR(number(result, "completion/mean"), 4 * round, 1e-11);
        CHECK_NEAR(number(result, "completion/sd"),
                   sqrt(4 * (cases[i].variance + 1) + 12 * round * round), 1e-11);
        CHECK(!member(result, "completion/quantiles/0"));
        result = answer_to("solve %s", net);
        CHECK_NEAR(number(result, "measures/tokens.c/mean"), 10 / (10 + 4 * round), 1e-12);
        CHECK_NEAR(number(result, "measures/throughput.work/mean"), 4 / (10 + 4 * round), 1e-12);
    }
}

TEST(semi_markov, constant_times_have_no_spread)
{
    const tn_result *result =
        answer_to("solve %s --until #b>0", rework("distribution='deterministic' mean='0.7'", 2));
    CHECK_NEAR(number(result, "completion/mean"), 0.7, 1e-15);
    CHECK_EQUAL(number(result, "completion/sd"), 0);
}

TEST(semi_markov, simulation_agrees)
{
    static const char *const questions[] = {"--until #c>0 --replications 5000", "--events 50000"};
    for (size_t i = 0; i < 2; i++)
        CHECK(tn_result_number(member(answer_to("validate %s %s",
                                                rework("distribution='gamma' mean='3' cv='0.7'", 1),
                                                questions[i]),
                                      "agree")) == 1);
}

TEST(semi_markov, what_the_means_do_not_settle_is_refused)
{
    static const char constant[] = "distribution='deterministic'";
    CHECK_REFUSED(TN_EINPUT, "'work' is deterministic, and runs beside another", "solve %s",
                  rework(constant, 2));
    CHECK_REFUSED(TN_EINPUT, "'work' is deterministic", "solve %s --time 3", rework(constant, 1));
    CHECK_REFUSED(TN_EINPUT, "'work' is deterministic", "solve %s --max-states 2",
                  rework(constant, 1));
    CHECK_REFUSED(TN_EINPUT, "'work' is uniform", "solve %s",
                  rework("distribution='uniform' cv='0.1' elapsed='0.5'", 1));
}
