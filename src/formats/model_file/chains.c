/* <chains>: a closed network over the machine's resources. */
#include "model/chains.h"

#include <math.h>
#include <string.h>

#include "formats/loads.h"
#include "formats/model_file/reader.h"

/* Throughputs, and sums of times over any run, must stay finite. */
#define SHORTEST_DEMAND 1e-100
#define LONGEST_DEMAND 1e100

static tn_status check_demand(tn_model_reader *reader, double demand)
{
    if (demand >= SHORTEST_DEMAND && demand <= LONGEST_DEMAND)
        return TN_OK;
    return tn_refuse(reader, "demand %g must lie between %g and %g", demand, SHORTEST_DEMAND,
                     LONGEST_DEMAND);
}

/* A copy of reader->list, with zeros up to `count`. NULL when memory runs out. */
static const double *keep_list(tn_model_reader *reader, size_t count)
{
    double *copy = TN_ARRAY(&reader->model->arena, double, count);
    for (size_t i = 0; copy && i < reader->list.count; i++)
        copy[i] = reader->list.at[i];
    return copy;
}

/* The array doubles whenever its count is a power of two. */
static bool append(tn_chains *network, tn_routing_chain chain, tn_arena *arena)
{
    if ((network->count & (network->count - 1)) == 0) {
        tn_routing_chain *larger =
            TN_ARRAY(arena, tn_routing_chain, 2 * (size_t)network->count + 1);
        for (uint32_t i = 0; larger && i < network->count; i++)
            larger[i] = network->at[i];
        network->at = larger;
    }
    if (!network->at || arena->failed)
        return false;
    network->at[network->count++] = chain;
    return true;
}

static tn_status read_demands(tn_model_reader *reader, const char *id)
{
    uint32_t devices = reader->model->chains->device_count;
    TN_TRY(tn_get_amounts(reader, "demand", &reader->list));
    if (reader->list.count > 0 && reader->list.count != devices)
        return tn_refuse(reader,
                         "chain '%s': 'demand' lists %zu numbers, but the machine has %u resources",
                         id, reader->list.count, devices);
    for (size_t i = 0; i < reader->list.count; i++)
        if (reader->list.at[i] > 0)
            TN_TRY(check_demand(reader, reader->list.at[i]));
    return TN_OK;
}

static tn_status read_chain(tn_model_reader *reader)
{
    tn_model *model = reader->model;
    const char *id;
    uint32_t number;
    double population = 1;
    TN_TRY(tn_xml_require(&reader->xml, "id", &id));
    if (!*id)
        return tn_refuse(reader, "a chain has an empty id");
    TN_TRY(tn_get_forward_ref(reader, "id", &reader->tasks, &number));
    if (number < model->chains->count)
        return tn_refuse(reader, "there are two chains named '%s'", id);
    TN_TRY(tn_get_number(reader, "population", &population));
    if (population < 1 || population > TN_MAX_CUSTOMERS || population != floor(population))
        return tn_refuse(reader, "chain '%s': population %g must be a whole number from 1 to %d",
                         id, population, TN_MAX_CUSTOMERS);
    TN_TRY(read_demands(reader, id));
    tn_routing_chain chain = {tn_arena_copy(&model->arena, id), (uint32_t)population,
                              keep_list(reader, model->chains->device_count),
                              (uint32_t)reader->xml.where.line};
    if (!append(model->chains, chain, &model->arena))
        return tn_no_memory(reader->err);
    return tn_read_children(reader, NULL, 0);
}

static tn_status read_load_values(tn_model_reader *reader, tn_device *device)
{
    const char *file = tn_xml_get(&reader->xml, "file");
    TN_TRY(tn_get_amounts(reader, "demand", &reader->list));
    if (!file == (reader->list.count == 0))
        return tn_refuse(reader, "<load> needs either 'demand' or 'file'");
    if (!file && tn_xml_get(&reader->xml, "visits"))
        return tn_refuse(reader, "'visits' goes with 'file': a demand covers all visits");
    if (!file) {
        device->loads = keep_list(reader, reader->list.count);
        device->load_count = (uint32_t)reader->list.count;
        return device->loads ? TN_OK : tn_no_memory(reader->err);
    }
    double visits = 1;
    TN_TRY(tn_get_amount(reader, "visits", &visits));
    return tn_read_loads(reader->model, file, visits, device, reader->reading->listener,
                         reader->err);
}

static tn_status read_load(tn_model_reader *reader)
{
    const char *name;
    TN_TRY(tn_xml_require(&reader->xml, "resource", &name));
    uint32_t id = tn_names_find(&reader->model->machine.resource_names, name);
    if (id == TN_NONE)
        return tn_refuse(reader, "unknown resource '%s'", name);
    tn_device *device = &reader->model->chains->devices[id];
    if (device->load_count > 0)
        return tn_refuse(reader, "resource '%s' has a second <load>", name);
    if (device->is_delay)
        return tn_refuse(reader, "resource '%s' is a delay, so it cannot have a <load>", name);
    TN_TRY(read_load_values(reader, device));
    for (uint32_t i = 0; i < device->load_count; i++)
        TN_TRY(check_demand(reader, device->loads[i]));
    return tn_read_children(reader, NULL, 0);
}

static tn_status check_chain(const tn_model *model, uint32_t id, tn_error *err)
{
    const tn_chains *network = model->chains;
    const tn_routing_chain *chain = &network->at[id];
    tn_where where = {model->file, chain->line};
    bool visits = false;
    for (uint32_t device = 0; device < network->device_count; device++) {
        visits = visits || tn_chain_visits(network, id, device);
        if (network->devices[device].load_count > 0 && chain->demands[device] > 0)
            return tn_fail_at(err, where,
                              "chain '%s': its demand at '%s', which has a <load>, must be 0",
                              chain->name, network->devices[device].name);
    }
    return visits ? TN_OK : tn_fail_at(err, where, "chain '%s' has no demand", chain->name);
}

/* With equal demands, the order of service changes no long-run mean (Baskett et al. 1975). */
static tn_status check_order_is_moot(const tn_model *model, uint32_t device, tn_error *err)
{
    const tn_resource *resource = &model->machine.resources.at[device];
    double common = 0;
    for (uint32_t id = 0; resource->kind == TN_FCFS && id < model->chains->count; id++) {
        double demand = model->chains->at[id].demands[device];
        if (demand > 0 && common > 0 && demand != common)
            return tn_fail_at(err, tn_at(model->file, resource->line),
                              "resource '%s' is fcfs, so all chains that visit it need the same "
                              "demand there: give it kind=\"sharing\"",
                              model->chains->devices[device].name);
        common = fmax(common, demand);
    }
    return TN_OK;
}

static tn_status check_network(const tn_model *model, tn_where where, tn_error *err)
{
    const tn_chains *network = model->chains;
    if (network->count == 0)
        return tn_fail_at(err, where, "<chains> has no <chain>");
    if (network->count > 1 && tn_is_load_dependent(network))
        return tn_fail_at(err, where, "<load> is for a network of one chain, and this has %u",
                          network->count);
    if (tn_population(network) > TN_MAX_CUSTOMERS)
        return tn_fail_at(err, where, "the chains have more than %d customers", TN_MAX_CUSTOMERS);
    for (uint32_t id = 0; id < network->count; id++)
        TN_TRY(check_chain(model, id, err));
    for (uint32_t id = 0; id < network->device_count; id++)
        TN_TRY(check_order_is_moot(model, id, err));
    return TN_OK;
}

static tn_status add_devices(tn_model_reader *reader)
{
    tn_model *model = reader->model;
    const tn_machine *machine = &model->machine;
    uint32_t count = (uint32_t)machine->resources.count;
    if (count == 0 || machine->processors.count > 0 || machine->network.kind != TN_NETWORK_NONE)
        return tn_refuse(reader, "<chains> needs a machine of <resource>s, and nothing else");
    model->chains = TN_ARRAY(&model->arena, tn_chains, 1);
    tn_device *devices = TN_ARRAY(&model->arena, tn_device, count);
    if (model->arena.failed)
        return tn_no_memory(reader->err);
    *model->chains = (tn_chains){.devices = devices, .device_count = count};
    for (uint32_t id = 0; id < count; id++) {
        const tn_resource *resource = &machine->resources.at[id];
        devices[id] = (tn_device){.name = tn_name(&machine->resource_names, id),
                                  .is_delay = resource->kind == TN_DELAY};
        if (resource->visit_time > 0 || resource->stage > 1)
            tn_warn(reader->reading->listener, tn_at(model->file, resource->line),
                    "chains visit '%s' once in a cycle: its visit-time and stage are not used",
                    devices[id].name);
    }
    return TN_OK;
}

static const tn_element children[] = {
    {"chain", TN_ATTRIBUTES("id", "population", "demand"), read_chain, false},
    {"load", TN_ATTRIBUTES("resource", "demand", "file", "visits"), read_load, false},
};

tn_status tn_read_chains(tn_model_reader *reader)
{
    tn_where where = reader->xml.where;
    TN_TRY(add_devices(reader));
    TN_TRY(tn_read_children(reader, children, TN_LENGTH(children)));
    return check_network(reader->model, where, reader->err);
}
