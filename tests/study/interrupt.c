#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "commands.h"

static void raise_flag(void *context, double done, double total)
{
    *(volatile sig_atomic_t *)context |= done > total * 0.6;
}

/* Raises the flag at 60% of the first stage that reports progress. With no `run`, it sweeps. */
static tn_result *interrupted(const char *const (*settings)[2], size_t count, model_command *run)
{
    sig_atomic_t flag = 0;
    tn_options *options = tn_options_create();
    tn_options_on_progress(options, raise_flag, &flag);
    tn_options_on_warning(options, test_listener.warning, test_listener.warning_context);
    tn_options_stop_when(options, &flag);
    for (size_t i = 0; i < count; i++)
        REQUIRE_OK(tn_options_set(options, settings[i][0], settings[i][1], &test_error));
    tn_model *model;
    tn_result *result;
    REQUIRE_OK(tn_model_read("nets/random-13.xml", options, &model, &test_error));
    REQUIRE_OK(run ? run(model, options, &result, &test_error)
                   : tn_sweep("nets/random-13.xml", options, &result, &test_error));
    tn_model_destroy(model);
    tn_options_destroy(options);
    CHECK_EQUAL(number(result, "partial"), 1);
    return result;
}

TEST(interrupt, it_gives_the_estimate_so_far_and_no_files)
{
    const char *const settings[][2] = {{"engine", "native"},
                                       {"jobs", "1"},
                                       {"replications", "100000"},
                                       {"heuristics", "file,heft,wl,hnf"},
                                       {"cdf", scratch_path("partial.csv")}};
    tn_result *result = interrupted(settings, TN_LENGTH(settings), tn_simulate);
    CHECK(number(result, "replications") > 60000 && number(result, "replications") < 100000);
    CHECK_AGREES(result, "completion", 31.365113523);
    tn_result_destroy(result);

    result = interrupted(settings, TN_LENGTH(settings), tn_compare);
    CHECK_EQUAL(tn_result_count(member(result, "results")), 3);
    tn_result_destroy(result);
    CHECK(file_text(settings[4][1]) == NULL);
}

TEST(interrupt, a_sweep_gives_its_finished_points_and_says_so_in_every_format)
{
    const char *const settings[][2] = {
        {"engine", "native"}, {"vary", "bandwidth=1:10"}, {"csv", NULL}};
    tn_result *result = interrupted(settings, TN_LENGTH(settings), NULL);
    CHECK_EQUAL(tn_result_count(member(result, "points")), 7);
    CHECK_CONTAINS(test_warnings, "PARTIAL");
    char *text = printed(result, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "PARTIAL");
    free(text);
    tn_result_destroy(result);
}

TEST(interrupt, optimize_gives_the_best_so_far)
{
    const char *const settings[][2] = {{"budget", "20000"}, {"output", scratch_path("so-far.xml")}};
    tn_result *result = interrupted(settings, TN_LENGTH(settings), tn_optimize);
    CHECK(number(result, "evaluations") > 10000 && number(result, "evaluations") < 15000);
    CHECK(number(result, "gain/mean") >= 0);
    CHECK_EQUAL(tn_result_count(member(result, "tasks")), 13);
    CHECK(file_text(settings[1][1]) == NULL);
    tn_result_destroy(result);
}

static tn_status count_plans(tn_planning *planning, void *context, tn_error *err)
{
    (void)err;
    ++*(int *)context;
    for (size_t task = 0; task < tn_planning_tasks(planning); task++)
        tn_planning_assign(planning, task, 0, 0);
    return TN_OK;
}

/* A plan for a large graph can take minutes. */
TEST(interrupt, no_further_heuristic_plans_after_it)
{
    sig_atomic_t flag = 1;
    int plans = 0;
    tn_options *options = tn_options_create();
    tn_options_stop_when(options, &flag);
    REQUIRE_OK(tn_options_add_heuristic(options, "last", count_plans, &plans, &test_error));
    tn_model *model;
    REQUIRE_OK(tn_model_read("nets/lopez-benitez-13.xml", options, &model, &test_error));
    tn_result *result = NULL;
    tn_compare(model, options, &result, &test_error);
    tn_result_destroy(result);
    CHECK_EQUAL(plans, 0);
    tn_model_destroy(model);

    /* HEFT is the default, and plans 133 where PEFT would plan 122. */
    REQUIRE_OK(tn_model_read("nets/peft-example.xml", options, &model, &test_error));
    REQUIRE_OK(tn_optimize(model, options, &result, &test_error));
    CHECK_TEXT(text_of(result, "start/heuristic"), "heft");
    tn_result_destroy(result);
    tn_model_destroy(model);
    tn_options_destroy(options);
}

static volatile sig_atomic_t alarm_flag;

static void note_alarm(int number)
{
    alarm_flag = number;
}

static tn_status simulate_until_alarm(const char *path, const char *option, const char *value)
{
    tn_options *options = tn_options_create();
    tn_options_stop_when(options, &alarm_flag);
    REQUIRE_OK(tn_options_set(options, "engine", "native", &test_error));
    REQUIRE_OK(tn_options_set(options, "jobs", "1", &test_error));
    REQUIRE_OK(tn_options_set(options, option, value, &test_error));
    tn_model *model;
    tn_result *result;
    REQUIRE_OK(tn_model_read(path, options, &model, &test_error));
    tn_status status = tn_simulate(model, options, &result, &test_error);
    tn_model_destroy(model);
    tn_options_destroy(options);
    return status;
}

/* One replication would take days. TSan holds signals back from such a loop, so this stands apart
 * from the threaded suites. */
TEST(signals, one_is_heard_within_a_replication)
{
    const char *path = model_with("<program><loop times='1e9'><loop times='1e3'><task id='a' "
                                  "mean='1'/></loop></loop></program>");
    alarm_flag = 0;
    signal(SIGALRM, note_alarm);
    ualarm(100000, 0);
    CHECK_FAILS(simulate_until_alarm(path, "events", "1e13"), TN_ELIMIT, "interrupted");
    signal(SIGALRM, SIG_DFL);
}

TEST(interrupt, it_is_heard_within_a_plan)
{
    alarm_flag = 1;
    CHECK_FAILS(simulate_until_alarm("nets/random-1000.xml", "heuristic", "etf"), TN_ELIMIT,
                "interrupted while planning");
    CHECK_FAILS(simulate_until_alarm("nets/random-1000.xml", "heuristic", "heft"), TN_ELIMIT,
                "interrupted while planning");
}
