#include <math.h>

#include "commands.h"
#include "fit/makespans.h"
#include "predict/world.h"

#define MEDIAN "completion/quantiles/0.5"
#define BRIEFLY " --replications 200"

static const world slow_runtime = {.width = 12,
                                   .cores = 4,
                                   .time = 30,
                                   .bytes = 1e9,
                                   .start_up = 100,
                                   .per_task = 3,
                                   .per_byte = 5e-9};

static const tn_result *forecast_of(unsigned job, unsigned first, unsigned count, const char *more)
{
    const char *history = history_of(first, count);
    return answer_to("predict %s%s %s" BRIEFLY, run_path(job), history, more);
}

static void record_varied_runs(world w, unsigned first, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        w.width = 4 + 8 * (i % 3);
        w.bytes = 5e8 * (1 + i % 4);
        record_run(w, first + i);
    }
}

TEST(predict, finds_the_overheads_of_a_world_without_chance)
{
    record_varied_runs(slow_runtime, 0, 12);
    world job = slow_runtime;
    job.width = 17;
    job.bytes = 1.2e9;
    double truth = record_run(job, 99);
    const tn_result *r = forecast_of(99, 0, 12, "");
    CHECK_NEAR(number(r, MEDIAN), truth, 0.01 * truth);
    CHECK_NEAR(number(r, "runtime/start_up"), 100, 10);
    CHECK_NEAR(number(r, "runtime/per_task"), 3, 0.75);
    CHECK_NEAR(number(r, "runtime/per_byte"), 5e-9, 0.5e-9);
    CHECK_NEAR(number(r, "replay/makespan"), 5 * 30 + 3, 1e-9);
    CHECK(number(r, "backtest/median_error") < 0.02);
    CHECK(number(r, "backtest/baseline/median_error") > 0.05);
}

TEST(predict, one_record_is_repeated_and_says_what_it_cannot_know)
{
    double truth = record_run(slow_runtime, 0);
    const tn_result *r = answer_to("predict %s" BRIEFLY, run_path(0));
    CHECK_NEAR(number(r, MEDIAN), truth, 0.01 * truth);
    CHECK(number(r, "runtime/spread_assumed") == 1 && !member(r, "backtest"));
    CHECK_CONTAINS(text_of(r, "caveats/0"), "One record cannot show how runs differ");
}

TEST(predict, a_makespan_that_is_not_in_the_history_never_enters_the_fit)
{
    world w = slow_runtime;
    w.task_sd = w.makespan_sd = 0.1;
    record_varied_runs(w, 0, 6);
    record_run(w, 6);
    const tn_result *alone = forecast_of(6, 0, 6, "");
    const tn_result *tested = forecast_of(0, 0, 7, "");
    w.makespan = 5000;
    record_run(w, 6);
    const tn_result *alone_again = forecast_of(6, 0, 6, "");
    const tn_result *tested_again = forecast_of(0, 0, 7, "");

    CHECK_EQUAL(number(alone_again, "completion/mean"), number(alone, "completion/mean"));
    const tn_result *row = member(tested, "backtest/runs/6");
    const tn_result *row_again = member(tested_again, "backtest/runs/6");
    CHECK_EQUAL(number(row_again, "recorded"), 5000);
    CHECK_EQUAL(number(row_again, "predicted"), number(row, "predicted"));
    CHECK_EQUAL(number(row_again, "high"), number(row, "high"));
    /* The backtest asks what a user would. */
    CHECK_NEAR(number(row, "predicted") / number(alone, MEDIAN), 1, 0.005);
    CHECK_NEAR(number(row, "high") / number(alone, "completion/quantiles/0.95"), 1, 0.03);
}

TEST(predict, times_from_the_history_never_see_the_jobs_own)
{
    world w = slow_runtime;
    w.task_sd = 0.1;
    record_varied_runs(w, 0, 4);
    record_run(w, 9);
    const tn_result *before = forecast_of(9, 0, 4, "--times history");
    w.time *= 7;
    record_run(w, 9);
    CHECK_EQUAL(number(forecast_of(9, 0, 4, "--times history"), "completion/mean"),
                number(before, "completion/mean"));
    CHECK(number(forecast_of(9, 0, 4, "--times own"), MEDIAN) > 2 * number(before, MEDIAN));
}

TEST(predict, runs_on_the_same_machine_count_for_more)
{
    world here = slow_runtime;
    world there = slow_runtime;
    there.machine = "elsewhere";
    there.start_up = 600;
    record_varied_runs(here, 0, 3);
    record_varied_runs(there, 3, 6);
    double truth = record_run(here, 9);
    CHECK_NEAR(number(forecast_of(9, 0, 9, ""), MEDIAN), truth, 0.05 * truth);
    CHECK_CONTAINS(text_of(forecast_of(9, 3, 6, ""), "caveats/0"), "no run was on any of these");
}

TEST(predict, sizes_of_nearly_0_are_taken_from_the_repeats)
{
    record_varied_runs(slow_runtime, 0, 12);
    world job = slow_runtime;
    job.bytes = 2e9;
    double truth = record_run(job, 99);
    job.bytes = 3;
    record_run(job, 99);
    CHECK_NEAR(number(forecast_of(99, 0, 12, ""), MEDIAN), truth, 0.02 * truth);
}

/* With 40 runs an sd is known to about 15%, and the means add 1% to it. */
TEST(predict, tells_the_spread_of_tasks_from_that_of_runs)
{
    world w = {.width = 40, .cores = 4, .time = 10, .task_sd = 0.3, .run_sd = 0.15};
    for (unsigned number = 0; number < 40; number++)
        record_run(w, number);
    const tn_result *r = forecast_of(0, 0, 40, "--times history");
    CHECK_NEAR(number(r, "runtime/task_cv"), sqrt(expm1(0.3 * 0.3)), 0.02);
    CHECK_NEAR(hypot(number(r, "runtime/slowdown"), number(r, "runtime/kind_slowdown")), 0.15,
               0.05);
}

/* Through the fit alone, since the advice would take most of the time. */
static bool holds(world w, unsigned first, unsigned count)
{
    tn_model *runs[TN_MOST_RUNS] = {0};
    for (unsigned i = 0; i < count; i++)
        REQUIRE_OK(tn_model_read(run_path(first + i), NULL, &runs[i], &test_error));
    tn_history history = {0};
    REQUIRE_OK(
        tn_history_init(&history, runs[0], (const tn_model *const *)runs, count, &test_error));
    tn_run_weights weights = tn_weights_for_job(&history);
    tn_forecast forecast;
    REQUIRE_OK(tn_fit_forecast(&forecast, &history, &weights, &history.job, false, &test_error));
    REQUIRE_OK(tn_find_model_error(&forecast, &history, &weights, &history.job, &test_error));
    tn_estimate next = tn_predict_makespan(&forecast, (tn_replications){first, 0, 128});
    tn_forecast_free(&forecast);
    tn_history_free(&history);
    for (unsigned i = 0; i < count; i++)
        tn_model_destroy(runs[i]);
    double truth = record_run(w, first + count);
    return next.low <= truth && truth <= next.high;
}

/* Of 200 independent trials, a true 90% interval holds in 168 to 191 with probability 0.995. */
static void check_coverage(world w, unsigned runs, unsigned most)
{
    unsigned held = 0;
    for (unsigned trial = 0; trial < 200; trial++) {
        unsigned first = trial * (runs + 1);
        for (unsigned i = 0; i < runs; i++)
            record_run(w, first + i);
        held += holds(w, first, runs);
    }
    CHECK_NEAR(held, (168 + most) / 2.0, (most - 168) / 2.0);
}

TEST(predict, the_interval_holds_for_the_next_run)
{
    world w = {.width = 8, .cores = 3, .time = 10, .start_up = 5, .per_task = 0.5};
    w.task_sd = 0.3;
    w.run_sd = 0.1;
    w.makespan_sd = 0.05;
    check_coverage(w, 10, 191);
    check_coverage(w, 3, 197); /* few runs lean on assumptions, which are cautious */
}

static const char *last_caveat(const tn_result *r)
{
    const tn_result *caveats = member(r, "caveats");
    return tn_result_text(tn_result_at(caveats, tn_result_count(caveats) - 1));
}

TEST(predict, a_question_outside_the_history_widens_the_interval_and_is_named)
{
    world w = slow_runtime;
    w.task_sd = 0.05;
    for (unsigned number = 0; number < 6; number++)
        record_run(w, number);
    const tn_result *within = forecast_of(0, 0, 6, "");
    const tn_result *beyond = forecast_of(0, 0, 6, "--cores 64");
    CHECK_CONTAINS(last_caveat(within), "More cores do not slow a task here");
    CHECK_CONTAINS(text_of(beyond, "caveats/0"), "no run had more than 4 cores, and this has 64");
    CHECK(number(beyond, "runtime/model_error") > 2 * number(within, "runtime/model_error"));
    CHECK_EQUAL(number(beyond, "replay/makespan"), number(within, "replay/makespan"));
}
