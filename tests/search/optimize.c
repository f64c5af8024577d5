/* The command, on models whose best allocation is known. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "commands.h"

#define NATIVE " --engine native"
#define PAIR "<machine><processor id='A'/><processor id='B'/></machine>"

/* On A the task takes 1 on average, and on B 1.2 for certain. */
static const char *quick_or_sure(const char *on)
{
    char text[512];
    snprintf(text, sizeof text,
             PAIR
             "<graph><task id='t' mean='1 1.2' distribution='gamma' cv='1 0' on='%s'/></graph>",
             on);
    return model_with(text);
}

TEST(search_optimize, each_objective_has_its_own_best)
{
    const char *from_file = " --heuristic file --replications 20000" NATIVE;
    const tn_result *r = answer_to("optimize %s%s", quick_or_sure("B"), from_file);
    CHECK_TEXT(text_of(r, "tasks/0/processor"), "A");
    CHECK_AGREES(r, "gain", 0.2);

    r = answer_to("optimize %s --objective p95%s", quick_or_sure("A"), from_file);
    CHECK_TEXT(text_of(r, "tasks/0/processor"), "B");
    CHECK_AGREES(r, "gain", log(20) - 1.2);

    r = answer_to("optimize %s --objective deadline --deadline 1.5%s", quick_or_sure("A"),
                  from_file);
    CHECK_AGREES(r, "gain", exp(-1.5));
    CHECK_EQUAL(number(r, "after/deadline/probability"), 1);

    r = answer_to("optimize %s --objective deadline --deadline 1%s", quick_or_sure("B"), from_file);
    CHECK_AGREES(r, "gain", 1 - exp(-1));
}

/* Both quantiles are those of one exponential draw, scaled by 2 and by 1. */
TEST(search_optimize, a_quantiles_gain_is_paired)
{
    const char *path = model_with(PAIR "<graph><task id='t' mean='2 1' on='A'/></graph>");
    const tn_result *r = answer_to("optimize %s --heuristic file --objective p90" NATIVE, path);
    CHECK_AGREES(r, "gain", log(10));
    CHECK_NEAR(standard_error(r, "gain"), standard_error(r, "objective/after"), 1e-9);
}

/* Graham's worst case for longest first on m processors takes 4m - 1, where 3m is possible. */
TEST(search_optimize, constant_times_reach_the_optimum_and_stop_there)
{
    const char *path = model_with(
        "<graph distribution='deterministic'><task id='a' mean='7'/><task id='b' mean='7'/>"
        "<task id='c' mean='6'/><task id='d' mean='6'/><task id='e' mean='5'/><task id='f' "
        "mean='5'/>"
        "<task id='g' mean='4'/><task id='h' mean='4'/><task id='i' mean='4'/></graph>");
    const tn_result *r = answer_to("optimize %s --processors 4 --heuristic heft" NATIVE, path);
    CHECK_EQUAL(number(r, "before/mean"), 15);
    CHECK_EQUAL(number(r, "after/mean"), 12);
    CHECK(number(r, "evaluations") < number(r, "budget") / 2);
}

TEST(search_optimize, the_written_model_gives_the_same_samples)
{
    static const char *const settings[] = {"",
                                           "--dispatch in-order",
                                           "--dispatch priority",
                                           "--network bus",
                                           "--network shared-bus",
                                           "--dispatch time-shared"};
    for (size_t i = 0; i < TN_LENGTH(settings); i++) {
        const char *path = scratch_path("best.xml");
        const tn_result *r = answer_to("optimize nets/random-13.xml --heuristic file --budget 5000 "
                                       "--replications 500 --output %s %s" NATIVE,
                                       path, settings[i]);
        const tn_result *again = answer_to("simulate %s --replications 500" NATIVE, path);
        CHECK(number(r, "gain/ci/0") > 0);
        CHECK(number(r, "evaluations") <= 5000);
        CHECK_NEAR(number(r, "gain/mean"), number(r, "before/mean") - number(r, "after/mean"),
                   1e-9);
        CHECK_EQUAL(number(again, "completion/mean"), number(r, "after/mean"));
        CHECK_TEXT(text_of(again, "model/dispatch"), text_of(r, "dispatch"));
        if (strstr(settings[i], "dispatch"))
            CHECK_CONTAINS(settings[i], text_of(r, "dispatch"));
    }
}

TEST(search_optimize, jobs_and_vectors_change_no_byte)
{
    const char *command = "optimize nets/random-13.xml --heuristic ltf --budget 20000 "
                          "--objective p90 --dispatch priority" NATIVE;
    char *one = printed(answer_to("%s --jobs 1 --vectors portable", command), TN_FORMAT_JSON);
    char *many = printed(answer_to("%s --jobs 3", command), TN_FORMAT_JSON);
    CHECK_TEXT(many, one);
    free(one);
    free(many);
}

/* The move from B to A gains 0.2 on average, but loses in 30% of replications. */
TEST(search_optimize, a_loss_in_the_report_brings_back_the_start)
{
    int kept = 0;
    for (int seed = 1; seed <= 12; seed++) {
        const tn_result *r =
            answer_to("optimize %s --heuristic file --replications 2 --seed %d" NATIVE,
                      quick_or_sure("B"), seed);
        bool changed = number(r, "changed") != 0;
        CHECK(number(r, "after/mean") <= number(r, "before/mean"));
        CHECK_TEXT(text_of(r, "tasks/0/processor"), changed ? "A" : "B");
        kept += !changed;
    }
    CHECK(kept > 0 && kept < 12);
}

TEST(search_optimize, starts_from_the_best_heuristic_and_reports_on_simgrid)
{
    const tn_result *r = answer_to("optimize %s --budget 1 --replications 50", quick_or_sure("B"));
    CHECK_TEXT(text_of(r, "engine"), "simgrid");
    CHECK_TEXT(text_of(r, "tasks/0/processor"), "A");
    CHECK_EQUAL(number(r, "changed"), false);
    char *text = printed(r, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "the start is kept");
    free(text);
}

TEST(search_optimize, a_platform_is_judged_by_simgrid)
{
    const char *path = scratch_path("best.xml");
    const tn_result *r =
        answer_to("optimize nets/sky-survey.json --platform nets/platforms/two-sites.xml "
                  "--heuristic round-robin --distribution deterministic --budget 3000 "
                  "--replications 2 --output %s",
                  path);
    CHECK(number(r, "gain/mean") > 0);
    CHECK_NEAR(number(answer_to("simulate %s --replications 2", path), "completion/mean"),
               number(r, "after/mean"), 1e-6);
}

TEST(search_optimize, refuses_what_it_cannot_do)
{
    const char *path = model_with("<graph><task id='t' mean='1'/></graph>");
    CHECK_REFUSED(TN_EINPUT, "no machine", "optimize %s", path);
    CHECK_REFUSED(TN_EINPUT, "needs --deadline", "optimize %s --processors 2 --objective deadline",
                  path);
    CHECK_REFUSED(TN_EINPUT, "percentile", "optimize %s --objective p100", path);
    path = model_with(PAIR "<arrivals rate='0.1'/><graph><task id='t' mean='1'/></graph>");
    CHECK_REFUSED(TN_EINPUT, "one job", "optimize %s", path);
}
