/* Stopping, and what is said, where a sample may miss what matters. */
#include <math.h>
#include <stdlib.h>

#include "commands.h"

#define SLACK                                                                   \
    "<graph><task id='a' mean='10' distribution='deterministic'/><task id='b' " \
    "mean='1.5'/></graph>"

TEST(rare_events, a_sample_with_no_variance_does_not_end_the_run)
{
    const char *path = model_with(SLACK);
    for (int seed = 1; seed <= 6; seed++) {
        const tn_result *r = answer_to("simulate %s --engine native --seed %d", path, seed);
        CHECK_AGREES(r, "completion", 10 + 1.5 * exp(-10 / 1.5));
        CHECK(standard_error(r, "completion") < 5e-4);
    }
}

TEST(rare_events, constant_times_keep_an_interval_of_no_width)
{
    const tn_result *r = answer_to("simulate %s --distribution deterministic", model_with(SLACK));
    CHECK_EQUAL(standard_error(r, "completion"), 0);
    CHECK_EQUAL(number(r, "replications"), 1000);
}

/* It loses the race in all but one run in a million, and can never lengthen it. */
TEST(rare_events, a_slow_loser_costs_no_replications)
{
    const char *path = model_with("<program><race><task id='a' mean='1'/><task id='b' "
                                  "mean='1e6'/></race></program>");
    CHECK(number(answer_to("simulate %s --engine native", path), "replications") < 60000);
    CHECK(number(answer_to("simulate %s --engine native --until #done>0", path), "replications") <
          60000);
}

/* (1.96 x 1000 / 0.01)^2 is 3.8e10. */
TEST(rare_events, a_precision_out_of_reach_is_named_and_capped)
{
    const char *path =
        model_with("<graph distribution='lognormal' cv='1000'><task id='a' mean='1'/></graph>");
    CHECK_EQUAL(number(answer_to("simulate %s --engine native", path), "replications"), 5e5);
    CHECK_CONTAINS(test_warnings, "about 4e+10 replications, so this run will stop at 500000:");
}

/* At a rate of 1 in 1,000, two alarms in 100 runs have a chance of 0.5%. */
TEST(rare_events, validate_keeps_its_false_alarm_rate_on_nearly_constant_times)
{
    const char *path = model_with(SLACK);
    double alarms = 0;
    for (int seed = 1; seed <= 100; seed++)
        alarms += 1 - number(answer_to("validate %s --engine native --method convolution "
                                       "--replications 1000 --seed %d",
                                       path, seed),
                             "agree");
    CHECK(alarms <= 1);
}

TEST(rare_events, the_chance_of_missing_a_deadline_is_printed_as_such)
{
    const tn_result *r =
        answer_to("solve %s --deadline 25.3", model_with("<graph><task id='a' mean='1'/></graph>"));
    CHECK_NEAR(number(r, "completion/deadline/missed/probability"), exp(-25.3), 2e-12);
    char *text = printed(r, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "1 - 1e-11");
    CHECK_CONTAINS(text, "1.03e-11");
    free(text);
}

TEST(rare_events, a_run_that_has_hardly_begun_gives_no_throughput)
{
    const tn_result *r = answer_to(
        "simulate %s", model_with("<machine><resource id='A' kind='delay'/><resource id='B' "
                                  "kind='sharing'/></machine><chains><chain id='c' "
                                  "population='1e9' demand='30 1'/></chains>"));
    CHECK(isnan(number(r, "measures/throughput/mean")) &&
          isnan(number(r, "measures/response/mean")));
    CHECK_CONTAINS(test_warnings, "not settled");
}

/* Once in a million it stops at the start; otherwise it runs for ever. */
TEST(rare_events, a_long_run_warns_of_an_end_that_it_did_not_reach)
{
    const char *path = scratch_file(
        "ends.PNPRO",
        "<project name='p' version='121'><gspn name='n'><nodes><place name='start' marking='1'/>"
        "<place name='on'/><transition name='go' type='EXP' delay='1'/><transition name='quit' "
        "type='EXP' delay='1e-6'/><transition name='work' type='EXP' delay='1'/></nodes><edges>"
        "<arc kind='INPUT' tail='start' head='go'/><arc kind='OUTPUT' tail='go' head='on'/>"
        "<arc kind='INPUT' tail='start' head='quit'/><arc kind='INPUT' tail='on' head='work'/>"
        "<arc kind='OUTPUT' tail='work' head='on'/></edges></gspn></project>");
    CHECK_EQUAL(number(answer_to("simulate %s", path), "long_run/other_ends"), 1);
    CHECK_CONTAINS(test_warnings, "one of several classes");
}
