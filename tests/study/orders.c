/* The commands that plan, on pools and from a job under way. Each answer is worked out by hand. */
#include <stdlib.h>
#include <string.h>

#include "commands.h"

#define CONSTANT " --distribution deterministic --replications 2 --engine native"

/* On two cores, the long task first takes 2, and last takes 3. */
#define LONG_LAST(attributes)                                       \
    "<graph " attributes "><task id='long' mean='2' priority='1'/>" \
    "<task id='a' mean='1' priority='3'/><task id='b' mean='1' priority='2'/></graph>"

/* The same, for two licences and no processors. */
static const char only_pools[] =
    "<machine><pool id='licence' size='2'/></machine><graph distribution='deterministic'>"
    "<task id='a' mean='1' uses='licence:1'/><task id='b' mean='1' uses='licence:1'/>"
    "<task id='long' mean='2' uses='licence:1'/></graph>";

static const tn_result *entry_of(const tn_result *comparison, const char *heuristic)
{
    const tn_result *results = member(comparison, "results");
    for (size_t i = 0; i < tn_result_count(results); i++)
        if (strcmp(text_of(tn_result_at(results, i), "heuristic"), heuristic) == 0)
            return tn_result_at(results, i);
    return NULL;
}

static double planned(const char *path, const char *options)
{
    return number(answer_to("schedule %s %s", path, options), "makespan");
}

TEST(orders, the_files_priorities_need_no_placements_on_one_processor)
{
    const char *path = model_with(LONG_LAST(""));
    CHECK_EQUAL(planned(path, "--cores 2 --heuristic file"), 3);
    CHECK_TEXT(text_of(answer_to("schedule %s --cores 2", path), "heuristic"), "heft");
    CHECK_REFUSED(TN_EINPUT, "on no processor", "schedule %s --processors 2 --heuristic file",
                  path);
}

TEST(orders, compare_has_the_models_own_order_and_marks_equal_ones)
{
    const tn_result *r = answer_to("compare %s --cores 2" CONSTANT, model_with(LONG_LAST("")));
    REQUIRE(entry_of(r, "file"));
    CHECK_EQUAL(number(entry_of(r, "file"), "gap/mean"), 1);
    CHECK_TEXT(text_of(entry_of(r, "heft"), "same_as"), "ltf");
    CHECK(!text_of(entry_of(r, "file"), "same_as"));
    char *text = printed(r, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "heft = ltf");
    free(text);

    r = answer_to("compare %s --processors 2" CONSTANT, model_with(LONG_LAST("")));
    CHECK(!entry_of(r, "file") && !text_of(entry_of(r, "sheft"), "same_as"));
}

TEST(orders, a_machine_of_pools_alone_has_an_order_to_plan)
{
    const char *path = model_with(only_pools);
    CHECK_EQUAL(planned(path, "--heuristic file"), 3);
    CHECK_EQUAL(planned(path, "--heuristic heft"), 2);
    CHECK_EQUAL(planned(path, "--heuristic max-min"), 2);
    CHECK_EQUAL(planned(path, "--heuristic min-min"), 3);
    const tn_result *r = answer_to("compare %s" CONSTANT, path);
    CHECK_EQUAL(number(r, "results/0/completion/mean"), 2);
    CHECK(!entry_of(r, "online") && !*test_warnings);
    CHECK_EQUAL(number(answer_to("optimize %s --heuristic file" CONSTANT, path), "after/mean"), 2);
    CHECK_REFUSED(TN_EINPUT, "needs processors", "simulate %s --heuristic online", path);
}

TEST(orders, first_come_is_kept)
{
    const char *path = model_with(LONG_LAST("dispatch='first-come'"));
    CHECK_TEXT(text_of(answer_to("schedule %s --cores 2", path), "model/dispatch"), "first-come");
    const tn_result *r = answer_to("optimize %s --cores 2 --heuristic file" CONSTANT, path);
    CHECK_TEXT(text_of(r, "dispatch"), "first-come");
    CHECK_EQUAL(number(r, "gain/mean"), 1);
    answer_to("compare %s --cores 2" CONSTANT, path);
    CHECK_CONTAINS(test_warnings, "become ready together");
}

/* Each job has two tasks for one core, of which x comes first in the file and has the larger mean.
 * The path through y is the longer one only with what a runtime adds. */
TEST(orders, ranks_count_retries_lags_and_launches)
{
    static const char *const models[] = {
        "<graph><task id='x' mean='3'/><task id='y' mean='2' fail='0.5'/></graph>",
        "<graph><task id='x' mean='3'/><task id='y' mean='1'/><task id='z' mean='1'/>"
        "<edge from='y' to='z' lag='2'/></graph>",
        "<machine><runtime per-byte='1'/></machine>"
        "<graph><task id='x' mean='3'/><task id='y' mean='2' bytes='2'/></graph>"};
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        const tn_result *r = answer_to("schedule %s --cores 1", model_with(models[i]));
        CHECK(number(r, "tasks/1/priority") > number(r, "tasks/0/priority"));
    }
}

/* At the time 4, `busy` has 6 left on the fast processor. There `next` would end at 11, and on the
 * slow one at 8. `done` was long, but is over. */
TEST(orders, the_rest_of_a_job_is_planned_anew)
{
    const char *path = model_with(
        "<machine><processor id='fast' speed='4'/><processor id='slow'/></machine>"
        "<graph distribution='deterministic'><task id='done' mean='99' on='slow'/>"
        "<task id='busy' mean='40' on='fast'/><task id='next' mean='4' on='fast'/></graph>");
    const char *progress = scratch_file("progress.csv", "task,start,finish\ndone,0,4\nbusy,0,\n");
    const tn_result *r = answer_to("schedule %s --progress %s --heuristic heft", path, progress);
    CHECK_NEAR(number(r, "makespan"), 10, 1e-9);
    CHECK_TEXT(text_of(r, "tasks/0/processor"), "slow");
    CHECK_TEXT(text_of(r, "tasks/2/processor"), "slow");
    r = answer_to("optimize %s --progress %s --heuristic file" CONSTANT, path, progress);
    CHECK_NEAR(number(r, "before/mean"), 11, 1e-9);
    CHECK_NEAR(number(r, "after/mean"), 10, 1e-9);
}
