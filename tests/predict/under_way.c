/* Jobs under way, in a world whose tasks all but repeat their times. */
#include <math.h>
#include <stdlib.h>

#include "commands.h"
#include "model/model.h"
#include "predict/world.h"

#define REST "remaining/quantiles/0.5"

/* Twelve tasks of 100 on two cores, then one of 10. */
static const world plain = {.width = 12, .cores = 2, .time = 100, .task_sd = 0.01};

static const tn_result *forecast_from(const char *rows, const char *more)
{
    for (unsigned number = 0; number < 8; number++)
        record_run(plain, number);
    char progress[256];
    snprintf(progress, sizeof progress, "%s", scratch_file("progress.csv", rows));
    const char *history = history_of(0, 8);
    return answer_to("predict %s%s --times history --replications 1000 --progress %s %s",
                     run_path(0), history, progress, more);
}

TEST(predict, one_task_that_stalled_is_no_slow_machine)
{
    const tn_result *r = forecast_from("fork_0,0,500\nfork_1,0,100\nfork_2,100,200\n"
                                       "fork_3,200,300\nfork_4,300,400\nfork_5,400,500\n",
                                       "");
    CHECK_NEAR(number(r, REST), 310, 5);
}

TEST(predict, a_single_slow_task_leaves_both_paces_open)
{
    const tn_result *r = forecast_from("fork_0,0,200\n", "");
    CHECK(number(r, "remaining/quantiles/0.05") < 610);
    CHECK(number(r, "remaining/quantiles/0.95") > 2 * 610);
}

TEST(predict, tasks_that_are_still_running_show_a_slow_machine)
{
    const tn_result *r = forecast_from("fork_0,0,\nfork_1,0,\n", "--now 180");
    CHECK_NEAR(number(r, "runtime/pace"), 1.8, 0.02);
    CHECK(!has_caveat(r, "twice its usual time"));
}

TEST(predict, tasks_that_were_up_to_date_are_no_fast_machine)
{
    const tn_result *r =
        forecast_from("fork_0,0,0\nfork_1,0,0\nfork_2,0,0\nfork_3,0,0\nfork_4,0,0\n"
                      "fork_5,0,0\nfork_6,0,100\nfork_7,0,100\n",
                      "");
    CHECK_NEAR(number(r, REST), 210, 4);
}

TEST(predict, a_fast_processor_is_not_counted_twice)
{
    const tn_result *r =
        forecast_from("fork_0,0,50\nfork_1,50,100\nfork_2,100,150\n", "--speeds 2");
    CHECK_NEAR(number(r, REST), 910 / 2.0, 8);
}

TEST(predict, a_task_far_past_its_time_is_named_and_not_about_to_end)
{
    char rows[512];
    int length = snprintf(rows, sizeof rows, "fork_0,0,\n");
    for (int task = 1; task < 12; task++)
        length += snprintf(rows + length, sizeof rows - (size_t)length, "fork_%d,%d,%d\n", task,
                           100 * (task - 1), 100 * task);
    const tn_result *r = forecast_from(rows, "--deadline 2000");
    CHECK(has_caveat(r, "Task 'fork_0' has run for over twice its usual time"));
    /* After 11 times its mean, as long again is no surprise. */
    CHECK(number(r, "remaining/quantiles/0.95") > 1100);
    char *text = printed(r, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "done by 33.3 min after its start");
    free(text);
}

TEST(predict, a_time_without_progress_is_explained)
{
    record_run(plain, 0);
    CHECK(has_caveat(answer_to("predict %s --now 50", run_path(0)), "No task has begun"));
    CHECK(!has_caveat(forecast_from("fork_0,0,\n", "--now 50"), "No task has begun"));
}

TEST(predict, the_present_run_is_no_part_of_its_history)
{
    const char *job = "nets/records/snakemake-running.log";
    const tn_result *r =
        answer_to("predict %s --history nets/records/snakemake.log --history %s", job, job);
    CHECK_EQUAL(number(r, "runtime/runs"), 1);
    char *text = printed(answer_to("predict %s --history %s", job, job), TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "with no history");
    free(text);
}

/* One task took 10, and one has taken 50 so far: the third gets their mean. */
TEST(predict, without_a_history_long_tasks_count_before_they_end)
{
    const char *job =
        scratch_file("job.csv", "task,kind,after,start,finish\na,k,,0,10\nb,k,,0,\nc,k,b,,\n");
    answer_to("predict %s --now 50 --output %s", job, scratch_path("fitted.xml"));
    tn_model *fitted;
    REQUIRE_OK(tn_model_read(scratch_path("fitted.xml"), NULL, &fitted, &test_error));
    CHECK_NEAR(tn_task_work(fitted, 2), 30, 1e-9);
    tn_model_destroy(fitted);
}
