/* The three methods for closed networks. */
#include <stdio.h>

#include "analytic/closed/counterpart.h"
#include "study/methods/method.h"
#include "study/methods/what_if.h"

static tn_status check(const tn_prepared_model *prepared, tn_error *why)
{
    if (prepared->question.horizon != TN_LONG_RUN || prepared->options->measures.count > 0)
        return tn_fail(why, TN_EINPUT,
                       "it is for the long run, without --time, --until or --measure");
    return TN_OK;
}

static void add_flow(tn_answer *answer, const char *id, double throughput, double population)
{
    tn_answer_add(answer, &answer->measures, "throughput", id, throughput);
    tn_answer_add(answer, &answer->measures, "population", id, population);
    tn_answer_add(answer, &answer->measures, "response", id, population / throughput);
}

static void add_devices(const tn_chains *network, const tn_closed_solution *solution,
                        tn_answer *answer)
{
    for (uint32_t id = 0; id < network->device_count; id++) {
        const char *name = network->devices[id].name;
        tn_answer_add(answer, &answer->measures, "utilization", name, solution->utilization[id]);
        tn_answer_add(answer, &answer->measures, "queue", name, solution->queue[id]);
    }
}

static tn_status solve_mva(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    tn_markov_limits limits = tn_limits_of(prepared);
    tn_what_if what_if;
    tn_closed_solution solution;
    const tn_chains *network = &what_if.network;
    TN_TRY(tn_read_what_if(prepared, &answer->arena, &what_if, err));
    TN_TRY(tn_solve_closed(network, &limits, &answer->arena, &solution, err));

    answer->exact = solution.exact;
    answer->how = solution.how;
    answer->accuracy = solution.accuracy;
    tn_describe_what_if(&what_if, answer);
    if (!solution.exact)
        tn_answer_add(answer, &answer->effort, "iterations", NULL, (double)solution.iterations);
    add_flow(answer, NULL, solution.throughput, (double)tn_population(network));
    for (uint32_t id = 0; id < network->count; id++)
        add_flow(answer, network->at[id].name, solution.chain_throughput[id],
                 network->at[id].population);
    add_devices(network, &solution, answer);
    return TN_OK;
}

/* "demand.R", or "demand.R.m" for each queue length. */
static void add_demands(const tn_chains *counterpart, tn_answer *answer)
{
    for (uint32_t id = 0; id < counterpart->device_count; id++) {
        const tn_device *device = &counterpart->devices[id];
        const char *kind = tn_measure_name(&answer->arena, "demand", device->name);
        if (kind && device->load_count == 0)
            tn_answer_add(answer, &answer->measures, kind, NULL, counterpart->at->demands[id]);
        for (uint32_t i = 0; kind && i < device->load_count; i++) {
            char present[16];
            snprintf(present, sizeof present, "%u", i + 1);
            tn_answer_add(answer, &answer->measures, kind, present, device->loads[i]);
        }
    }
}

static tn_status solve_counterpart(const tn_prepared_model *prepared, bool load_dependent,
                                   tn_answer *answer, tn_error *err)
{
    tn_markov_limits limits = tn_limits_of(prepared);
    tn_arena *arena = &answer->arena;
    tn_what_if what_if;
    tn_chains counterpart;
    tn_closed_solution solution;
    tn_closed_solution actual;
    TN_TRY(tn_read_what_if(prepared, arena, &what_if, err));
    TN_TRY((load_dependent ? tn_ldsc_counterpart : tn_lisc_counterpart)(
        prepared->model->chains, &limits, what_if.change, arena, &counterpart, err));
    TN_TRY(tn_solve_closed(&counterpart, &limits, arena, &solution, err));
    TN_TRY(tn_solve_closed(&what_if.network, &limits, arena, &actual, err));

    answer->how = load_dependent ? "one chain with load-dependent demands"
                                 : "one chain with load-independent demands";
    answer->accuracy = solution.accuracy + actual.accuracy;
    tn_describe_what_if(&what_if, answer);
    tn_answer_add(answer, &answer->measures,
                  actual.exact ? "exact_throughput" : "approximate_mva_throughput", NULL,
                  actual.throughput);
    add_flow(answer, NULL, solution.throughput, (double)tn_population(&counterpart));
    add_devices(&counterpart, &solution, answer);
    add_demands(&counterpart, answer);
    return TN_OK;
}

static tn_status solve_lisc(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    return solve_counterpart(prepared, false, answer, err);
}

static tn_status solve_ldsc(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    return solve_counterpart(prepared, true, answer, err);
}

const tn_method tn_mva_method = {TN_HAS_CHAINS, check, .solve = solve_mva};
const tn_method tn_lisc_method = {TN_HAS_CHAINS, check, .solve = solve_lisc};
const tn_method tn_ldsc_method = {TN_HAS_CHAINS, check, .solve = solve_ldsc};
