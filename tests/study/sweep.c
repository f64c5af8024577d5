#include <stdlib.h>
#include <string.h>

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
    CHECK_CONTAINS(csv, ",note,cdf.2,low.cdf.2,high.cdf.2\n");
    CHECK_CONTAINS(csv, ",0.6321205588");
    CHECK_CONTAINS(csv, ",0.8646647167");
    free(csv);
}

/* With so many cores nobody waits, so the responses are the constant services. */
TEST(sweep, each_type_of_task_has_its_chosen_times)
{
    const char *model = model_with("<types distribution='deterministic'>"
                                   "<type id='A' mean='1' buffer='1' arrival-rate='0.1'/>"
                                   "<type id='5' mean='2' buffer='1' arrival-rate='0.1'/></types>");
    char *csv = printed(
        answer_to("sweep %s --vary processors=12 --engine native --events 4000 --at 1.5", model),
        TN_FORMAT_CSV);
    CHECK_CONTAINS(csv, ",note,cdf.1.5.response.A,low.cdf.1.5.response.A,high.cdf.1.5.response.A,"
                        "cdf.1.5.response.5,");
    double chances[2];
    const char *cell = strchr(csv, '\0');
    for (int back = 1; back <= 6; back++) {
        cell = memrchr(csv, ',', (size_t)(cell - csv));
        REQUIRE(cell);
        if (back % 3 == 0)
            chances[2 - back / 3] = strtod(cell + 1, NULL);
    }
    CHECK(chances[0] == 1 && chances[1] == 0);
    free(csv);
}
