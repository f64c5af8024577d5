/* From a closed network to a net. Customers are tokens.
 *
 *     at_C_R --> [visit_C_R] --> at_C_R' of the chain's next device
 *
 * queue_R counts all that are at R, and a chain gets its share of R by a marking-dependent rate. */
#include "model/chains.h"

#include <math.h>

#include "compile/workloads.h"

typedef struct {
    tn_builder *b;
    const tn_chains *network;
    uint32_t *visitors;        /* [devices]; how many chains go there */
    tn_transition_id *closing; /* [chains]; the last visit of a cycle */
} compiler;

/* The counters are the first places. */
static tn_place_id queue_of(uint32_t device)
{
    return device;
}

/* (#queue == 1) / L(1) + (#queue == 2) / L(2) + ... + (#queue >= m) / L(m) */
static tn_expr_id load_dependent_rate(tn_builder *b, const tn_device *device, tn_place_id queue)
{
    enum { OPS_PER_LOAD = 6 };
    tn_op *ops = TN_ARRAY(&b->scratch, tn_op, (size_t)OPS_PER_LOAD * device->load_count);
    if (!ops)
        return TN_NONE;
    size_t count = 0;
    for (uint32_t present = 1; present <= device->load_count; present++) {
        bool is_last = present == device->load_count;
        ops[count++] = tn_tokens_op(queue);
        ops[count++] = tn_number_op(present);
        ops[count++] = tn_operator(is_last ? TN_OP_GREATER_EQUAL : TN_OP_EQUAL);
        ops[count++] = tn_number_op(device->loads[present - 1]);
        ops[count++] = tn_operator(TN_OP_DIVIDE);
        if (present > 1)
            ops[count++] = tn_operator(TN_OP_ADD);
    }
    return tn_new_expr(b, ops, count);
}

static tn_transition visit_of(const compiler *c, uint32_t chain, uint32_t id, tn_place_id at)
{
    const tn_device *device = &c->network->devices[id];
    tn_transition visit = tn_timed_transition(c->network->at[chain].demands[id], 1);
    if (device->load_count > 0) {
        visit.mean = 1;
        visit.rate_expr = load_dependent_rate(c->b, device, queue_of(id));
    } else if (device->is_delay) {
        visit.servers = TN_INFINITE_SERVERS;
    } else if (c->visitors[id] > 1) {
        const tn_op share[] = {tn_tokens_op(at), tn_tokens_op(queue_of(id)),
                               tn_operator(TN_OP_DIVIDE)};
        visit.rate_expr = tn_new_expr(c->b, share, TN_LENGTH(share));
    }
    return visit;
}

static uint32_t first_device(const tn_chains *network, uint32_t chain)
{
    uint32_t device = 0;
    while (!tn_chain_visits(network, chain, device))
        device++;
    return device;
}

static void lead_to(tn_builder *b, tn_transition_id visit, tn_place_id at, uint32_t device)
{
    tn_gives(b, visit, at, 1);
    tn_gives(b, visit, queue_of(device), 1);
}

/* Its customers start at its first device. Returns the last visit. */
static tn_transition_id add_chain(const compiler *c, uint32_t id)
{
    tn_builder *b = c->b;
    const tn_routing_chain *chain = &c->network->at[id];
    uint32_t first = first_device(c->network, id);
    tn_place_id home = (tn_place_id)b->net->places.count;
    tn_transition_id visit = TN_NONE;
    for (uint32_t device = first; device < c->network->device_count; device++) {
        if (!tn_chain_visits(c->network, id, device))
            continue;
        const char *name = c->network->devices[device].name;
        tn_place_id at = tn_new_place(b, TN_LABEL("at", chain->name, name),
                                      device == first ? (tn_tokens)chain->population : 0);
        if (device != first)
            lead_to(b, visit, at, device);
        visit =
            tn_new_transition(b, TN_LABEL("visit", chain->name, name), visit_of(c, id, device, at));
        tn_takes(b, visit, at, 1);
        tn_takes(b, visit, queue_of(device), 1);
    }
    lead_to(b, visit, home, first);
    if (!b->net->failed)
        b->net->places.at[queue_of(first)].initial += (tn_tokens)chain->population;
    return visit;
}

/* A transition that fires at the end of any chain's cycle. */
static tn_transition_id count_cycles(const compiler *c)
{
    if (c->network->count == 1)
        return c->closing[0];
    tn_place_id done = tn_new_place(c->b, TN_LABEL("done", NULL, NULL), 0);
    tn_transition_id cycle =
        tn_new_transition(c->b, TN_LABEL("cycle", NULL, NULL), tn_immediate_transition(1, 1));
    tn_takes(c->b, cycle, done, 1);
    for (uint32_t chain = 0; chain < c->network->count; chain++)
        tn_gives(c->b, c->closing[chain], done, 1);
    return cycle;
}

static void measure_device(tn_builder *b, const tn_device *device, tn_place_id queue)
{
    const tn_op is_busy[] = {tn_tokens_op(queue), tn_number_op(0), tn_operator(TN_OP_GREATER)};
    tn_measure busy = {.kind = TN_MEASURE_REWARD,
                       .reward = tn_new_code(b, is_busy, TN_LENGTH(is_busy)),
                       .greatest = 1,
                       .is_probability = true};
    tn_new_measure(b, "utilization", device->name, device->is_delay ? tn_tokens_of(queue) : busy);
    tn_new_measure(b, "queue", device->name, tn_tokens_of(queue));
}

/* A throughput, and after it the population that Little's law divides by it. */
static uint32_t measure_flow(tn_builder *b, const char *id, tn_transition_id cycle,
                             double customers)
{
    uint32_t throughput = tn_new_measure(b, "throughput", id, tn_throughput_of(cycle));
    tn_new_measure(
        b, "population", id,
        (tn_measure){.kind = TN_MEASURE_TOKENS, .offset = customers, .greatest = INFINITY});
    return throughput;
}

static void add_measures(const compiler *c, tn_transition_id cycle)
{
    const tn_chains *network = c->network;
    uint32_t flow = measure_flow(c->b, NULL, cycle, (double)tn_population(network));
    for (uint32_t id = 0; id < network->count; id++)
        measure_flow(c->b, network->at[id].name, c->closing[id], network->at[id].population);
    for (uint32_t id = 0; id < network->device_count; id++)
        measure_device(c->b, &network->devices[id], queue_of(id));
    for (uint32_t i = 0; i <= network->count; i++, flow += 2)
        tn_new_measure(c->b, "response", i == 0 ? NULL : network->at[i - 1].name,
                       tn_response_of(flow + 1, flow));
}

tn_status tn_build_chains(tn_builder *b, tn_error *err)
{
    const tn_chains *network = b->model->chains;
    compiler c = {b, network, TN_ARRAY(&b->scratch, uint32_t, network->device_count),
                  TN_ARRAY(&b->scratch, tn_transition_id, network->count)};
    if (b->scratch.failed)
        return tn_no_memory(err);
    for (uint32_t device = 0; device < network->device_count; device++) {
        tn_new_place(b, TN_LABEL("queue", network->devices[device].name, NULL), 0);
        for (uint32_t chain = 0; chain < network->count; chain++)
            c.visitors[device] += tn_chain_visits(network, chain, device);
    }
    for (uint32_t chain = 0; chain < network->count; chain++)
        c.closing[chain] = add_chain(&c, chain);
    add_measures(&c, count_cycles(&c));
    return TN_OK;
}
