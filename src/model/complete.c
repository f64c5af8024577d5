/* From the model in a file to the model that is run. */
#include <math.h>
#include <stdio.h>

#include "model/visits.h"

/* Squares of times, summed over any run, must stay finite. */
#define LONGEST_TIME 1e100

#define PLAIN_PROCESSOR ((tn_processor){.speed = 1, .cores = 1})

tn_status tn_model_drop_processors(tn_model *model, size_t count, const tn_listener *listener,
                                   tn_error *err)
{
    bool allocated = false;
    bool same_count = model->machine.processors.count == count;
    for (tn_task_id id = 0; !same_count && id < model->graph.tasks.count; id++) {
        tn_task *task = &model->graph.tasks.at[id];
        if (task->means.count > 1 || task->laws.count > 1)
            return tn_fail_at(err, tn_at(model->file, task->line),
                              "task '%s' has a time for each of %zu processors, so it cannot run "
                              "on a machine of %zu",
                              tn_name(&model->graph.names, id), model->machine.processors.count,
                              count);
        allocated = allocated || task->on != TN_NONE;
        task->on = TN_NONE;
    }
    tn_where file = {model->file, 0};
    if (allocated)
        tn_warn(listener, file, "its allocation is for another machine, and is not used");
    if (model->machine.network.links.count > 0)
        tn_warn(listener, file, "its links are for another machine, and are not used");
    model->machine.network.links.count = 0;
    model->machine.processors.count = 0;
    tn_names_free(&model->machine.names);
    return TN_OK;
}

static tn_status add_numbered_processors(tn_machine *machine, size_t count, tn_processor like,
                                         tn_error *err)
{
    for (size_t i = 0; i < count; i++) {
        char name[24];
        snprintf(name, sizeof name, "P%zu", i + 1);
        TN_TRY(tn_machine_add_processor(machine, name, like, TN_NOWHERE, err));
    }
    return TN_OK;
}

static tn_status change_processors(tn_model *model, const tn_changes *changes,
                                   const tn_listener *listener, tn_error *err)
{
    tn_machine *machine = &model->machine;
    tn_processor like = machine->processors.count ? machine->processors.at[0] : PLAIN_PROCESSOR;
    if (machine->processors.count != changes->processors) {
        TN_TRY(tn_model_drop_processors(model, changes->processors, listener, err));
        TN_TRY(add_numbered_processors(machine, changes->processors, like, err));
    }
    for (size_t i = 0; i < changes->processors; i++) {
        machine->processors.at[i].speed = changes->speeds ? changes->speeds[i] : 1;
        machine->processors.at[i].cores = 1;
    }

    size_t listed = 0;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        listed += model->graph.tasks.at[task].means.count > 1;
    if (listed > 0 && changes->speeds)
        tn_warn(listener, tn_at(model->file, 0),
                "%zu tasks have a mean for each processor, which speeds do not change", listed);
    return TN_OK;
}

static tn_status give_each_task_a_processor(tn_model *model, tn_error *err)
{
    model->machine.unlimited = true;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        model->graph.tasks.at[task].on = task;
    return add_numbered_processors(&model->machine, model->graph.tasks.count, PLAIN_PROCESSOR, err);
}

static void change_network(tn_network *network, const tn_changes *changes)
{
    if (changes->bandwidth > 0) {
        network->packet_time = network->packet_size / changes->bandwidth;
        network->links.count = 0;
        if (network->kind == TN_NETWORK_NONE)
            network->kind = TN_NETWORK_P2P;
    }
    if (changes->has_network)
        network->kind = changes->network;
}

static void change_law(tn_model *model, const tn_law *law)
{
    model->graph.laws.at[0] = *law;
    model->graph.laws.count = 1;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        model->graph.tasks.at[task].laws = TN_GRAPH_LAW;
    model->machine.network.has_law = true;
    model->machine.network.law = *law;
}

static void warn_of_free_transfers(const tn_model *model, const tn_listener *listener)
{
    const tn_network *network = &model->machine.network;
    size_t processors = model->machine.processors.count;
    bool sends = false;
    for (size_t edge = 0; edge < model->graph.edges.count; edge++)
        sends = sends || model->graph.edges.at[edge].packets > 0;
    if (sends && network->kind != TN_NETWORK_NONE && isnan(network->packet_time) &&
        network->links.count < processors * (processors - 1))
        tn_warn(listener, tn_at(model->file, 0),
                "transfers%s take no time: give --bandwidth, or the network a packet-time",
                network->links.count ? " between processors that no link names" : "");
}

static tn_status check_magnitudes(const tn_model *model, tn_error *err)
{
    const tn_machine *machine = &model->machine;
    double slowest = 1;
    for (size_t i = 0; i < machine->processors.count; i++)
        slowest = fmin(slowest, machine->processors.at[i].speed);
    double packet_time = fmax(0, machine->network.packet_time);
    for (size_t i = 0; i < machine->network.links.count; i++)
        packet_time = fmax(packet_time, machine->network.links.at[i].packet_time);

    const tn_graph *graph = &model->graph;
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        if (!(tn_task_work(model, task) / slowest <= LONGEST_TIME))
            return tn_fail_at(err, tn_at(model->file, graph->tasks.at[task].line),
                              "task '%s' takes longer than %g", tn_name(&graph->names, task),
                              LONGEST_TIME);
    for (const tn_edge *edge = graph->edges.at; edge != graph->edges.at + graph->edges.count;
         edge++)
        if (!(edge->packets * packet_time <= LONGEST_TIME))
            return tn_fail_at(err, tn_at(model->file, edge->line),
                              "the transfer from '%s' to '%s' takes longer than %g",
                              tn_name(&graph->names, edge->from), tn_name(&graph->names, edge->to),
                              LONGEST_TIME);
    return TN_OK;
}

tn_status tn_model_complete(tn_model *model, const tn_changes *changes, const tn_listener *listener,
                            tn_error *err)
{
    if (!tn_model_has(model, TN_HAS_TASKS))
        return TN_OK;
    if (changes->has_mode && model->arrivals.rate == 0)
        return tn_fail_at(err, tn_at(model->file, 0), "--mode is for a model with <arrivals>");
    if (changes->has_mode)
        model->arrivals.mode = changes->mode;
    if (model->machine.platform &&
        (changes->processors > 0 || changes->has_network || changes->bandwidth > 0))
        return tn_fail(
            err, TN_EINPUT,
            "a platform has its own processors and network: choose among its hosts with --hosts");
    if (changes->has_law)
        change_law(model, &changes->law);
    if (changes->has_dispatch)
        model->graph.dispatch = changes->dispatch;
    change_network(&model->machine.network, changes);
    if (changes->processors > 0)
        TN_TRY(change_processors(model, changes, listener, err));
    if (model->machine.processors.count == 0)
        TN_TRY(give_each_task_a_processor(model, err));
    warn_of_free_transfers(model, listener);
    TN_TRY(tn_check_visits(model, err));
    return check_magnitudes(model, err);
}
