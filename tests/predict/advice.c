#include <stdlib.h>

#include "base/memory.h"
#include "commands.h"
#include "predict/world.h"
#include "report/text/duration.h"

#define MEDIAN "completion/quantiles/0.5"

/* Eight tasks of 100, then one of 10, in runs that all but repeat. */
static const world plain = {.width = 8, .cores = 2, .time = 100, .task_sd = 1e-4};

static const tn_result *forecast_after(world w, const char *more)
{
    for (unsigned number = 0; number < 12; number++)
        record_run(w, number);
    const char *history = history_of(0, 12);
    return answer_to("predict %s%s --replications 500 %s", run_path(0), history, more);
}

TEST(advice, cores_stop_helping_at_the_width_of_the_graph)
{
    const tn_result *advice = member(forecast_after(plain, ""), "advice");
    static const double expected[][2] = {{1, 810}, {2, 410}, {4, 210}, {8, 110}, {16, 110}};
    REQUIRE(tn_result_count(member(advice, "cores")) == TN_LENGTH(expected));
    for (size_t i = 0; i < TN_LENGTH(expected); i++) {
        const tn_result *point = tn_result_at(member(advice, "cores"), i);
        CHECK_EQUAL(number(point, "cores"), expected[i][0]);
        CHECK_NEAR(number(point, "mean"), expected[i][1], 0.5);
    }
    CHECK_EQUAL(number(advice, "enough_cores"), 8);
}

TEST(advice, a_kind_saves_a_tenth_of_its_time_on_the_critical_path)
{
    const tn_result *advice = member(forecast_after(plain, ""), "advice");
    CHECK_TEXT(text_of(advice, "kinds/0/kind"), "fork");
    CHECK_NEAR(number(advice, "kinds/0/saved"), 40, 0.1);
    CHECK_TEXT(text_of(advice, "kinds/1/kind"), "join");
    CHECK_NEAR(number(advice, "kinds/1/saved"), 1, 0.01);
    /* One faster task of the fork saves not 10, but only what the other core lags by chance. */
    CHECK_NEAR(number(advice, "tasks/0/saved"), 1.5, 0.51);
}

TEST(advice, the_longest_task_should_not_come_last)
{
    const char *job = scratch_file("job.csv", "task,time,after\na,10,\nb,10,\nc,20,\n");
    char path[256];
    snprintf(path, sizeof path, "%s", job);
    for (unsigned number = 0; number < 12; number++)
        record_run(plain, number);
    const tn_result *r = answer_to("predict %s%s", path, history_of(0, 12));
    CHECK_EQUAL(number(r, "model/cores"), 2); /* those of the history */
    CHECK_NEAR(number(r, MEDIAN), 30, 0.2);
    CHECK_NEAR(number(r, "advice/order/mean"), 20, 0.2);
    CHECK_NEAR(number(r, "advice/order/saved"), 10, 0.2);
}

TEST(predict, a_job_under_way_keeps_the_pace_that_it_has_shown)
{
    char option[300];
    snprintf(option, sizeof option, "--progress %s",
             scratch_file("progress.csv",
                          "task,start,finish\nfork_0,0,150\nfork_1,0,150\n"
                          "fork_2,150,300\nfork_3,150,300\nfork_4,300,\nfork_5,300,\n"));
    const tn_result *r = forecast_after(plain, option);
    CHECK_NEAR(number(r, "runtime/pace"), 1.5, 0.01);
    CHECK_NEAR(number(r, MEDIAN), 1.5 * 410, 3);
    CHECK_NEAR(number(r, "remaining/quantiles/0.5"), 1.5 * 210, 3);
    char *text = printed(r, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "It ends in about 5.2");
    free(text);
}

TEST(predict, the_fitted_model_runs_in_other_commands)
{
    world w = plain;
    w.start_up = 50;
    w.per_task = 5;
    char option[300];
    snprintf(option, sizeof option, "--output %s", scratch_path("fitted.xml"));
    const tn_result *r = forecast_after(w, option);
    double truth = record_run(w, 20);
    const tn_result *simulated =
        answer_to("simulate %s --replications 200", scratch_path("fitted.xml"));
    CHECK_NEAR(number(r, MEDIAN), truth, 0.01 * truth);
    CHECK_NEAR(number(simulated, "completion/mean"), truth, 0.01 * truth);
}

TEST(predict, refuses_what_it_cannot_forecast)
{
    record_run(plain, 0);
    record_run(plain, 1);
    CHECK_REFUSED(TN_EINPUT, "no record of a run", "predict nets/diamond.dot");
    CHECK_REFUSED(TN_EINPUT, "predict is not for", "predict nets/mm1k.pnml");
    CHECK_REFUSED(TN_EINPUT, "must be a task graph", "predict %s --history nets/mm1k.pnml",
                  run_path(0));
    CHECK_REFUSED(TN_EIO, "missing.json", "predict %s%s --history missing.json", run_path(0),
                  history_of(0, 2));
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "predict %s%s --output %s", run_path(0),
                  history_of(1, 1), run_path(1));
    CHECK_REFUSED(TN_EINPUT, "own or history", "predict %s --times mine", run_path(0));
}

TEST(predict, a_copy_or_a_stray_file_in_the_history_is_named_and_left_out)
{
    record_run(plain, 0);
    record_run(plain, 1);
    const tn_result *r =
        answer_to("predict %s%s --history %s --history nets/mm1k.pnml --replications 50",
                  run_path(0), history_of(0, 2), run_path(1));
    CHECK_EQUAL(number(r, "runtime/runs"), 2);
    CHECK_CONTAINS(test_warnings, "repeats the run in");
    CHECK_CONTAINS(test_warnings, "left out of the history: nets/mm1k.pnml");
}

TEST(durations, have_the_unit_and_the_digits_that_people_read)
{
    CHECK_TEXT(tn_readable_time(0.0123, TN_SECONDS, 0).text, "12 ms");
    CHECK_TEXT(tn_readable_time(95.4, TN_SECONDS, 0).text, "95 s");
    CHECK_TEXT(tn_readable_time(850, TN_SECONDS, 0).text, "14 min");
    CHECK_TEXT(tn_readable_time(850, TN_SECONDS, 20).text, "14.2 min");
    CHECK_TEXT(tn_readable_time(26315, TN_SECONDS, 0).text, "7.3 h");
    CHECK_TEXT(tn_readable_time(300000, TN_SECONDS, 0).text, "3.5 days");
    CHECK_TEXT(tn_readable_time(0, TN_SECONDS, 0).text, "0 s");
    CHECK_TEXT(tn_readable_time(850, TN_NO_UNIT, 0).text, "850");
}

/* The two logs are of one workflow, whose whole run took 27 s. */
TEST(predict, a_live_snakemake_log_takes_its_later_jobs_from_the_history)
{
    const char *job = "nets/records/snakemake-running.log";
    const tn_result *r = answer_to("predict %s --history nets/records/snakemake.log", job);
    CHECK_NEAR(number(r, MEDIAN), 27, 2);
    CHECK_EQUAL(number(answer_to("predict %s --graph nets/records/snakemake.log", job), MEDIAN),
                number(r, MEDIAN));
    CHECK_CONTAINS(text_of(answer_to("predict %s", job), "caveats/0"), "likely to be early");
}

TEST(predict, the_other_builds_in_a_ninja_log_are_its_history)
{
    const tn_result *r = answer_to("predict nets/records/ninja --replications 100");
    REQUIRE(tn_result_count(member(r, "backtest/runs")) == 4);
    CHECK_EQUAL(number(r, "backtest/runs/0/recorded"), 14.201);
    CHECK_NEAR(number(r, MEDIAN), 14.201, 0.1);
}

TEST(predict, a_kind_fails_as_often_as_it_did)
{
    char trace[256];
    snprintf(trace, sizeof trace, "%s",
             scratch_file("trace.txt",
                          "task_id\thash\tname\tstatus\trealtime\n"
                          "1\ta\tstep (1)\tFAILED\t10s\n2\tb\tstep (1)\tCOMPLETED\t10s\n"
                          "3\tc\tstep (2)\tCOMPLETED\t10s\n4\td\tstep (3)\tCOMPLETED\t10s\n"));
    const char *job = scratch_file("job.csv", "task,kind,time\na,step,10\n");
    const tn_result *r = answer_to("predict %s --history %s", job, trace);
    CHECK_NEAR(number(r, "runtime/fail"), 0.25, 1e-12);
    CHECK_NEAR(number(r, "completion/mean"), 10 / 0.75, 0.4);
    CHECK_REFUSED(TN_EINPUT, "times but no edges", "predict %s", trace);
}
