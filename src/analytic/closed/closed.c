#include "analytic/closed/closed.h"

static void apply_utilization_law(const tn_chains *network, tn_closed_solution *solution)
{
    for (uint32_t device = 0; device < network->device_count; device++) {
        for (uint32_t chain = 0; chain < network->count; chain++)
            solution->utilization[device] +=
                solution->chain_throughput[chain] * network->at[chain].demands[device];
        if (network->devices[device].is_delay)
            solution->queue[device] = solution->utilization[device];
    }
}

static tn_status solve_by_mva(const tn_chains *network, const tn_markov_limits *limits,
                              tn_arena *scratch, tn_closed_solution *solution, tn_error *err)
{
    tn_status status = tn_exact_mva(network, limits, scratch, solution, err);
    if (status == TN_ELIMIT)
        status = tn_approximate_mva(network, scratch, solution, err);
    apply_utilization_law(network, solution);
    return status;
}

tn_status tn_solve_closed(const tn_chains *network, const tn_markov_limits *limits, tn_arena *arena,
                          tn_closed_solution *solution, tn_error *err)
{
    *solution = (tn_closed_solution){.chain_throughput = TN_ARRAY(arena, double, network->count),
                                     .utilization = TN_ARRAY(arena, double, network->device_count),
                                     .queue = TN_ARRAY(arena, double, network->device_count)};
    if (arena->failed)
        return tn_no_memory(err);
    tn_arena scratch = {0};
    tn_status status = tn_is_load_dependent(network)
                           ? tn_solve_loads(network, &scratch, solution, err)
                           : solve_by_mva(network, limits, &scratch, solution, err);
    tn_arena_free(&scratch);
    for (uint32_t chain = 0; chain < network->count; chain++)
        solution->throughput += solution->chain_throughput[chain];
    return status;
}

uint32_t tn_bottleneck(const tn_chains *network, const tn_closed_solution *solution)
{
    uint32_t busiest = TN_NONE;
    for (uint32_t id = 0; id < network->device_count; id++)
        if (!network->devices[id].is_delay &&
            (busiest == TN_NONE || solution->utilization[id] > solution->utilization[busiest]))
            busiest = id;
    return busiest;
}
