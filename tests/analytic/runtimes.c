/* The analytic methods and the bounds, on jobs with what runtimes add. */
#include <math.h>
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

/* ---- Closed forms ---- */

/* Equal tasks t0, t1 and so on, on one processor. */
typedef struct {
    int tasks;
    int cores;
    const char *task;    /* attributes */
    const char *machine; /* further elements */
    const char *graph;   /* attributes */
    bool has_lag;        /* of 1, from t0 to t1 */
} equal_tasks;

static const char *model_of(equal_tasks m)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream);
    fprintf(stream, "<machine><processor id='n' cores='%d'/>%s</machine><graph %s>", m.cores,
            m.machine ? m.machine : "", m.graph ? m.graph : "");
    for (int i = 0; i < m.tasks; i++)
        fprintf(stream, "<task id='t%d' %s/>", i, m.task);
    fputs(m.has_lag ? "<edge from='t0' to='t1' lag='1'/></graph>" : "</graph>", stream);
    REQUIRE(fclose(stream) == 0);
    const char *path = model_with(text);
    free(text);
    return path;
}

#define START_UP "<runtime start-up='5'/>"

TEST(runtime_methods, solutions_have_their_closed_forms)
{
    static const struct {
        const char *method;
        equal_tasks model;
        double mean, variance;
    } cases[] = {
        /* Three ends at rate 2, and one at rate 1. */
        {"markov", {4, 4, .task = "mean='1' cores='2'"}, 2.5, 1.75},
        {"markov", {4, 2, "mean='1'", START_UP, .graph = "dispatch='first-come'"}, 7.5, 1.75},
        {"markov", {4, 4, "mean='1'", .machine = "<runtime max-running='2'/>"}, 2.5, 1.75},
        {"markov", {1, 1, .task = "mean='3' fail='0.25'"}, 4, 16},
        /* Given success, there is a second attempt one time in three. */
        {"markov", {1, 1, .task = "mean='1' fail='0.5' retries='1'"}, 4. / 3, 4. / 3 + 2. / 9},
        {"convolution", {1, 1, .task = "mean='3' cv='0' fail='0.25'"}, 4, 4},
        {"reduction", {2, 1, "mean='2'", START_UP, .has_lag = true}, 10, 8},
        /* The larger of two has the CDF x^4; of two that are beta(5, 1), x^10. */
        {"convolution",
         {2, 2, .task = "distribution='triangular' min='0' mode='1' max='1'"},
         0.8,
         2. / 75},
        {"convolution",
         {2, 2, .task = "distribution='pert' min='0' mode='1' max='1'"},
         10. / 11,
         10. / 1452},
        {"decomposition", {4, 1, "mean='1'", START_UP, .graph = "dispatch='time-shared'"}, 9, 4}};
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        const tn_result *r =
            answer_to("solve %s --method %s --no-check", model_of(cases[i].model), cases[i].method);
        CHECK_NEAR(number(r, "completion/mean"), cases[i].mean, 1e-5);
        CHECK_NEAR(pow(number(r, "completion/sd"), 2), cases[i].variance, 1e-5);
    }
}

/* The two have the same mean and variance, and are each other's mirror image. */
TEST(runtime_methods, convolution_tells_laws_apart_by_their_skew)
{
    const char *path =
        model_with("<graph><task id='a' distribution='triangular' min='1' mode='1' max='4'/>"
                   "<task id='b' distribution='triangular' min='0' mode='3' max='3'/></graph>");
    CHECK_NEAR(number(answer_to("solve %s --at 2", path), "completion/cdf/0/1"), 5. / 9 * 4 / 9,
               1e-5);
}

TEST(runtime_methods, a_start_up_shifts_every_figure)
{
    const char *path =
        model_of((equal_tasks){1, 1, "mean='2'", .machine = "<runtime start-up='3'/>"});
    const tn_result *r = answer_to("solve %s --at 2,5 --measure idle=P{#run_t0==0}", path);
    CHECK_TEXT(text_of(r, "method"), "markov");
    CHECK_EQUAL(number(r, "completion/cdf/0/1"), 0);
    CHECK_NEAR(number(r, "completion/cdf/1/1"), 1 - exp(-1), 1e-12);
    CHECK_NEAR(number(r, "completion/quantiles/0.5"), 3 + 2 * M_LN2, 1e-9);
    CHECK_NEAR(number(r, "tasks/0/start"), 3, 1e-12);
    CHECK_NEAR(number(r, "measures/utilization.n/mean"), 0.4, 1e-12);
    CHECK_NEAR(number(r, "measures/idle/mean"), 0.6, 1e-12);
    r = answer_to("solve %s --time 5 --measure ends=X{task_t0}", path);
    CHECK_NEAR(number(r, "measures/utilization.n/mean"), exp(-1), 1e-12);
    CHECK_NEAR(number(r, "measures/ends/mean"), (1 - exp(-1)) / 5, 1e-12);
    CHECK_NEAR(number(answer_to("solve %s --until #done==1", path), "completion/mean"), 5, 1e-12);
    CHECK_REFUSED(TN_EINPUT, "before the start-up has ended", "solve %s --time 1", path);
    CHECK_REFUSED(TN_EINPUT, "holds in the start-up", "solve %s --until #run_t0==0", path);
}

TEST(runtime_methods, a_method_names_what_it_cannot_take)
{
    static const struct {
        const char *method;
        equal_tasks model;
        const char *feature;
    } cases[] = {
        {"markov", {1, 1, "mean='1'", .graph = "slowdown='0.1'"}, "slowdowns"},
        {"markov", {1, 1, "mean='1'", .machine = "<runtime per-task='1'/>"}, "a launcher"},
        {"markov", {2, 1, "mean='1'", .has_lag = true}, "lags"},
        {"convolution", {1, 2, .task = "mean='1' cores='2'"}, "several cores"},
        {"reduction", {1, 1, .task = "mean='1' fail='0.1' retries='1'"}, "a limit on retries"},
        {"operational", {1, 1, .task = "mean='1' fail='0.1'"}, "retries"}};
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i].feature, "solve %s --method %s --no-check",
                      model_of(cases[i].model), cases[i].method);
    const char *path =
        model_of((equal_tasks){1, 1, .task = "mean='1' distribution='erlang' cv='0.5'"});
    CHECK_REFUSED(TN_EINPUT, "an Erlang time that is under way", "solve %s --progress %s --now 1",
                  path, scratch_file("progress.csv", "task,start,finish\nt0,0,\n"));
}

TEST(runtime_methods, bounds_count_pools_launches_attempts_and_lags)
{
    equal_tasks model = {4, 8, "mean='3' fail='0.25' uses='p:2'",
                         "<pool id='p' size='3'/><runtime start-up='5' per-task='0.5'/>",
                         .has_lag = true};
    const tn_result *r = answer_to("info %s", model_of(model));
    CHECK_NEAR(number(r, "bounds/critical_path"), 5 + 4.5 + 1 + 4.5, 1e-12);
    CHECK_NEAR(number(r, "bounds/load"), 5 + 4 * 4.5 * 2 / 3, 1e-12);
    CHECK_NEAR(number(r, "bounds/upper"), 5 + 4 * 4.5 + 1, 1e-12);
}

/* Each job waits for the start-up, and its two tasks for each other. */
TEST(runtime_methods, a_stream_has_the_capacity_of_its_runtime)
{
    const char *path =
        model_with("<machine><processor id='n' cores='2'/><runtime start-up='1'/>"
                   "</machine><arrivals rate='0.1'/><graph cv='0'>"
                   "<task id='a' mean='2' cores='2'/><task id='b' mean='2' cores='2'/>"
                   "</graph>");
    const tn_result *r = answer_to("simulate %s --engine native --events 2000", path);
    CHECK_NEAR(number(r, "stream/capacity/mean"), 0.2, 1e-12);
}
