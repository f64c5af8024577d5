/* Heuristics that are added through the public interface. */
#include <math.h>
#include <stdlib.h>

#include "commands.h"

int example_main(int argc, char **argv);
#define main example_main
#include "base/memory.h"
#include "example.inc"
#undef main

/* c waits for a, and for b's 3 packets. */
static const char small_model[] =
    "<machine><processor id='A'/><processor id='B' cores='2'/>"
    "<network kind='p2p' packet-time='2'/></machine><graph distribution='deterministic'>"
    "<task id='c' mean='1 9'/><task id='a' mean='2 9'/><task id='b' mean='9 4'/>"
    "<edge from='a' to='c'/><edge from='b' to='c' packets='3'/></graph>";

/* Runs a command with `function` added as "mine", and chosen if the command takes one. */
static tn_status run_with(model_command *run, tn_heuristic_function *function, void *context,
                          tn_result **result)
{
    tn_options *options = tn_options_create();
    tn_model *model;
    REQUIRE_OK(tn_options_add_heuristic(options, "mine", function, context, &test_error));
    REQUIRE_OK(tn_options_set(options, "heuristic", "MINE", &test_error));
    REQUIRE_OK(tn_options_set(options, "replications", "400", &test_error));
    REQUIRE_OK(tn_model_read(model_with(small_model), options, &model, &test_error));
    tn_status status = run(model, options, result, &test_error);
    tn_model_destroy(model);
    tn_options_destroy(options);
    return status;
}

TEST(heuristics, the_manuals_example_runs)
{
    char *manual = file_text("docs/heuristics.md");
    char *example = file_text("tests/heuristics/example.inc");
    REQUIRE(manual && example);
    CHECK(strstr(manual, example) != NULL);
    free(manual);
    free(example);

    char *text;
    FILE *stream = open_memstream(&text, &(size_t){0});
    REQUIRE(stream);
    CHECK_EQUAL(compare_with_heft(model_with(small_model), stream), 0);
    fclose(stream);
    CHECK_CONTAINS(text, "fastest");
    free(text);

    tn_result *plan;
    REQUIRE_OK(run_with(tn_schedule, plan_fastest, NULL, &plan));
    CHECK_EQUAL(number(plan, "makespan"), 4 + 3 * 2 + 1);
    tn_result_destroy(plan);
}

static tn_status look_around(tn_planning *p, void *context, tn_error *err)
{
    CHECK_EQUAL(tn_planning_edges(p), 2);
    CHECK_TEXT(tn_planning_task_name(p, tn_planning_in_order(p, 2)), "c");
    CHECK_TEXT(tn_planning_processor_name(p, 1), "B");
    CHECK_EQUAL(tn_planning_cores(p, 1), 2);
    CHECK_EQUAL(tn_planning_mean(p, 2, 1), 4);
    CHECK_EQUAL(tn_planning_cv(p, 2, 1), 0);
    CHECK_EQUAL(tn_planning_inputs(p, 0), 2);
    CHECK_EQUAL(tn_planning_outputs(p, 0), 0);
    CHECK_EQUAL(tn_planning_parent(p, tn_planning_input(p, 0, 1)), 2);
    CHECK_EQUAL(tn_planning_child(p, tn_planning_output(p, 1, 0)), 0);
    CHECK_EQUAL(tn_planning_transfer(p, tn_planning_output(p, 2, 0), 1, 0), 6);
    CHECK_EQUAL(tn_planning_transfer(p, 1, 1, 1), 0);
    return plan_fastest(p, context, err);
}

TEST(heuristics, an_added_one_sees_the_model)
{
    tn_result *plan;
    REQUIRE_OK(run_with(tn_schedule, look_around, NULL, &plan));
    CHECK_TEXT(text_of(plan, "heuristic"), "mine");
    tn_result_destroy(plan);
}

static const char runtime_model[] =
    "<machine><processor id='A'/><processor id='B' cores='4' memory='8'/>"
    "<pool id='disk' size='1'/><pool id='licence' size='3'/>"
    "<runtime per-task='1' per-byte='0.5' max-running='7'/></machine>"
    "<graph distribution='deterministic'><task id='done' mean='1'/><task id='busy' mean='9'/>"
    "<task id='wide' mean='3' cores='2' memory='5' uses='licence:2' bytes='4' fail='0.25'/>"
    "<edge from='done' to='wide' lag='6'/></graph>";

/* It leaves out the tasks that have started, and puts the other on the processor in `context`. */
static tn_status look_at_runtime(tn_planning *p, void *context, tn_error *err)
{
    (void)err;
    enum { DONE, BUSY, WIDE };
    CHECK(tn_planning_fits(p, WIDE, 1) && !tn_planning_fits(p, WIDE, 0));
    CHECK(tn_planning_fits(p, BUSY, 0) && !tn_planning_fits(p, BUSY, 1));
    CHECK_EQUAL(tn_planning_task_cores(p, WIDE), 2);
    CHECK_EQUAL(tn_planning_task_memory(p, WIDE), 5);
    CHECK(isinf(tn_planning_memory(p, 0)) && tn_planning_memory(p, 1) == 8);
    CHECK_EQUAL(tn_planning_pools(p), 2);
    CHECK_TEXT(tn_planning_pool_name(p, 1), "licence");
    CHECK_EQUAL(tn_planning_pool_size(p, 1), 3);
    CHECK(tn_planning_need(p, WIDE, 0) == 0 && tn_planning_need(p, WIDE, 1) == 2);
    CHECK_EQUAL(tn_planning_max_running(p), 7);
    CHECK(tn_planning_launch_time(p, WIDE) == 3 && tn_planning_launch_time(p, BUSY) == 0);
    CHECK_NEAR(tn_planning_time_to_run(p, WIDE, 1), 4, 1e-12);
    CHECK_NEAR(tn_planning_time_to_run(p, BUSY, 0), 8, 1e-12);
    CHECK_EQUAL(tn_planning_lag(p, 0), 6);
    CHECK_EQUAL(tn_planning_now(p), 2);
    CHECK(tn_planning_started(p, BUSY) == 1 && isnan(tn_planning_started(p, WIDE)));
    CHECK(tn_planning_finished(p, DONE) == 2 && isnan(tn_planning_finished(p, BUSY)));
    tn_planning_assign(p, WIDE, *(const size_t *)context, 1);
    return TN_OK;
}

TEST(heuristics, an_added_one_sees_the_runtime)
{
    size_t on = 1;
    tn_options *options = tn_options_create();
    const char *progress =
        scratch_file("progress.csv", "task,start,finish,processor\ndone,0,2,B\nbusy,1,,A\n");
    tn_model *model;
    tn_result *plan;
    REQUIRE_OK(tn_options_add_heuristic(options, "mine", look_at_runtime, &on, &test_error));
    REQUIRE_OK(tn_options_set(options, "heuristic", "mine", &test_error));
    REQUIRE_OK(tn_options_set(options, "progress", progress, &test_error));
    REQUIRE_OK(tn_model_read(model_with(runtime_model), options, &model, &test_error));
    REQUIRE_OK(tn_schedule(model, options, &plan, &test_error));
    CHECK_NEAR(number(plan, "makespan"), 2 + 6 + 3 + 4, 1e-12);
    CHECK_TEXT(text_of(plan, "tasks/0/processor"), "B");
    tn_result_destroy(plan);
    on = 0;
    CHECK_FAILS(tn_schedule(model, options, &plan, &test_error), TN_EINPUT,
                "task 'wide' does not fit on processor 'A'");
    tn_model_destroy(model);
    tn_options_destroy(options);
}

/* All on A take 12, and all on B take 18. */
static tn_status toss_a_coin(tn_planning *planning, void *context, tn_error *err)
{
    (void)err;
    size_t on = tn_planning_random(planning) < *(const double *)context;
    for (size_t task = 0; task < tn_planning_tasks(planning); task++)
        tn_planning_assign(planning, task, on, 0);
    return TN_OK;
}

TEST(heuristics, an_added_one_joins_compare_and_draws_afresh)
{
    tn_result *result;
    REQUIRE_OK(run_with(tn_compare, toss_a_coin, &(double){0.25}, &result));
    size_t found = 0;
    for (size_t i = 0; i < tn_result_count(member(result, "results")); i++) {
        const tn_result *entry = tn_result_at(member(result, "results"), i);
        if (strcmp(text_of(entry, "heuristic"), "mine") == 0) {
            CHECK_AGREES(entry, "completion", 0.75 * 12 + 0.25 * 18);
            found++;
        }
    }
    CHECK_EQUAL(found, 1);
    tn_result_destroy(result);
}

typedef enum { FORGETS, NO_PROCESSOR, NO_INPUT, NO_PRIORITY, GIVES_UP } mistake;

static tn_status go_wrong(tn_planning *planning, void *context, tn_error *err)
{
    mistake kind = *(const mistake *)context;
    for (size_t task = kind == FORGETS; task < tn_planning_tasks(planning); task++)
        tn_planning_assign(planning, task, kind == NO_PROCESSOR ? 2 : 0,
                           kind == NO_PRIORITY ? NAN : 0);
    if (kind == NO_INPUT)
        tn_planning_input(planning, 1, 0);
    return kind == GIVES_UP ? tn_fail(err, TN_ELIMIT, "too hard") : TN_OK;
}

TEST(heuristics, a_bad_plan_is_an_error)
{
    static const char *const messages[] = {
        "heuristic 'mine': task 'c' is on no processor", "there is no processor 2",
        "there is no input 0", "the priority of task 'c' is not finite", "'mine': too hard"};
    for (mistake kind = FORGETS; kind <= GIVES_UP; kind++)
        CHECK_FAILS(run_with(tn_simulate, go_wrong, &kind, &(tn_result *){NULL}),
                    kind == GIVES_UP ? TN_ELIMIT : TN_EINPUT, messages[kind]);
}

TEST(heuristics, an_added_name_is_new_and_belongs_to_its_options)
{
    tn_options *options = tn_options_create();
    REQUIRE_OK(tn_options_add_heuristic(options, "mine", plan_fastest, NULL, &test_error));
    static const char *const refused[][2] = {{"mine", "taken"},
                                             {"heft", "taken"},
                                             {"file", "taken"},
                                             {"a,b", "lower-case"},
                                             {"", "needs a name"}};
    for (size_t i = 0; i < TN_LENGTH(refused); i++)
        CHECK_FAILS(
            tn_options_add_heuristic(options, refused[i][0], plan_fastest, NULL, &test_error),
            TN_EINPUT, refused[i][1]);
    CHECK_FAILS(tn_options_set(options, "heuristic", "yours", &test_error), TN_EINPUT, "or mine");
    CHECK_REFUSED(TN_EINPUT, "unknown heuristic", "simulate nets/random-13.xml --heuristic mine");
    tn_options_destroy(options);
}
