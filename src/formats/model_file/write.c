/* Writes numbers, not expressions, and so no parameters: setting one would change nothing. */
#include <math.h>
#include <stdlib.h>

#include "formats/formats.h"
#include "formats/model_file/write_laws.h"
#include "formats/xml_output.h"

static void write_network(FILE *stream, const tn_machine *machine)
{
    const tn_network *network = &machine->network;
    fputs("    <network", stream);
    tn_xml_put_attribute(stream, "kind", tn_network_names[network->kind]);
    tn_xml_put_real(stream, "packet-time", network->packet_time, NAN);
    tn_xml_put_real(stream, "packet-size", network->packet_size, 1);
    tn_xml_put_real(stream, "latency", network->latency, 0);
    if (network->has_law)
        tn_write_bare_law(stream, &network->law);
    fputs(network->links.count ? ">\n" : "/>\n", stream);
    for (size_t i = 0; i < network->links.count; i++) {
        const tn_link *link = &network->links.at[i];
        fputs("      <link", stream);
        tn_xml_put_attribute(stream, "from", tn_name(&machine->names, link->from));
        tn_xml_put_attribute(stream, "to", tn_name(&machine->names, link->to));
        tn_xml_put_reals(stream, "packet-time", &link->packet_time, 1);
        fputs("/>\n", stream);
    }
    fputs(network->links.count ? "    </network>\n" : "", stream);
}

static void write_runtime(FILE *stream, const tn_machine *machine)
{
    for (uint32_t id = 0; id < machine->pool_sizes.count; id++) {
        fputs("    <pool", stream);
        tn_xml_put_attribute(stream, "id", tn_name(&machine->pool_names, id));
        fprintf(stream, " size=\"%u\"/>\n", machine->pool_sizes.at[id]);
    }
    const tn_runtime *runtime = &machine->runtime;
    if (!tn_has_runtime(machine))
        return;
    fputs("    <runtime", stream);
    tn_xml_put_real(stream, "start-up", runtime->start_up, 0);
    tn_xml_put_real(stream, "per-task", runtime->per_task, 0);
    tn_xml_put_real(stream, "per-byte", runtime->per_byte, 0);
    tn_xml_put_real(stream, "max-running", runtime->max_running, 0);
    fputs("/>\n", stream);
}

static tn_status put_joined(FILE *stream, const char *attribute, const char *const *words,
                            size_t count, char joint, tn_error *err)
{
    size_t size = 1;
    for (size_t i = 0; i < count; i++)
        size += strlen(words[i]) + 1;
    char *text = calloc(size, 1);
    if (!text)
        return tn_no_memory(err);
    char *end = text;
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            *end++ = joint;
        end = stpcpy(end, words[i]);
    }
    if (count > 0)
        tn_xml_put_attribute(stream, attribute, text);
    free(text);
    return TN_OK;
}

/* By its full path, since the model may be written anywhere. */
static tn_status write_platform(FILE *stream, const tn_machine *machine, tn_error *err)
{
    const tn_platform *platform = machine->platform;
    if (machine->resources.count > 0)
        return tn_fail(err, TN_EINPUT, "a model file cannot hold both a platform and resources");
    char *path = realpath(platform->path, NULL);
    fputs("  <machine", stream);
    tn_xml_put_attribute(stream, "platform", path ? path : platform->path);
    free(path);
    TN_TRY(put_joined(stream, "hosts", platform->hosts, platform->host_count, ',', err));
    TN_TRY(put_joined(stream, "cfg", platform->settings, platform->setting_count, ' ', err));
    tn_xml_put_real(stream, "reference-speed", platform->reference_speed, tn_reference_speed(0));
    tn_xml_put_real(stream, "packet-size", machine->network.packet_size, 1);
    fputs(">\n", stream);
    if (machine->network.has_law) {
        fputs("    <network", stream);
        tn_write_bare_law(stream, &machine->network.law);
        fputs("/>\n", stream);
    }
    write_runtime(stream, machine);
    fputs("  </machine>\n", stream);
    return TN_OK;
}

static void write_machine(FILE *stream, const tn_machine *machine)
{
    fputs("  <machine>\n", stream);
    for (tn_processor_id id = 0; !machine->unlimited && id < machine->processors.count; id++) {
        fputs("    <processor", stream);
        tn_xml_put_attribute(stream, "id", tn_name(&machine->names, id));
        tn_xml_put_real(stream, "speed", machine->processors.at[id].speed, 1);
        tn_xml_put_real(stream, "cores", machine->processors.at[id].cores, 1);
        tn_xml_put_real(stream, "memory", machine->processors.at[id].memory, 0);
        tn_xml_put_real(stream, "visit-time", machine->processors.at[id].visit_time, 0);
        tn_xml_put_real(stream, "busy-power", machine->processors.at[id].busy_power, 0);
        tn_xml_put_real(stream, "idle-power", machine->processors.at[id].idle_power, 0);
        fputs("/>\n", stream);
    }
    for (uint32_t id = 0; id < machine->resources.count; id++) {
        const tn_resource *resource = &machine->resources.at[id];
        fputs("    <resource", stream);
        tn_xml_put_attribute(stream, "id", tn_name(&machine->resource_names, id));
        tn_xml_put_attribute(stream, "kind", tn_discipline_names[resource->kind]);
        tn_xml_put_real(stream, "visit-time", resource->visit_time, 0);
        tn_xml_put_real(stream, "stage", resource->stage, 1);
        fputs("/>\n", stream);
    }
    write_runtime(stream, machine);
    write_network(stream, machine);
    fputs("  </machine>\n", stream);
}

static void write_arrivals(FILE *stream, const tn_arrivals *arrivals)
{
    fputs("  <arrivals", stream);
    tn_xml_put_real(stream, "rate", arrivals->rate, 0);
    tn_write_bare_law(stream, &arrivals->law);
    tn_xml_put_attribute(stream, "mode", tn_mode_names[arrivals->mode]);
    fputs("/>\n", stream);
}

static void write_uses(FILE *stream, const tn_model *model, tn_list uses)
{
    for (uint32_t i = 0; i < uses.count; i++) {
        tn_need use = model->graph.uses.at[uses.first + i];
        fputs(i ? " " : " uses=\"", stream);
        tn_print_markup(stream, tn_name(&model->machine.pool_names, use.pool));
        fprintf(stream, ":%u%s", use.amount, i + 1 < uses.count ? "" : "\"");
    }
}

static void write_profile(FILE *stream, const tn_model *model, tn_task_profile profile)
{
    if (profile.kind != TN_NONE)
        tn_xml_put_attribute(stream, "kind", tn_name(&model->graph.kinds, profile.kind));
    tn_xml_put_real(stream, "cores", profile.cores, 1);
    tn_xml_put_real(stream, "memory", profile.memory, 0);
    write_uses(stream, model, profile.uses);
    tn_xml_put_real(stream, "bytes", profile.bytes, 0);
    tn_xml_put_real(stream, "external-bytes", profile.external_bytes, 0);
    tn_xml_put_real(stream, "fail", profile.fail, 0);
    tn_xml_put_real(stream, "retries", profile.retries, TN_UNLIMITED_RETRIES);
}

static void write_task(FILE *stream, const tn_model *model, const tn_allocation *allocation,
                       tn_task_id id)
{
    const tn_graph *graph = &model->graph;
    const tn_task *task = &graph->tasks.at[id];
    fputs("    <task", stream);
    tn_xml_put_attribute(stream, "id", tn_name(&graph->names, id));
    tn_xml_put_reals(stream, "mean", &graph->means.at[task->means.first], task->means.count);
    tn_write_task_laws(stream, model, id);
    write_profile(stream, model, tn_profile_of(graph, id));
    if (task->demands)
        tn_xml_put_reals(stream, "demand", task->demands, model->machine.resources.count);
    tn_processor_id on = allocation ? allocation->processor[id] : task->on;
    if (on != TN_NONE && !model->machine.unlimited)
        tn_xml_put_attribute(stream, "on", tn_name(&model->machine.names, on));
    tn_xml_put_real(stream, "priority", allocation ? allocation->priority[id] : task->priority, 0);
    fputs("/>\n", stream);
}

/* A graph declares all its kinds, or none. */
static void write_kinds(FILE *stream, const tn_graph *graph)
{
    for (uint32_t id = 0; graph->kind_slowdowns.count > 0 && id < graph->kinds.list.count; id++) {
        fputs("    <kind", stream);
        tn_xml_put_attribute(stream, "id", tn_name(&graph->kinds, id));
        if (id < graph->kind_slowdowns.count)
            tn_xml_put_real(stream, "slowdown", graph->kind_slowdowns.at[id], 0);
        fputs("/>\n", stream);
    }
}

static bool has_needs_to_clamp(const tn_graph *graph)
{
    for (size_t task = 0; graph->clamps_needs && task < graph->profiles.count; task++)
        if (graph->profiles.at[task].cores > 1 || graph->profiles.at[task].memory > 0)
            return true;
    return false;
}

static void write_graph(FILE *stream, const tn_model *model, const tn_allocation *allocation)
{
    const tn_graph *graph = &model->graph;
    fputs("  <graph", stream);
    tn_write_bare_law(stream, &graph->laws.at[0]);
    tn_xml_put_attribute(stream, "dispatch", tn_dispatch_names[graph->dispatch]);
    tn_xml_put_real(stream, "slowdown", graph->slowdown, 0);
    fputs(has_needs_to_clamp(graph) ? " clamp-needs=\"true\">\n" : ">\n", stream);
    write_kinds(stream, graph);
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        write_task(stream, model, allocation, task);
    for (tn_edge_id i = 0; i < graph->edges.count; i++) {
        const tn_edge *edge = &graph->edges.at[i];
        fputs("    <edge", stream);
        tn_xml_put_attribute(stream, "from", tn_name(&graph->names, edge->from));
        tn_xml_put_attribute(stream, "to", tn_name(&graph->names, edge->to));
        tn_xml_put_real(stream, "packets", edge->packets, 0);
        tn_xml_put_real(stream, "lag", tn_lag_of(graph, i), 0);
        fputs("/>\n", stream);
    }
    fputs("  </graph>\n", stream);
}

tn_status tn_write_model(const tn_model *model, const tn_allocation *allocation, FILE *stream,
                         tn_error *err)
{
    TN_TRY(tn_check_xml_names(&model->name, model->name != NULL, err));
    const tn_names *const names[] = {&model->machine.names, &model->machine.resource_names,
                                     &model->machine.pool_names, &model->graph.names,
                                     &model->graph.kinds};
    for (size_t i = 0; i < TN_LENGTH(names); i++)
        TN_TRY(tn_check_xml_names(names[i]->list.at, names[i]->list.count, err));

    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    if (model->progress.tasks)
        fputs("<!-- The whole job, without the progress under which it was written. -->\n", stream);
    fputs("<tasknet version=\"1\"", stream);
    if (model->name)
        tn_xml_put_attribute(stream, "name", model->name);
    if (model->unit)
        tn_xml_put_attribute(stream, "time-unit", tn_unit_symbol(model->unit));
    fputs(">\n", stream);
    if (model->machine.platform)
        TN_TRY(write_platform(stream, &model->machine, err));
    else
        write_machine(stream, &model->machine);
    if (model->arrivals.rate > 0)
        write_arrivals(stream, &model->arrivals);
    write_graph(stream, model, allocation);
    fputs("</tasknet>\n", stream);
    return ferror(stream) ? tn_fail(err, TN_EIO, "the model could not be written") : TN_OK;
}
