/* What each command says of a job that may fail or is under way, and further quantiles. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "commands.h"

#define QUICK "--engine native --replications 4000"

/* It succeeds with probability 3/4 x 7/8. */
static const char *risky_job(void)
{
    return model_with("<machine><processor id='n' cores='16'/></machine><graph>"
                      "<task id='a' mean='1' fail='0.5' retries='1' cores='2'/>"
                      "<task id='b' mean='1' fail='0.125' retries='0'/></graph>");
}

/* At 10, an exponential time of mean 2 is left: b's, on the processor that it is running on. */
static const char *job_under_way(void)
{
    static char words[1024];
    const char *model =
        model_with("<machine><processor id='slow'/><processor id='fast' speed='9'/></machine>"
                   "<graph><task id='a' mean='5' on='fast'/><task id='b' mean='2' on='fast'/>"
                   "<edge from='a' to='b'/></graph>");
    const char *progress =
        scratch_file("progress.csv", "task,start,finish,processor\na,1,4,fast\nb,6,,slow\n");
    snprintf(words, sizeof words, "%s --progress %s --now 10", model, progress);
    return words;
}

static void check_printed(const tn_result *result, tn_format format, const char *part)
{
    char *text = printed(result, format);
    CHECK_CONTAINS(text, part);
    free(text);
}

static const struct {
    const char *name;
    const char *options;
    const char *completion;
    const char *remaining;
} commands[] = {
    {"simulate", QUICK, "completion", "remaining"},
    {"solve", "", "completion", "remaining"},
    {"compare", QUICK " --heuristics heft,online", "results/1/completion", "results/1/remaining"},
    {"optimize", QUICK " --budget 20", "after", "remaining/after"},
    {"validate", QUICK, "simulation/completion", "simulation/remaining"},
    {"validate", QUICK, "methods/0/completion", "methods/0/remaining"},
    {"sweep", QUICK " --vary dispatch=priority", "points/0/completion", "points/0/remaining"}};

static const tn_result *answer_of(size_t command, const char *model, const char *more)
{
    return answer_to("%s %s %s %s", commands[command].name, model, commands[command].options, more);
}

static bool is_validate(size_t command)
{
    return strcmp(commands[command].name, "validate") == 0;
}

TEST(runtime_results, the_chance_of_success_is_exact)
{
    for (size_t i = 0; i < TN_LENGTH(commands); i++) {
        const tn_result *r = answer_of(i, risky_job(), "");
        const tn_result *completion = member(r, commands[i].completion);
        CHECK_EQUAL(number(completion, "reached/probability"), 0.65625);
        if (member(completion, "ci"))
            CHECK(number(completion, "reached/ci/0") == 0.65625 &&
                  number(completion, "reached/ci/1") == 0.65625);
        CHECK(!member(r, commands[i].remaining));
        check_printed(r, TN_FORMAT_TEXT, "are given success");
        if (!is_validate(i))
            check_printed(r, TN_FORMAT_CSV, ",0.65625");
    }
}

TEST(runtime_results, what_remains_counts_from_now)
{
    for (size_t i = 0; i < TN_LENGTH(commands); i++) {
        const tn_result *r = answer_of(i, job_under_way(), "--deadline 12");
        const tn_result *remaining = member(r, commands[i].remaining);
        CHECK_NEAR(number(remaining, "mean"), 2, 0.13);
        CHECK_NEAR(number(member(r, commands[i].completion), "mean"),
                   10 + number(remaining, "mean"), 1e-12);
        CHECK_NEAR(number(remaining, "quantiles/0.5"), 2 * M_LN2, 0.13);
        CHECK_EQUAL(number(remaining, "deadline/time"), 2);
        CHECK_NEAR(number(remaining, "deadline/probability"), 1 - exp(-1), 0.03);
        CHECK_NEAR(number(remaining, "cdf/0/0"), 0, 0.01);
        CHECK_EQUAL(number(member(r, "points") ? member(r, "points/0") : r, "now"), 10);
        check_printed(r, TN_FORMAT_TEXT, "now");
        if (!is_validate(i))
            check_printed(r, TN_FORMAT_CSV, "remaining");
    }
}

TEST(runtime_results, measures_and_tasks_are_of_the_job_as_it_stands)
{
    static const char *const runs[][2] = {{"solve", "--details"},
                                          {"simulate", QUICK " --details"},
                                          {"simulate", QUICK " --heuristic online"}};
    for (size_t i = 0; i < TN_LENGTH(runs); i++) {
        const tn_result *r = answer_to("%s %s %s --measure waiting=P{#done==0}", runs[i][0],
                                       job_under_way(), runs[i][1]);
        CHECK_NEAR(number(r, "measures/utilization.slow/mean"), 1, 1e-9);
        CHECK_NEAR(number(r, "measures/waiting/mean"), 1, 1e-9);
        CHECK(!member(r, "measures/speedup"));
        if (!member(r, "tasks/0"))
            continue;
        CHECK_TEXT(text_of(r, "tasks/1/processor"), "slow");
        CHECK(number(r, "tasks/0/start") == 1 && number(r, "tasks/0/finish") == 4);
        CHECK_EQUAL(number(r, "tasks/1/start"), 6);
    }
    const tn_result *plan = answer_to("schedule %s", job_under_way());
    CHECK_TEXT(text_of(plan, "tasks/1/processor"), "slow");
    CHECK_NEAR(number(plan, "remaining"), 2, 1e-12);
    CHECK_REFUSED(TN_EINPUT, "--time 9 has passed", "simulate %s --time 9", job_under_way());
}

TEST(runtime_results, nothing_remains_of_a_job_that_is_over)
{
    const char *model = model_with("<graph><task id='a' mean='5'/></graph>");
    const char *progress = scratch_file("progress.csv", "task,start,finish\na,1,4\n");
    for (size_t i = 0; i < 2; i++) {
        const tn_result *r = answer_to("%s %s --progress %s --now 7 %s", commands[i].name, model,
                                       progress, commands[i].options);
        CHECK(number(r, "completion/mean") == 4 && number(r, "completion/quantiles/0.5") == 4);
        CHECK(number(r, "remaining/mean") == 0 && number(r, "remaining/quantiles/0.99") == 0);
    }
}

TEST(runtime_results, the_speedup_counts_retries_as_work)
{
    const char *path = model_with("<graph><task id='a' mean='3' fail='0.25'/></graph>");
    CHECK_NEAR(number(answer_to("solve %s", path), "measures/speedup/mean"), 1, 1e-12);
    CHECK_NEAR(
        number(answer_to("solve %s --method reduction --no-check", path), "measures/speedup/mean"),
        1, 1e-12);
}

TEST(runtime_results, further_quantiles_stand_in_order_among_the_usual)
{
    for (size_t i = 0; i < TN_LENGTH(commands); i++) {
        const tn_result *r = answer_of(i, job_under_way(), "--quantiles 0.999,0.8,0.5,0.8");
        const tn_result *quantiles = member(member(r, commands[i].completion), "quantiles");
        CHECK_EQUAL(tn_result_count(quantiles), 9);
        CHECK_TEXT(tn_result_key(tn_result_at(quantiles, 4)), "0.8");
        CHECK_NEAR(number(quantiles, "0.8"), 10 - 2 * log(0.2), 0.26);
        if (is_validate(i))
            continue;
        check_printed(r, TN_FORMAT_TEXT, "0.999");
        check_printed(r, TN_FORMAT_CSV, "quantile.0.999");
    }
    const tn_result *r =
        answer_to("simulate nets/priority-tasks.xml --engine native --events 20000 "
                  "--quantiles 0.8");
    check_printed(r, TN_FORMAT_TEXT, "quantile 0.8 of response.");
    CHECK_REFUSED(TN_EINPUT, "item 2: expected a level", "solve %s --quantiles 0.5,1", risky_job());
    CHECK_REFUSED(TN_EINPUT, "--quantiles", "solve nets/mm1k.pnml --quantiles 0.5");
}

TEST(runtime_results, the_model_is_described_with_its_cores_and_features)
{
    const tn_result *r = answer_to("info %s", risky_job());
    CHECK_EQUAL(number(r, "model/cores"), 16);
    check_printed(r, TN_FORMAT_TEXT, "2 tasks on 1 processor of 16 cores,");
    check_printed(r, TN_FORMAT_TEXT, "features: several-cores, retries, retry-limits\n");
    check_printed(r, TN_FORMAT_CSV, "model.features,several-cores retries retry-limits\n");
    check_printed(answer_to("schedule %s", risky_job()), TN_FORMAT_CSV, "priority,cores\n");
}
