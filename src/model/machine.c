#include "model/machine.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const tn_network_names[TN_NETWORK_COUNT] = {"none", "p2p", "bus", "shared-bus"};

const char *const tn_discipline_names[TN_DISCIPLINES] = {"fcfs", "sharing", "delay"};

tn_status tn_machine_add_processor(tn_machine *machine, const char *name, tn_processor processor,
                                   tn_where where, tn_error *err)
{
    if (!(processor.speed > 0))
        return tn_fail_at(err, where, "processor '%s': speed %g must be positive", name,
                          processor.speed);
    if (tn_names_find(&machine->resource_names, name) != TN_NONE)
        return tn_fail_at(err, where, "'%s' names both a resource and a processor", name);
    if (tn_names_find(&machine->pool_names, name) != TN_NONE)
        return tn_fail_at(err, where, "'%s' names both a pool and a processor", name);
    uint32_t id = tn_names_add(&machine->names, name);
    if (id < machine->processors.count)
        return tn_fail_at(err, where, "there are two processors named '%s'", name);
    return id != TN_NONE && TN_PUSH(machine->processors, processor) ? TN_OK : tn_no_memory(err);
}

tn_status tn_machine_add_resource(tn_machine *machine, const char *name, tn_resource resource,
                                  tn_where where, tn_error *err)
{
    if (tn_names_find(&machine->pool_names, name) != TN_NONE)
        return tn_fail_at(err, where, "'%s' names both a pool and a resource", name);
    uint32_t id = tn_names_add(&machine->resource_names, name);
    if (id < machine->resources.count || tn_names_find(&machine->names, name) != TN_NONE)
        return tn_fail_at(err, where, "there is already a processor or a resource named '%s'",
                          name);
    return id != TN_NONE && TN_PUSH(machine->resources, resource) ? TN_OK : tn_no_memory(err);
}

tn_status tn_machine_name_pool(tn_machine *machine, const char *name, uint32_t *id, tn_where where,
                               tn_error *err)
{
    if (!*name || strpbrk(name, " \t\n\v\f\r:,;="))
        return tn_fail_at(err, where,
                          "'%s' cannot name a pool: use one word, without : , ; or =", name);
    if (strcmp(name, TN_RUNNING_POOL) == 0)
        return tn_fail_at(err, where, "'%s' cannot name a pool: it is the runtime's limit", name);
    bool is_processor = tn_names_find(&machine->names, name) != TN_NONE;
    if (is_processor || tn_names_find(&machine->resource_names, name) != TN_NONE)
        return tn_fail_at(err, where, "'%s' names both a pool and a %s", name,
                          is_processor ? "processor" : "resource");
    *id = tn_names_add(&machine->pool_names, name);
    if (*id == TN_NONE || (*id == machine->pool_sizes.count && !TN_PUSH(machine->pool_sizes, 0)))
        return tn_no_memory(err);
    return TN_OK;
}

static uint64_t direction(tn_processor_id from, tn_processor_id to)
{
    return (uint64_t)from << 32 | to;
}

static int by_direction(const void *left, const void *right)
{
    const tn_link *a = left;
    const tn_link *b = right;
    if (a->from != b->from || a->to != b->to)
        return direction(a->from, a->to) < direction(b->from, b->to) ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

tn_status tn_machine_finish(tn_machine *machine, const char *file, tn_error *err)
{
    tn_link *links = machine->network.links.at;
    size_t count = machine->network.links.count;
    if (count > 0)
        qsort(links, count, sizeof *links, by_direction);
    for (size_t i = 1; i < count; i++)
        if (links[i].from == links[i - 1].from && links[i].to == links[i - 1].to)
            return tn_fail_at(err, tn_at(file, links[i].line),
                              "the link from '%s' to '%s' was already given on line %u",
                              tn_name(&machine->names, links[i].from),
                              tn_name(&machine->names, links[i].to), links[i - 1].line);
    return TN_OK;
}

tn_route_cost tn_cost_of_route(const tn_machine *machine, tn_processor_id from, tn_processor_id to)
{
    const tn_network *network = &machine->network;
    if (from == to || network->kind == TN_NETWORK_NONE)
        return (tn_route_cost){0, 0};
    if (network->links.count > 0) {
        const tn_link *link = network->links.at;
        for (size_t count = network->links.count; count > 1; count -= count / 2)
            if (direction(link[count / 2].from, link[count / 2].to) <= direction(from, to))
                link += count / 2;
        if (link->from == from && link->to == to)
            return (tn_route_cost){network->latency + link->latency, link->packet_time};
    }
    return (tn_route_cost){network->latency,
                           isnan(network->packet_time) ? 0 : network->packet_time};
}

uint64_t tn_core_count(const tn_machine *machine)
{
    uint64_t cores = 0;
    for (size_t i = 0; i < machine->processors.count; i++)
        cores += machine->processors.at[i].cores;
    return cores;
}

uint32_t tn_processors_for(const tn_machine *machine, uint64_t cores)
{
    uint32_t count = 0;
    for (uint64_t found = 0; found < cores && count < machine->processors.count; count++)
        found += machine->processors.at[count].cores;
    return count;
}

bool tn_draws_power(const tn_machine *machine)
{
    for (size_t i = 0; i < machine->processors.count; i++)
        if (machine->processors.at[i].busy_power > 0 || machine->processors.at[i].idle_power > 0)
            return true;
    return false;
}

void tn_machine_free(tn_machine *machine)
{
    tn_names_free(&machine->names);
    free(machine->processors.at);
    tn_names_free(&machine->resource_names);
    free(machine->resources.at);
    tn_names_free(&machine->pool_names);
    free(machine->pool_sizes.at);
    free(machine->network.links.at);
    *machine = TN_EMPTY_MACHINE;
}
