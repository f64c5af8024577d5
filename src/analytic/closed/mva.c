/* Mean value analysis of a multichain network: exact, and by Bard and Schweitzer's fixed point. */
#include <float.h>
#include <math.h>

#include "analytic/closed/closed.h"
#include "analytic/closed/lattice.h"
#include "analytic/closed/mva_step.h"

static const double TOLERANCE = 1e-12;
static const double MOST_APPROXIMATE_WORK = 1e9; /* chains x devices x iterations */

/* Each chain's customers, with the demands at the delays taken together. NULL if memory runs out.
 */
static tn_customers *customers_of(const tn_chains *network, tn_arena *arena)
{
    size_t devices = network->device_count;
    tn_customers *all = TN_ARRAY(arena, tn_customers, network->count);
    double *demands = TN_ARRAY(arena, double, (network->count * devices));
    if (!all || !demands)
        return NULL;
    for (uint32_t chain = 0; chain < network->count; chain++, demands += devices) {
        all[chain] =
            (tn_customers){.population = network->at[chain].population, .demands = demands};
        for (size_t id = 0; id < devices; id++)
            *(network->devices[id].is_delay ? &all[chain].delay : &demands[id]) +=
                network->at[chain].demands[id];
    }
    return all;
}

/* Only the rows that a later vector will need are kept, in a ring. Returns the last. */
static const double *climb(tn_lattice *lattice, const tn_customers *all, tn_customers *present,
                           double *ring)
{
    tn_queues queues = {lattice->network->device_count, NULL};
    size_t rows = lattice->stride[lattice->largest] + 1;
    size_t row = 0;
    while (tn_lattice_next(lattice)) {
        row = row + 1 < rows ? row + 1 : 0;
        size_t count = 0;
        for (uint32_t chain = 0; chain < lattice->network->count; chain++) {
            if (lattice->present[chain] == 0)
                continue;
            size_t back = lattice->stride[chain];
            present[count] = all[chain];
            present[count].population = lattice->present[chain];
            present[count++].without = &ring[(row + (row < back ? rows : 0) - back) * queues.count];
        }
        tn_mva_step(queues, present, count, &ring[row * queues.count]);
    }
    return &ring[row * queues.count];
}

tn_status tn_exact_mva(const tn_chains *network, const tn_markov_limits *limits, tn_arena *scratch,
                       tn_closed_solution *solution, tn_error *err)
{
    if (tn_population_vectors(network) > (double)limits->max_states)
        return tn_fail(err, TN_ELIMIT, "too many population vectors");
    tn_lattice lattice = tn_lattice_create(network, scratch);
    if (scratch->failed)
        return tn_no_memory(err);
    size_t rows = lattice.stride[lattice.largest] + 1;
    if (rows > limits->max_bytes / sizeof(double) / network->device_count)
        return tn_fail(err, TN_ELIMIT, "too many population vectors for the memory");
    const tn_customers *all = customers_of(network, scratch);
    tn_customers *present = TN_ARRAY(scratch, tn_customers, network->count);
    double *ring = TN_ARRAY(scratch, double, rows * network->device_count);
    if (scratch->failed)
        return tn_no_memory(err);

    const double *queues = climb(&lattice, all, present, ring);
    for (uint32_t device = 0; device < network->device_count; device++)
        solution->queue[device] = queues[device];
    for (uint32_t chain = 0; chain < network->count; chain++)
        solution->chain_throughput[chain] = present[chain].throughput;
    solution->exact = true;
    solution->how = "mean value analysis";
    /* Nothing is subtracted, so each customer adds a few roundings. */
    solution->accuracy =
        (double)tn_population(network) * (network->device_count + network->count) * DBL_EPSILON;
    return TN_OK;
}

/* ---- The approximation ---- */

/* An arriving customer is taken to meet the mean queues, less its own share of them. `own` has each
 * chain's queues. Returns the largest relative change of a total. */
static double refine(const tn_chains *network, tn_customers *all, double *own, double *met,
                     double *total)
{
    tn_queues queues = {network->device_count, NULL};
    for (size_t chain = 0; chain < network->count; chain++) {
        double *mine = &own[chain * queues.count];
        for (uint32_t id = 0; id < queues.count; id++)
            met[id] = total[id] - mine[id] / all[chain].population;
        all[chain].without = met;
        tn_mva_step(queues, &all[chain], 1, mine);
    }
    double change = 0;
    for (uint32_t id = 0; id < queues.count; id++) {
        double sum = 0;
        for (size_t chain = 0; chain < network->count; chain++)
            sum += own[chain * queues.count + id];
        change = fmax(change, fabs(sum - total[id]) / (1 + sum));
        total[id] = sum;
    }
    return change;
}

tn_status tn_approximate_mva(const tn_chains *network, tn_arena *scratch,
                             tn_closed_solution *solution, tn_error *err)
{
    size_t cells = (size_t)network->count * network->device_count;
    tn_customers *all = customers_of(network, scratch);
    double *own = TN_ARRAY(scratch, double, cells);
    double *met = TN_ARRAY(scratch, double, network->device_count);
    if (scratch->failed)
        return tn_no_memory(err);
    while (refine(network, all, own, met, solution->queue) > TOLERANCE)
        if ((double)++solution->iterations * (double)cells > MOST_APPROXIMATE_WORK)
            return tn_fail(err, TN_ECONVERGE, "approximate MVA has not settled in %zu iterations",
                           solution->iterations);
    for (uint32_t chain = 0; chain < network->count; chain++)
        solution->chain_throughput[chain] = all[chain].throughput;
    solution->how = "Bard and Schweitzer's MVA, as the population is too large for the exact one";
    solution->accuracy = NAN;
    return TN_OK;
}
