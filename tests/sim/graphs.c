/* Task graphs on every path through the engines, against the plain oracle. */
#include <math.h>

#include "check.h"
#include "plain_run.h"
#include "random_model.h"
#include "study/details.h"
#include "study/prepare.h"
#include "study/summary.h"

enum { REPLICATIONS = 37 }; /* a whole wave of lanes, and part of another */

typedef struct {
    tn_model model;
    tn_options options;
    tn_prepared_model prepared;
} example;

static void make_example(example *e, random_model_options options, uint64_t seed)
{
    options.allocated = true;
    random_model(&e->model, options, seed);
    e->options = *tn_options_or_defaults(NULL);
    e->options.seed = seed;
    e->options.jobs = 1;
    e->options.engine = TN_ENGINE_NATIVE;
    REQUIRE_OK(tn_prepare_model(&e->prepared, &e->model, &e->options, NULL,
                                tn_usual_compiling(&e->model, &e->options), &test_error));
}

static void free_example(example *e)
{
    tn_prepared_model_free(&e->prepared);
    tn_model_free(&e->model);
}

/* Two-moment draws are often 0, so that an activity ends in the instant in which it starts. */
static random_model_options varied_options(uint64_t seed)
{
    static const char *const laws[] = {"exponential", "deterministic", "two-moment:2",
                                       "deterministic", "uniform:0.3"};
    random_model_options options = random_options(seed);
    double cv;
    REQUIRE_OK(tn_law_parse(laws[seed % 5], &options.law, &cv, &test_error));
    options.network = (tn_network_kind)(seed % TN_NETWORK_COUNT);
    options.dispatch = seed % 3 ? TN_DISPATCH_PRIORITY : TN_DISPATCH_IN_ORDER;
    return options;
}

typedef struct {
    double times[REPLICATIONS];
    double utilization; /* of the first processor */
} outcome;

/* With the kernel that the job picks, unless `forced`. */
static outcome run_example(example *e, bool forced, const tn_kernel *kernel)
{
    outcome o = {0};
    tn_run run;
    REQUIRE_OK(tn_start_run(&e->prepared, &run, &test_error));
    run.times = o.times;
    if (forced)
        run.replicator.kernel = kernel;
    REQUIRE_OK(tn_run_extend(&run, REPLICATIONS, NULL, &test_error));
    if (e->prepared.question.measure_count > 0 && tn_run_mean(&run, 0.95).value > 0)
        o.utilization = tn_run_measure(&run, 0, 0.95).value;
    tn_run_free(&run);
    return o;
}

static void check_same(const outcome *actual, const outcome *expected, double tolerance,
                       const char *what, uint64_t seed)
{
    bool same = fabs(actual->utilization - expected->utilization) <= tolerance;
    for (size_t i = 0; i < REPLICATIONS; i++)
        same =
            same && fabs(actual->times[i] - expected->times[i]) <= tolerance * expected->times[i];
    check_that(same, __FILE__, __LINE__, "%s differs for seed %d", what, (int)seed);
}

TEST(graphs, the_loop_follows_the_plain_rules)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        example e;
        make_example(&e, varied_options(seed), seed);
        outcome loop = run_example(&e, true, NULL);
        outcome plain = loop;
        for (size_t i = 0; i < 3; i++)
            plain.times[i] = plain_run(&e.model, &e.prepared.allocation,
                                       tn_replication_key(seed, i), TN_NONE, 0);
        check_same(&loop, &plain, 1e-12, "the loop", seed);
        free_example(&e);
    }
}

TEST(graphs, simgrid_gives_the_native_samples)
{
    for (uint64_t seed = 0; seed < 120; seed++) {
        example e;
        make_example(&e, varied_options(seed), seed);
        outcome native = run_example(&e, false, NULL);
        e.options.engine = TN_ENGINE_SIMGRID;
        outcome simgrid = run_example(&e, false, NULL);
        check_same(&simgrid, &native, 1e-9, "SimGrid", seed);
        free_example(&e);
    }
}

static const tn_kernel *const kernels[] = {&tn_max_plus_kernel, &tn_tableau_kernel,
                                           &tn_dispatch_kernel};

static void check_kernels(random_model_options options, uint64_t seed, int *uses)
{
    example e;
    make_example(&e, options, seed);
    tn_shape shape;
    bool has_shape = tn_recognise_shape(e.prepared.experiment.net, &e.prepared.question, &shape,
                                        &e.prepared.arena);
    CHECK(options.network == TN_NETWORK_SHARED_BUS || (has_shape && tn_choose_kernel(&shape)));
    outcome loop = run_example(&e, true, NULL);
    for (size_t k = 0; has_shape && k < TN_LENGTH(kernels); k++) {
        if (!kernels[k]->applies(&shape))
            continue;
        uses[k]++;
        e.options.instructions = TN_PORTABLE;
        outcome portable = run_example(&e, true, kernels[k]);
        check_same(&portable, &loop, 1e-12, kernels[k]->name, seed);
        while (e.options.instructions < tn_best_instruction_set()) {
            e.options.instructions++;
            outcome wide = run_example(&e, true, kernels[k]);
            check_same(&wide, &portable, 0, "a vector path", seed);
        }
    }
    free_example(&e);
}

TEST(graphs, kernels_give_the_samples_of_the_loop_at_every_width)
{
    int uses[TN_LENGTH(kernels)] = {0};
    for (uint64_t seed = 0; seed < 900; seed++) {
        random_model_options options = varied_options(seed);
        if (seed % 7 < 3) {
            options.most_cores = 1;
            options.zero_tasks = 0;
        }
        check_kernels(options, seed, uses);
    }
    for (size_t k = 0; k < TN_LENGTH(kernels); k++)
        CHECK(uses[k] > 100);
}

TEST(graphs, kernels_hold_with_hundreds_of_events_pending)
{
    int uses[TN_LENGTH(kernels)] = {0};
    for (uint64_t seed = 0; seed < 10; seed++) {
        random_model_options options = varied_options(seed);
        options = (random_model_options){.tasks = 900,
                                         .processors = seed % 2 ? 3 : 100,
                                         .most_cores = seed % 2 ? 90 : 2,
                                         .parents = 1.5,
                                         .network = TN_NETWORK_P2P,
                                         .law = options.law,
                                         .grid = 0.1};
        check_kernels(options, seed, uses);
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
        check_kernels(options, seed, uses);
    }
    CHECK_EQUAL(uses[1], 100);
}

TEST(graphs, a_task_is_critical_if_slowing_it_delays_the_job)
{
    for (uint64_t seed = 0; seed < 150; seed++) {
        random_model_options options = varied_options(seed);
        options.law = TN_EXPONENTIAL_LAW;
        options.zero_tasks = 0;
        options.network = (tn_network_kind)(seed % TN_NETWORK_SHARED_BUS);
        example e;
        make_example(&e, options, seed);
        tn_record_details(&e.prepared);
        tn_run run;
        REQUIRE_OK(tn_start_run(&e.prepared, &run, &test_error));
        REQUIRE_OK(tn_run_extend(&run, 1, NULL, &test_error));
        double time = tn_run_mean(&run, 0.95).value;
        for (tn_task_id task = 0; task < options.tasks; task++) {
            double slower = plain_run(&e.model, &e.prepared.allocation, tn_replication_key(seed, 0),
                                      task, 1e-8);
            CHECK_NEAR(tn_run_detail_sums(&run, 4 * (size_t)task + 2)[TN_SUM_Y],
                       (slower - time) / 1e-8, 1e-3);
        }
        tn_run_free(&run);
        free_example(&e);
    }
}
