/* The search on random jobs with the features of a runtime, against every order in turn. */
#include <math.h>

#include "check.h"
#include "kernels/kernel.h"
#include "random_model.h"
#include "random_runtime.h"
#include "search/search.h"

enum { TASKS = 6, MODELS = 90, BUDGET = 300 * TASKS * TASKS /* the default */ };

/* The job refuses a task that does not fit. */
static double run_in_order(const tn_model *model, const tn_allocation *allocation)
{
    tn_job job;
    tn_job_settings settings = {.dispatch = TN_DISPATCH_IN_ORDER};
    REQUIRE_OK(tn_job_build(&job, model, allocation, settings, &test_error));
    double makespan;
    tn_general_kernel.run(&(tn_kernel_call){
        .job = &job, .count = 1, .times = &makespan, .firings = &(double){0}, .arena = &job.arena});
    tn_job_free(&job);
    return makespan;
}

/* Over all ways to give the tasks that have no priority yet those from `left` down to 1. */
static double least_of_all_orders(const tn_model *model, const tn_allocation *allocation, int left)
{
    double least = left == 0 ? run_in_order(model, allocation) : INFINITY;
    for (tn_task_id task = 0; task < TASKS; task++) {
        if (allocation->priority[task] > 0)
            continue;
        allocation->priority[task] = left;
        least = fmin(least, least_of_all_orders(model, allocation, left - 1));
        allocation->priority[task] = 0;
    }
    return least;
}

static double search_from(const tn_model *model, tn_allocation *allocation)
{
    tn_search search = {.model = model, .settings = {.workers = 1}, .budget = BUDGET};
    REQUIRE_OK(tn_search_lists(&search, allocation, &(tn_search_end){0}, &test_error));
    return run_in_order(model, allocation);
}

/* On several processors it may also move tasks, and so do better. */
TEST(search_runtime, constant_times_reach_the_best_of_all_orders)
{
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        random_model_options options = {.tasks = TASKS,
                                        .processors = (uint32_t)seed % 3,
                                        .most_cores = 4,
                                        .parents = 0.5,
                                        .law = TN_CONSTANT_LAW,
                                        .allocated = true};
        tn_features refused = TN_WITH_RETRIES | TN_WITH_SLOWDOWNS;
        refused |= options.processors == 1 ? 0 : TN_WITH_LAUNCHER;
        tn_model model;
        random_model(&model, options, seed);
        add_random_runtime(&model, ~refused, 0, seed);
        tn_allocation allocation = allocation_in_model(&model);
        tn_allocation unordered = {allocation.processor, (double[TASKS]){0}};
        double least = least_of_all_orders(&model, &unordered, TASKS);
        double found = search_from(&model, &allocation);
        check_that(found <= least * (1 + 1e-10), __FILE__, __LINE__,
                   "model %d takes %g, and can take %g", (int)seed, found, least);
        tn_model_free(&model);
    }
}
