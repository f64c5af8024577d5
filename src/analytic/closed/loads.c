/* One chain with load-dependent demands, by Buzen's convolution. A device with m customers has the
 * weight L(1) ... L(m). Load-dependent MVA would subtract, and lose all digits under heavy load. */
#include <float.h>

#include "analytic/closed/closed.h"
#include "analytic/closed/logarithms.h"

static const double MOST_WORK = 3e8; /* devices x population^2 */

tn_status tn_check_load_work(double population, uint32_t devices, tn_error *err)
{
    if (devices * population * population <= MOST_WORK)
        return TN_OK;
    return tn_fail(
        err, TN_ELIMIT,
        "load-dependent demands at %u devices can be solved for %.0f customers, not %.0f", devices,
        floor(sqrt(MOST_WORK / devices)), population);
}

/* All vectors have an entry for each of 0, ... population customers. */
static void weigh(const tn_chains *network, uint32_t device, double *weights)
{
    weights[0] = 0;
    for (uint32_t present = 1; present <= network->at[0].population; present++)
        weights[present] = weights[present - 1] + log(tn_load(network, device, present));
}

/* `out` may be `a`. */
static void convolve(const double *a, const double *b, size_t length, double *out)
{
    for (size_t n = length; n-- > 0;) {
        double sum = TN_LOG_OF_ZERO;
        for (size_t m = 0; m <= n; m++)
            sum = tn_log_sum(sum, a[m] + b[n - m]);
        out[n] = sum;
    }
}

static void make_empty(double *constants, size_t length)
{
    for (size_t n = 0; n < length; n++)
        constants[n] = n == 0 ? 0 : TN_LOG_OF_ZERO;
}

/* `others` are the constants of the network without the device, and `all` is G(population). */
static void measure(const tn_chains *network, uint32_t device, const double *weights,
                    const double *others, double all, tn_closed_solution *solution)
{
    uint32_t population = network->at[0].population;
    for (uint32_t present = 1; present <= population; present++) {
        double chance = exp(weights[present] + others[population - present] - all);
        solution->utilization[device] +=
            network->devices[device].is_delay ? present * chance : chance;
        solution->queue[device] += present * chance;
    }
}

tn_status tn_solve_loads(const tn_chains *network, tn_arena *scratch, tn_closed_solution *solution,
                         tn_error *err)
{
    size_t population = network->at[0].population;
    size_t length = population + 1;
    uint32_t devices = network->device_count;
    TN_TRY(tn_check_load_work((double)population, devices, err));
    double *before =
        TN_ARRAY(scratch, double, (devices + 1) * length); /* each device, and the end */
    double *after = TN_ARRAY(scratch, double, length);
    double *weights = TN_ARRAY(scratch, double, length);
    if (scratch->failed)
        return tn_no_memory(err);

    make_empty(before, length);
    for (uint32_t id = 0; id < devices; id++) {
        weigh(network, id, weights);
        convolve(&before[id * length], weights, length, &before[(id + 1) * length]);
    }
    const double *whole = &before[devices * length];
    make_empty(after, length);
    for (uint32_t id = devices; id-- > 0;) {
        double *others = &before[id * length];
        weigh(network, id, weights);
        convolve(others, after, length, others);
        measure(network, id, weights, others, whole[population], solution);
        convolve(after, weights, length, after);
    }
    solution->chain_throughput[0] = exp(whole[population - 1] - whole[population]);
    solution->exact = true;
    solution->how = "convolution";
    solution->accuracy = (double)(devices * length) * (1 + fabs(whole[population])) * DBL_EPSILON;
    return TN_OK;
}
