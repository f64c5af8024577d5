#include <stdlib.h>

#include "commands.h"

#define TWO_TASKS \
    "<parameter name='t' value='1'/><graph><task id='a' mean='t'/><task id='b' mean='t'/></graph>"

TEST(sweep, it_covers_the_grid_in_order)
{
    const tn_result *r =
        answer_to("sweep %s --vary processors=1,2 --vary t=0.1:0.3:0.1 --method markov",
                  model_with(TWO_TASKS));
    REQUIRE(tn_result_count(member(r, "points")) == 6);
    CHECK_EQUAL(number(r, "points/2/values/t"), 0.3);
    CHECK_NEAR(number(r, "points/2/completion/mean"), 2 * 0.3, 1e-12);
    CHECK_NEAR(number(r, "points/4/completion/mean"), 1.5 * 0.2, 1e-12);
    char *csv = printed(r, TN_FORMAT_CSV);
    CHECK_CONTAINS(csv, "processors,t,completion,low.completion,high.completion,");
    CHECK_CONTAINS(csv, "\n2,0.2,0.3");
    free(csv);
}

TEST(sweep, a_deadline_gets_a_column)
{
    const tn_result *r =
        answer_to("sweep %s --vary t=1,2 --deadline 2 --method markov", model_with(TWO_TASKS));
    char *text = printed(r, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "deadline_met");
    CHECK_CONTAINS(text, "0.747645"); /* (1 - exp(-2 / t))^2 */
    CHECK_CONTAINS(text, "0.399576");
    free(text);
}

TEST(sweep, points_meet_the_same_luck)
{
    const tn_result *r =
        answer_to("sweep %s --vary t=1,3 --replications 50", model_with(TWO_TASKS));
    CHECK_NEAR(number(r, "points/1/completion/mean"), 3 * number(r, "points/0/completion/mean"),
               1e-9);
}

TEST(sweep, bandwidths_have_units_and_a_parameter_hides_an_option)
{
    const char *path =
        model_with("<parameter name='processors' value='1'/><graph><task id='a' mean='processors'/>"
                   "<task id='b' mean='0'/><edge from='a' to='b' packets='2000'/></graph>");
    const tn_result *r = answer_to(
        "sweep %s --vary bandwidth=1kB/s,8kbps --vary processors=5 --method markov", path);
    CHECK_EQUAL(number(r, "points/1/values/bandwidth"), 1000);
    CHECK_NEAR(number(r, "points/1/completion/mean"), 5 + 2, 1e-12);
}

TEST(sweep, mistakes_are_named)
{
    const char *path = model_with(TWO_TASKS);
    CHECK_REFUSED(TN_EINPUT, "needs --vary", "sweep %s", path);
    CHECK_REFUSED(TN_EINPUT, "no parameter 'u'", "sweep %s --vary u=1,2", path);
    CHECK_REFUSED(TN_EINPUT, "the step must lead", "sweep %s --vary t=1:2:-1", path);
    CHECK_REFUSED(TN_EINPUT, "t=-1: ", "sweep %s --vary t=1,-1 --method markov", path);
}

/* One exponential task of mean 1 / k ends by time 2 with probability 1 - exp(-2 k). */
TEST(sweep, chosen_times_are_columns)
{
    const char *model =
        model_with("<parameter name='k' value='1'/><graph><task id='a' mean='1/k'/></graph>");
    char *csv =
        printed(answer_to("sweep %s --vary k=0.5,1 --method markov --at 2", model), TN_FORMAT_CSV);
    CHECK_CONTAINS(csv, ",cdf.2,low.cdf.2,high.cdf.2,note\n");
    CHECK_CONTAINS(csv, ",0.6321205588");
    CHECK_CONTAINS(csv, ",0.8646647167");
    free(csv);
}
