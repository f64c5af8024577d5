/* The analytic methods and the bounds, on jobs with what runtimes add. */
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "random_model.h"
#include "random_runtime.h"

#define ANY_FEATURE (~(tn_features)0)
#define MARKOVIAN \
    (TN_WITH_NEEDS | TN_WITH_START_UP | TN_WITH_RETRIES | TN_WITH_RETRY_LIMITS | TN_WITH_PROGRESS)

#define OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* `words` are names and values. The caller destroys the result. */
static tn_result *result_of(model_command *command, const tn_model *model, const char *replications,
                            const char *const *words)
{
    tn_options *options = tn_options_create();
    REQUIRE_OK(tn_options_set(options, "engine", "native", &test_error));
    REQUIRE_OK(tn_options_set(options, "replications", replications, &test_error));
    for (; *words; words += 2)
        REQUIRE_OK(tn_options_set(options, words[0], words[1], &test_error));
    tn_result *result = NULL;
    REQUIRE_OK(command(model, options, &result, &test_error));
    tn_options_destroy(options);
    return result;
}

/* Among hundreds of validations a false alarm is likely. A true one lasts in a longer run. */
static tn_result *validated(const tn_model *model, uint64_t seed, const char *const *words)
{
    tn_result *result = result_of(tn_validate, model, "2000", words);
    if (number(result, "agree") == 1)
        return result;
    tn_result_destroy(result);
    result = result_of(tn_validate, model, "100000", words);
    char *text = printed(result, TN_FORMAT_TEXT);
    check_that(number(result, "agree") == 1, __FILE__, __LINE__, "seed %d: %s", (int)seed, text);
    free(text);
    return result;
}

static void random_job(tn_model *model, const char *law, uint32_t most_tasks, tn_features features,
                       uint64_t seed)
{
    random_model_options options = random_options(seed);
    options.tasks = 1 + options.tasks % most_tasks;
    options.dispatch = (tn_dispatch)(seed % TN_DISPATCH_COUNT);
    options.allocated = true;
    REQUIRE_OK(tn_law_parse(law, &options.law, &(double){0}, &test_error));
    random_model(model, options, seed);
    add_random_runtime(model, features, options.grid, seed);
}

static const tn_result *answer_by(const tn_result *validation, const char *name)
{
    const tn_result *methods = member(validation, "methods");
    for (size_t i = 0; i < tn_result_count(methods); i++)
        if (strcmp(text_of(tn_result_at(methods, i), "method"), name) == 0)
            return tn_result_at(methods, i);
    return NULL;
}

/* Six standard errors, and more for a task that is seldom kept waiting. */
static void check_task_times(const tn_result *solved, const tn_result *simulated)
{
    for (size_t i = 0; i < tn_result_count(simulated); i++) {
        const tn_result *task = tn_result_at(simulated, i);
        double error = 3 * (number(task, "finish_ci/1") - number(task, "finish")) + 1e-2;
        CHECK_NEAR(number(tn_result_at(solved, i), "start"), number(task, "start"), 2 * error);
        CHECK_NEAR(number(tn_result_at(solved, i), "finish"), number(task, "finish"), error);
    }
}

TEST(runtime_methods, the_markov_chain_agrees_with_simulation)
{
    int solved = 0;
    for (uint64_t seed = 0; seed < 160; seed++) {
        tn_model model;
        random_job(&model, seed % 5 ? "exponential" : "erlang:0.71", 7, MARKOVIAN, seed);
        tn_result *r = validated(&model, seed, OPTIONS(NULL));
        if (answer_by(r, "markov")) {
            tn_result *details = result_of(tn_simulate, &model, "2000", OPTIONS("details", NULL));
            check_task_times(member(answer_by(r, "markov"), "tasks"), member(details, "tasks"));
            tn_result_destroy(details);
            solved++;
        }
        tn_result_destroy(r);
        tn_model_free(&model);
    }
    CHECK(solved > 100);
}

TEST(runtime_methods, the_markov_chain_answers_other_questions_too)
{
    static const char *const questions[][2] = {
        {"time", "4"}, {"until", "#done>0"}, {"until", "deadlock"}, {"heuristic", "online"}};
    int solved = 0;
    for (uint64_t seed = 0; seed < 120; seed++) {
        const char *const *question = questions[seed / TN_DISPATCH_COUNT % TN_LENGTH(questions)];
        tn_model model;
        random_job(&model, "exponential", 5, MARKOVIAN, seed);
        if (question != questions[3] ||
            (!model.machine.unlimited && model.graph.dispatch != TN_DISPATCH_TIME_SHARED)) {
            tn_result *r = validated(
                &model, seed, OPTIONS("measure", "idle=P{#done==0}", question[0], question[1]));
            solved += answer_by(r, "markov") != NULL;
            tn_result_destroy(r);
        }
        tn_model_free(&model);
    }
    CHECK(solved > 60);
}

static const char *const laws[] = {"deterministic",  "normal:0.8",  "gamma:1.5",  "pert:0.3",
                                   "triangular:0.4", "exponential", "uniform:0.5"};

TEST(runtime_methods, convolution_agrees_with_simulation)
{
    int exact = 0;
    for (uint64_t seed = 0; seed < 100; seed++) {
        tn_model model;
        random_job(&model, laws[seed % TN_LENGTH(laws)], 4,
                   TN_WITH_START_UP | TN_WITH_LAGS | (seed % 5 ? 0 : TN_WITH_RETRIES), seed);
        tn_result *r = validated(&model, seed, OPTIONS(NULL));
        exact += answer_by(r, "convolution") && number(answer_by(r, "convolution"), "exact") == 1;
        tn_result_destroy(r);
        tn_model_free(&model);
    }
    CHECK(exact > 30);
}

/* No method may give a wrong answer either. */
TEST(runtime_methods, bounds_hold_whatever_the_features)
{
    int bounded = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        tn_model model;
        random_job(&model, laws[seed % TN_LENGTH(laws)], seed % 3 ? 12 : 2, ANY_FEATURE, seed);
        tn_result *r = validated(&model, seed, OPTIONS("max-states", "2000"));
        bounded += member(r, "bounds") != NULL;
        tn_result_destroy(r);
        tn_model_free(&model);
    }
    CHECK(bounded > 340);
}
