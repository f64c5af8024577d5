#include "analytic/closed/counterpart.h"

#include "analytic/closed/lattice.h"
#include "analytic/closed/logarithms.h"

/* One chain of all the customers, at the same devices. */
static tn_status merge_chains(const tn_chains *network, const double *demands, tn_arena *arena,
                              tn_chains *merged, tn_error *err)
{
    *merged = (tn_chains){TN_ARRAY(arena, tn_routing_chain, 1), 1,
                          TN_ARRAY(arena, tn_device, network->device_count), network->device_count};
    if (arena->failed)
        return tn_no_memory(err);
    *merged->at = (tn_routing_chain){"all", (uint32_t)tn_population(network), demands, 0};
    for (uint32_t id = 0; id < network->device_count; id++)
        merged->devices[id] = (tn_device){.name = network->devices[id].name,
                                          .is_delay = network->devices[id].is_delay};
    return TN_OK;
}

tn_status tn_lisc_counterpart(const tn_chains *network, const tn_markov_limits *limits,
                              tn_network_change change, tn_arena *arena, tn_chains *counterpart,
                              tn_error *err)
{
    tn_closed_solution measured;
    TN_TRY(tn_solve_closed(network, limits, arena, &measured, err));
    double *demands = measured.utilization;
    for (uint32_t id = 0; id < network->device_count; id++)
        demands[id] /= measured.throughput;
    tn_chains baseline;
    TN_TRY(merge_chains(network, demands, arena, &baseline, err));
    *counterpart = tn_changed_network(&baseline, change, arena);
    return arena->failed ? tn_no_memory(err) : TN_OK;
}

/* ---- What a monitor would see of a multichain network. All the arrays hold logarithms. ---- */

typedef struct {
    const tn_chains *network;
    uint32_t population;
    tn_lattice lattice;
    double *others;     /* [vectors]; the normalizing constants without the device in hand */
    double *demands;    /* [chains]; at one device, or at all delays */
    double *factorials; /* [population + 1] */
    double *time;       /* [population + 1]; in proportion to the chance of so many at the device */
    double *flow;       /* [population + 1]; likewise, the completions with so many */
} monitor;

/* The weight of the vector in hand at a delay with m->demands. */
static double delay_weight(const monitor *m)
{
    double weight = 0;
    for (uint32_t chain = 0; chain < m->network->count; chain++) {
        uint32_t present = m->lattice.present[chain];
        if (present > 0)
            weight += present * m->demands[chain] - m->factorials[present];
    }
    return weight;
}

static void start_with_delays(monitor *m, uint32_t left_out)
{
    const tn_chains *network = m->network;
    for (uint32_t chain = 0; chain < network->count; chain++) {
        double sum = 0;
        for (uint32_t id = 0; id < network->device_count; id++)
            if (id != left_out && network->devices[id].is_delay)
                sum += network->at[chain].demands[id];
        m->demands[chain] = log(sum);
    }
    do
        m->others[m->lattice.index] = delay_weight(m);
    while (tn_lattice_next(&m->lattice));
}

static void take_demands(monitor *m, uint32_t device)
{
    for (uint32_t chain = 0; chain < m->network->count; chain++)
        m->demands[chain] = log(m->network->at[chain].demands[device]);
}

/* Buzen's recursion: G(n) grows by the sum of d G(n - 1) over the chains. */
static void add_queue(monitor *m, uint32_t device)
{
    take_demands(m, device);
    while (tn_lattice_next(&m->lattice)) {
        size_t at = m->lattice.index;
        for (uint32_t chain = 0; chain < m->network->count; chain++)
            if (m->lattice.present[chain] > 0)
                m->others[at] = tn_log_sum(
                    m->others[at], m->demands[chain] + m->others[at - m->lattice.stride[chain]]);
    }
}

static void observe(monitor *m, uint32_t device)
{
    const tn_chains *network = m->network;
    take_demands(m, device);
    for (uint32_t count = 0; count <= m->population; count++)
        m->time[count] = m->flow[count] = TN_LOG_OF_ZERO;
    while (tn_lattice_next(&m->lattice)) {
        double weight = delay_weight(m) + m->others[m->lattice.size - 1 - m->lattice.index];
        if (weight == TN_LOG_OF_ZERO)
            continue;
        uint32_t count = 0;
        double rate = 0;
        for (uint32_t chain = 0; chain < network->count; chain++) {
            uint32_t present = m->lattice.present[chain];
            count += present;
            rate += present > 0 ? present / network->at[chain].demands[device] : 0;
        }
        /* A queue's factor count! is common to both sums, and cancels. */
        rate /= network->devices[device].is_delay ? 1 : count;
        m->time[count] = tn_log_sum(m->time[count], weight);
        m->flow[count] = tn_log_sum(m->flow[count], weight + log(rate));
    }
}

/* A queue longer than any seen gets the demand 0, as in the paper, which rules it out. A shorter
 * one gets that of the shortest seen. */
static void measure_loads(monitor *m, uint32_t device, double *loads)
{
    start_with_delays(m, device);
    for (uint32_t id = 0; id < m->network->device_count; id++)
        if (id != device && !m->network->devices[id].is_delay)
            add_queue(m, id);
    observe(m, device);
    double load = 0;
    for (uint32_t count = m->population; count > 0; count--) {
        if (m->time[count] > TN_LOG_OF_ZERO)
            load = exp(m->time[count] - m->flow[count]);
        loads[count - 1] = load;
    }
}

/* `loads` has a row of `length` for each device, and the baseline's fill the start of it. */
static tn_status monitor_all(const tn_chains *network, const tn_markov_limits *limits,
                             size_t length, double *loads, tn_error *err)
{
    double vectors = tn_population_vectors(network);
    if (vectors * network->device_count > (double)limits->max_states ||
        vectors * sizeof(double) > (double)limits->max_bytes)
        return tn_fail(err, TN_ELIMIT,
                       "the demands need %.3g population vectors at each of %u devices; raise "
                       "--max-states or --max-memory, or try --method mva",
                       vectors, network->device_count);
    tn_arena scratch = {0};
    size_t counts = tn_population(network) + 1;
    monitor m = {network,
                 (uint32_t)counts - 1,
                 tn_lattice_create(network, &scratch),
                 TN_ARRAY(&scratch, double, (size_t)vectors),
                 TN_ARRAY(&scratch, double, network->count),
                 TN_ARRAY(&scratch, double, counts),
                 TN_ARRAY(&scratch, double, counts),
                 TN_ARRAY(&scratch, double, counts)};
    tn_status status = scratch.failed ? tn_no_memory(err) : TN_OK;
    for (uint32_t count = 1; status == TN_OK && count < counts; count++)
        m.factorials[count] = m.factorials[count - 1] + log(count);
    for (uint32_t id = 0; status == TN_OK && id < network->device_count; id++)
        measure_loads(&m, id, &loads[id * length]);
    tn_arena_free(&scratch);
    return status;
}

/* A delay still serves all at once, so there it is each customer's time that carries over. */
static void stretch(double *loads, uint32_t length, uint32_t factor, bool is_delay)
{
    for (uint32_t present = length; present > 0; present--) {
        uint32_t like = (present + factor - 1) / factor;
        loads[present - 1] = loads[like - 1] * (is_delay ? (double)like / present : 1);
    }
}

tn_status tn_ldsc_counterpart(const tn_chains *network, const tn_markov_limits *limits,
                              tn_network_change change, tn_arena *arena, tn_chains *counterpart,
                              tn_error *err)
{
    uint32_t devices = network->device_count;
    size_t population = tn_population(network);
    size_t length = population * change.population_factor;
    TN_TRY(tn_check_load_work((double)length, devices, err));
    double *loads = TN_ARRAY(arena, double, (devices * length));
    tn_chains baseline;
    TN_TRY(merge_chains(network, TN_ARRAY(arena, double, devices), arena, &baseline, err));
    if (network->count > 1)
        TN_TRY(monitor_all(network, limits, length, loads, err));
    for (uint32_t id = 0; id < devices; id++, loads += length) {
        for (uint32_t present = 1; network->count == 1 && present <= population; present++)
            loads[present - 1] = tn_load(network, id, present);
        stretch(loads, (uint32_t)length, change.population_factor, network->devices[id].is_delay);
        baseline.devices[id].loads = loads;
        baseline.devices[id].load_count = (uint32_t)length;
    }
    *counterpart = tn_changed_network(&baseline, change, arena);
    return arena->failed ? tn_no_memory(err) : TN_OK;
}
