/* Plans for jobs with needs, overheads, retries, lags and progress. */
#include <math.h>

#include "check.h"
#include "heuristics/resource_profile.h"
#include "kernels/kernel.h"
#include "model/ranks.h"
#include "model/runtime.h"
#include "random_model.h"
#include "random_runtime.h"
#include "replay.h"

enum { MODELS = 700 };

static tn_plan plan_with(const char *heuristic, tn_model *model, uint64_t seed)
{
    tn_plan plan = {.allocation = tn_allocation_create(model->graph.tasks.count, &model->arena)};
    tn_rng rng = tn_rng_stream(tn_replication_key(seed, 0), TN_STREAM_HEURISTIC);
    REQUIRE_OK(tn_heuristic_find(heuristic, &plan.by, &test_error));
    REQUIRE_OK(plan.by->plan(model, &rng, &plan, &test_error));
    return plan;
}

/* As `schedule` has it. The job refuses a task that does not fit. */
static double run_in_order(tn_model *model, const tn_allocation *allocation)
{
    tn_job job;
    tn_job_settings settings = {.dispatch = TN_DISPATCH_IN_ORDER, .at_mean_times = true};
    REQUIRE_OK(tn_job_build(&job, model, allocation, settings, &test_error));
    double makespan;
    tn_general_kernel.run(&(tn_kernel_call){
        .job = &job, .count = 1, .times = &makespan, .firings = &(double){0}, .arena = &job.arena});
    for (tn_task_id task = 0; task < job.task_count; task++)
        CHECK_EQUAL(allocation->processor[task], job.tasks[task].processor);
    tn_job_free(&job);
    return makespan;
}

static void random_job(tn_model *model, uint64_t seed)
{
    random_model_options options = random_options(seed);
    options.allocated = true;
    options.network = seed % 4 ? TN_NETWORK_P2P : TN_NETWORK_NONE;
    options.processors = seed % 3 == 0 ? (uint32_t)seed % 2 : options.processors;
    options.most_cores += seed % 4;
    random_model(model, options, seed);
    model->machine.network.latency = seed % 5 == 0 ? 0.5 : 0;
    add_random_runtime(model, ~(tn_features)0, options.grid, seed);
}

/* Lists do not say in which order the tasks of several processors reach a launcher. */
TEST(heuristics_runtime, plans_are_feasible_and_run_in_their_makespan)
{
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        tn_model model;
        random_job(&model, seed);
        bool is_exact = model.machine.processors.count == 1 ||
                        !(tn_features_of(&model, TN_DISPATCH_IN_ORDER) & TN_WITH_LAUNCHER);
        for (size_t i = 0; planning_heuristic(i); i++) {
            tn_plan plan = plan_with(planning_heuristic(i), &model, seed);
            double makespan = run_in_order(&model, &plan.allocation);
            check_that(!is_exact || !(fabs(plan.makespan - makespan) > 1e-10 * makespan), __FILE__,
                       __LINE__, "%s plans %g for model %d, which takes %g", planning_heuristic(i),
                       plan.makespan, (int)seed, makespan);
        }
        tn_model_free(&model);
    }
}

/* Whole times on one processor, so that a pool is an array of what is in use at each time. */
static void crowded_job(tn_model *model, tn_job *job, uint32_t tasks, uint64_t seed)
{
    random_model(model, (random_model_options){.tasks = tasks, .processors = 1, .allocated = true},
                 seed);
    model->machine.processors.at[0].cores = 8;
    add_random_runtime(model, TN_WITH_NEEDS, 0, seed);
    model->machine.runtime.per_task = (double)(seed % 2);
    tn_allocation allocation = allocation_in_model(model);
    REQUIRE_OK(tn_job_build(job, model, &allocation, (tn_job_settings){0}, &test_error));
}

/* `used` has a row for each time: the pools, and the launcher. */
static bool has_room(const tn_job *job, const uint64_t *used, tn_task_id task, size_t start,
                     size_t duration)
{
    size_t row = job->pool_count + 1;
    bool room = job->tasks[task].launch == 0 || used[start * row + job->pool_count] == 0;
    for (size_t time = start; room && time < start + duration; time++)
        TN_EACH_NEED (need, job, task)
            room &= used[time * row + need->pool] + need->amount <= job->pools[need->pool].size;
    return room;
}

static void check_reservations(uint32_t tasks, bool finds_first, uint64_t seed)
{
    enum { LONGEST = 6 };
    tn_model model;
    tn_job job;
    crowded_job(&model, &job, tasks, seed);
    size_t row = job.pool_count + 1;
    uint64_t *used = TN_ARRAY(&job.arena, uint64_t, row * tasks * (LONGEST + 1));
    tn_resource_profiles profiles = tn_resource_profiles_create(&job, &job.arena);
    REQUIRE(!job.arena.failed);
    tn_rng rng = tn_rng_stream(seed, 0);
    for (tn_task_id task = 0; task < tasks; task++) {
        size_t first = tn_rng_below(&rng, tasks / 2);
        size_t duration = 1 + tn_rng_below(&rng, LONGEST);
        size_t start = (size_t)tn_first_fit(&profiles, task, (double)first, (double)duration);
        while (finds_first && !has_room(&job, used, task, first, duration))
            first++;
        REQUIRE(finds_first ? start == first : start >= first);
        REQUIRE(has_room(&job, used, task, start, duration));
        tn_reserve(&profiles, task, (double)start, (double)duration);
        used[start * row + job.pool_count]++;
        for (size_t time = start; time < start + duration; time++)
            TN_EACH_NEED (need, &job, task)
                used[time * row + need->pool] += need->amount;
    }
    tn_job_free(&job);
    tn_model_free(&model);
}

TEST(heuristics_runtime, a_small_job_gets_the_first_fit_and_a_large_one_some_fit)
{
    for (uint64_t seed = 0; seed < 40; seed++)
        check_reservations(150, true, seed);
    for (uint64_t seed = 0; seed < 10; seed++)
        check_reservations(3000, false, seed);
}
