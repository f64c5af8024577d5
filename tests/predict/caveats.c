/* What a forecast says of its own weak points, and where there is none to give. */
#include <math.h>

#include "commands.h"
#include "predict/world.h"

#define MEDIAN "completion/quantiles/0.5"
#define HEADER "task,after,start,finish\n"

static const world plain = {.width = 6, .cores = 1, .time = 100, .task_sd = 0.1};

static void record_runs(world w, unsigned count)
{
    for (unsigned number = 0; number < count; number++)
        record_run(w, number);
}

TEST(predict, a_job_that_takes_no_time_is_refused)
{
    CHECK_REFUSED(TN_EINPUT, "no task takes any time", "predict %s",
                  scratch_file("job.csv", HEADER "a,,0,0\nb,a,5,5\n"));
}

TEST(predict, a_history_of_other_jobs_is_named)
{
    record_runs(plain, 2);
    const char *history = history_of(0, 2);
    const tn_result *r =
        answer_to("predict %s%s --cores 2", scratch_file("job.csv", "task,time\na,5\n"), history);
    CHECK(has_caveat(r, "no run has a task or a kind of this job"));
    CHECK(has_caveat(r, "more than 1 core,"));
    r = answer_to("predict %s%s", scratch_file("job.csv", "task,kind,time\na,fork,5\n"), history);
    CHECK(!has_caveat(r, "no run has a task or a kind of this job"));
}

TEST(predict, time_that_no_task_explains_is_named)
{
    const char *gap = scratch_file("job.csv", HEADER "a,,0,10\nb,a,30,40\n");
    CHECK(has_caveat(answer_to("predict %s", gap), "Much of the time is in no task"));
    const char *none = scratch_file("job.csv", HEADER "a,,0,10\nb,a,11,40\n");
    CHECK(!has_caveat(answer_to("predict %s", none), "Much of the time is in no task"));
}

TEST(predict, advice_keeps_to_the_median_however_poor_the_model)
{
    world w = plain;
    record_runs(w, 3);
    w.makespan = 1e5;
    record_run(w, 3);
    const char *history = history_of(0, 4);
    const tn_result *r = answer_to("predict %s%s", run_path(0), history);
    CHECK(has_caveat(r, "the forecast says little"));
    CHECK_NEAR(number(r, "advice/cores/0/median") / number(r, MEDIAN), 1, 1e-12);
    CHECK(number(r, "advice/kinds/0/saved") < 0.1 * number(r, MEDIAN));

    w.makespan = 1e90;
    record_run(w, 3);
    CHECK_REFUSED(TN_EINPUT, "too unlike", "predict %s%s", run_path(0), history);
}

TEST(predict, says_what_its_backtest_and_its_sample_cannot_show)
{
    record_runs(plain, 3);
    const char *history = history_of(0, 3);
    const tn_result *r = answer_to("predict %s%s --replications 2", run_path(0), history);
    CHECK(has_caveat(r, "The backtest knew each run's task times"));
    CHECK(has_caveat(r, "So few replications"));
    r = answer_to("predict %s%s --times history", run_path(0), history);
    CHECK(!has_caveat(r, "The backtest knew") && !has_caveat(r, "So few replications"));
}

/* True intervals miss in one of three runs with probability 0.27. */
TEST(predict, one_miss_in_three_does_not_show_narrow_intervals)
{
    world w = plain;
    w.task_sd = 0.01;
    record_runs(w, 2);
    w.time *= 1.5;
    record_run(w, 2);
    const char *history = history_of(0, 3);
    const tn_result *r = answer_to("predict %s%s --times history", run_path(0), history);
    CHECK_NEAR(number(r, "backtest/coverage"), 2 / 3.0, 1e-12);
    CHECK(!has_caveat(r, "too narrow"));
}

/* The next run has other task times and other overheads, and the variances of the two add up. */
TEST(predict, the_next_run_has_both_the_spread_and_the_models_error)
{
    world w = plain;
    w.start_up = 100;
    w.run_sd = w.makespan_sd = 0.1;
    record_runs(w, 8);
    char model[256];
    snprintf(model, sizeof model, "%s", scratch_path("fitted.xml"));
    const char *history = history_of(0, 8);
    const tn_result *r = answer_to("predict %s%s --output %s", run_path(0), history, model);
    const tn_result *spread = answer_to("simulate %s --engine native --replications 10000", model);
    double cv = number(spread, "completion/sd") / number(spread, "completion/mean");
    double expected = hypot(cv, number(r, "runtime/model_error"));
    double width = number(r, "completion/quantiles/0.95") / number(r, "completion/quantiles/0.05");
    CHECK_NEAR(log(width) / (2 * 1.645), expected, 0.05 * expected);
}
