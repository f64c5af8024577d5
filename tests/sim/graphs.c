/* Jobs on every path through the engines, against the plain oracle. */
#include "check.h"
#include "plain_run.h"
#include "random_model.h"
#include "random_runtime.h"
#include "sim/run.h"

enum { REPLICATIONS = 37 }; /* a whole wave of lanes, and part of another */

#define ANY_FEATURE (~(tn_features)0)

typedef struct {
    uint64_t seed;
    tn_model model;
    tn_allocation allocation;
    tn_compiled compiled;
    tn_question question;
    tn_experiment experiment;
    tn_run_settings settings;
} example;

static void make_example(example *e, random_model_options options, tn_features features,
                         uint64_t seed)
{
    options.allocated = true;
    e->seed = seed;
    random_model(&e->model, options, seed);
    add_random_runtime(&e->model, features, options.grid, seed);
    e->allocation = allocation_in_model(&e->model);
    tn_compiling how = {.dispatch = options.dispatch, .measured = true};
    REQUIRE_OK(tn_compile(&e->model, &e->allocation, how, &e->compiled, &test_error));
    bool has_queues = options.dispatch == TN_DISPATCH_TIME_SHARED; /* which no kernel measures */
    e->question = (tn_question){.horizon = TN_UNTIL_GOAL,
                                .measures = e->compiled.measures.at,
                                .measure_count = has_queues ? 0 : e->compiled.measures.count};
    e->experiment = (tn_experiment){.net = e->compiled.net,
                                    .question = &e->question,
                                    .most_firings = 100000,
                                    .compiled = &e->compiled};
    e->settings = (tn_run_settings){.engine = TN_ENGINE_NATIVE, .seed = seed, .workers = 1};
}

static void free_example(example *e)
{
    tn_compiled_free(&e->compiled);
    tn_model_free(&e->model);
}

/* Two-moment draws are often 0, so that an activity ends in the instant in which it starts. */
static random_model_options varied_options(uint64_t seed)
{
    static const char *const laws[] = {"exponential", "deterministic", "two-moment:2",
                                       "deterministic", "uniform:0.3"};
    static const tn_dispatch dispatches[] = {
        TN_DISPATCH_PRIORITY,   TN_DISPATCH_IN_ORDER, TN_DISPATCH_PRIORITY,
        TN_DISPATCH_FIRST_COME, TN_DISPATCH_PRIORITY, TN_DISPATCH_IN_ORDER,
        TN_DISPATCH_FIRST_COME, TN_DISPATCH_PRIORITY, TN_DISPATCH_TIME_SHARED};
    random_model_options options = random_options(seed);
    double cv;
    REQUIRE_OK(tn_law_parse(laws[seed % 5], &options.law, &cv, &test_error));
    options.network = (tn_network_kind)(seed % TN_NETWORK_COUNT);
    options.dispatch = dispatches[seed % TN_LENGTH(dispatches)];
    return options;
}

/* None, a few, or about half of all. */
static tn_features varied_features(uint64_t seed)
{
    return seed % 11 < 4 ? 0 : seed % 11 < 7 ? (tn_features)tn_mix(seed) : ANY_FEATURE;
}

typedef struct {
    double times[REPLICATIONS];
    double utilization; /* summed over the pools */
    double firings;
} outcome;

/* On the event loop, if `kernel` is NULL. */
static outcome run_example(example *e, const tn_kernel *kernel)
{
    outcome o = {0};
    tn_run run;
    REQUIRE_OK(tn_run_init(&run, &e->experiment, e->settings, &test_error));
    run.times = o.times;
    run.replicator.kernel = kernel;
    REQUIRE_OK(tn_run_extend(&run, REPLICATIONS, NULL, &test_error));
    for (size_t i = 0; i < e->question.measure_count; i++)
        o.utilization += run.sums[i * TN_SUMS + TN_SUM_Y];
    o.firings = (double)run.firings;
    tn_run_free(&run);
    return o;
}

static void check_same(const outcome *actual, const outcome *expected, double tolerance,
                       const char *what, uint64_t seed)
{
    bool same = fabs(actual->utilization - expected->utilization) <=
                    100 * tolerance * (1 + expected->utilization) &&
                actual->firings == expected->firings;
    for (size_t i = 0; i < REPLICATIONS; i++)
        same =
            same && fabs(actual->times[i] - expected->times[i]) <= tolerance * expected->times[i];
    check_that(same, __FILE__, __LINE__, "%s differs for seed %d", what, (int)seed);
}

static double plain_time(const example *e, uint64_t replication, tn_task_id slowed, double extra)
{
    return plain_run(&e->model, &e->allocation, tn_replication_key(e->seed, replication), slowed,
                     extra);
}

TEST(graphs, the_loop_follows_the_plain_rules)
{
    for (uint64_t seed = 0; seed < 1500; seed++) {
        example e;
        make_example(&e, varied_options(seed), varied_features(seed), seed);
        outcome loop = run_example(&e, NULL);
        outcome plain = loop;
        for (size_t i = 0; i < 2; i++)
            plain.times[i] = plain_time(&e, i, TN_NONE, 0);
        check_same(&loop, &plain, 1e-12, "the loop", seed);
        free_example(&e);
    }
}

TEST(graphs, simgrid_gives_the_native_samples)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        example e;
        make_example(&e, varied_options(seed), varied_features(seed), seed);
        outcome native = run_example(&e, tn_choose_kernel(e.compiled.job, false));
        e.settings.engine = TN_ENGINE_SIMGRID;
        outcome simgrid = run_example(&e, NULL);
        check_same(&simgrid, &native, 1e-9, "SimGrid", seed);
        free_example(&e);
    }
}

static const tn_kernel *const kernels[] = {&tn_max_plus_kernel, &tn_tableau_kernel,
                                           &tn_dispatch_kernel, &tn_general_kernel};

static void check_kernels(random_model_options options, tn_features features, uint64_t seed,
                          int *uses)
{
    example e;
    make_example(&e, options, features, seed);
    e.settings.reduces_variance = seed % 13 == 0;
    CHECK(tn_choose_kernel(e.compiled.job, true));
    outcome loop = run_example(&e, NULL);
    for (size_t k = 0; k < TN_LENGTH(kernels); k++) {
        if (!tn_kernel_applies(kernels[k], e.compiled.job))
            continue;
        uses[k]++;
        e.settings.instructions = TN_PORTABLE;
        outcome portable = run_example(&e, kernels[k]);
        check_same(&portable, &loop, 1e-12, kernels[k]->name, seed);
        while (e.settings.instructions < tn_best_instruction_set()) {
            e.settings.instructions++;
            outcome wide = run_example(&e, kernels[k]);
            check_same(&wide, &portable, 0, "a vector path", seed);
        }
    }
    free_example(&e);
}

TEST(graphs, kernels_give_the_samples_of_the_loop_at_every_width)
{
    int uses[TN_LENGTH(kernels)] = {0};
    for (uint64_t seed = 0; seed < 1500; seed++) {
        random_model_options options = varied_options(seed);
        tn_features features = varied_features(seed);
        if (seed % 7 < 2) {
            options.most_cores = 1;
            options.zero_tasks = 0;
            features = TN_WITH_SLOWDOWNS;
        } else if (seed % 7 == 2) {
            features = tn_max_plus_kernel.honours;
        }
        check_kernels(options, features, seed, uses);
    }
    for (size_t k = 0; k < TN_LENGTH(kernels); k++)
        CHECK(uses[k] > 80);
}

TEST(graphs, kernels_hold_with_hundreds_of_events_pending)
{
    int uses[TN_LENGTH(kernels)] = {0};
    for (uint64_t seed = 0; seed < 10; seed++) {
        random_model_options options = {.tasks = 900,
                                        .processors = seed % 2 ? 3 : 100,
                                        .most_cores = seed % 2 ? 90 : 2,
                                        .parents = 1.5,
                                        .network = TN_NETWORK_P2P,
                                        .law = varied_options(seed).law,
                                        .grid = 0.1};
        check_kernels(options, 0, seed, uses);
    }
    CHECK_EQUAL(uses[2], 10);
}

TEST(graphs, the_tableau_hands_over_draws_too_short_to_see)
{
    int uses[TN_LENGTH(kernels)] = {0};
    for (uint64_t seed = 0; seed < 100; seed++) {
        static const double mostly_one[] = {1, 1, 1, 0};
        random_model_options options = {.tasks = 12, .processors = 3, .parents = 1, .grid = 0.5};
        double mean;
        REQUIRE_OK(tn_law_empirical(mostly_one, 4, &options.law, &mean, &test_error));
        check_kernels(options, 0, seed, uses);
    }
    CHECK_EQUAL(uses[1], 100);
}

/* ---- Records ---- */

static tn_record record_of(example *e, tn_engine engine)
{
    tn_record record;
    e->settings.engine = engine;
    REQUIRE_OK(
        tn_record_first_run(&e->experiment, e->settings, &e->model.arena, &record, &test_error));
    return record;
}

/* Means are on no grid, so a small change reorders nothing. */
TEST(graphs, a_task_is_critical_if_slowing_it_delays_the_job)
{
    const double extra = 1e-7;
    int critical_under[TN_DISPATCH_COUNT][TN_NETWORK_COUNT] = {{0}};
    for (uint64_t seed = 0; seed < 400; seed++) {
        random_model_options options = varied_options(seed);
        options.tasks = 1 + options.tasks / 2;
        options.law = options.law.cv == 0 ? options.law : TN_EXPONENTIAL_LAW;
        options.grid = options.zero_tasks = 0;
        example e;
        make_example(&e, options, varied_features(seed), seed);
        tn_record record = record_of(&e, seed % 3 ? TN_ENGINE_NATIVE : TN_ENGINE_SIMGRID);
        double time = plain_time(&e, 0, TN_NONE, 0);
        for (tn_task_id task = 0; task < options.tasks; task++) {
            bool delays = plain_time(&e, 0, task, extra) - time > 1e-5 * extra;
            check_that(record.tasks[task].critical == delays, __FILE__, __LINE__,
                       "task %u of seed %d", task, (int)seed);
            critical_under[options.dispatch][options.network] += delays;
        }
        free_example(&e);
    }
    for (size_t dispatch = 0; dispatch < TN_DISPATCH_COUNT; dispatch++)
        for (size_t network = 0; network < TN_NETWORK_COUNT; network++)
            CHECK(critical_under[dispatch][network] > 10);
}

static bool same_record(const tn_task_record *a, const tn_task_record *b)
{
    return fabs(a->dispatched - b->dispatched) + fabs(a->start - b->start) +
                   fabs(a->finish - b->finish) <=
               1e-9 * a->finish &&
           a->attempts == b->attempts && a->processor == b->processor;
}

static uint64_t taken_at(const tn_job *job, const tn_record *record, uint32_t pool, double time)
{
    uint64_t taken = 0;
    for (tn_task_id task = 0; task < job->task_count; task++)
        if (record->tasks[task].dispatched <= time && time < record->tasks[task].finish)
            TN_EACH_NEED (need, job, task)
                taken += need->pool == pool ? need->amount : 0;
    return taken;
}

TEST(graphs, the_kernel_and_simgrid_write_one_record_and_overdraw_no_pool)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        example e;
        random_model_options options = varied_options(seed);
        make_example(&e, options, ANY_FEATURE, seed);
        const tn_job *job = e.compiled.job;
        tn_record native = record_of(&e, TN_ENGINE_NATIVE);
        tn_record simgrid = record_of(&e, TN_ENGINE_SIMGRID);
        bool shares = job->features & (TN_WITH_TIME_SHARING | TN_WITH_SHARED_BUS);
        bool same = native.failure_count == simgrid.failure_count;
        for (tn_task_id task = 0; task < job->task_count; task++) {
            const tn_task_record *a = &native.tasks[task];
            const tn_task_record *b = &simgrid.tasks[task];
            same &= same_record(a, b) &&
                    (shares || (a->critical == b->critical && a->waited_for == b->waited_for));
            TN_EACH_NEED (need, job, task)
                CHECK(taken_at(job, &native, need->pool, a->dispatched) <=
                      job->pools[need->pool].size);
        }
        check_that(same, __FILE__, __LINE__, "the records differ for seed %d", (int)seed);
        free_example(&e);
    }
}
