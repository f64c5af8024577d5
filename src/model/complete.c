/* From the model in a file to the model that is run. */
#include <math.h>
#include <stdio.h>

#include "model/magnitudes.h"
#include "model/needs.h"
#include "model/staging.h"
#include "model/visits.h"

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
        if (model->progress.tasks)
            model->progress.tasks[id].on = TN_NONE;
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

/* A processor that is the only one stays as it is, but for its cores. */
static tn_status change_cores(tn_model *model, uint32_t cores, const tn_listener *listener,
                              tn_error *err)
{
    if (model->machine.processors.count != 1) {
        TN_TRY(change_processors(model, &(tn_changes){.processors = 1}, listener, err));
        model->machine.processors.at[0].memory = 0;
    }
    model->machine.processors.at[0].cores = cores;
    return TN_OK;
}

static tn_status change_memory(tn_model *model, double memory, tn_error *err)
{
    if (model->machine.processors.count == 0)
        return tn_fail_at(err, tn_at(model->file, 0),
                          "--memory is a processor's, and there is none: give --cores too");
    for (size_t on = 0; on < model->machine.processors.count; on++)
        model->machine.processors.at[on].memory = memory;
    return TN_OK;
}

static tn_status change_pool(tn_model *model, tn_pool_size change, tn_error *err)
{
    const tn_names *names = &model->machine.pool_names;
    uint32_t pool = tn_names_find(names, change.name);
    if (pool == TN_NONE)
        return tn_fail_at(err, tn_at(model->file, 0), "there is no pool '%s' to give a size%s%s",
                          change.name, names->list.count ? ": use " : "",
                          tn_keyword_choices(names->list.at, names->list.count).text);
    model->machine.pool_sizes.at[pool] = change.size;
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
    }
    if (changes->has_latency)
        network->latency = changes->latency;
    if ((changes->bandwidth > 0 || changes->has_latency) && network->kind == TN_NETWORK_NONE)
        network->kind = TN_NETWORK_P2P;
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
    if (network->kind == TN_NETWORK_NONE)
        return;
    if (!sends && network->latency > 0 && model->graph.edges.count > 0)
        tn_warn(listener, tn_at(model->file, 0),
                "no edge carries data, so none meets the latency: a wait on an edge is its lag");
    if (sends && network->latency == 0 && isnan(network->packet_time) &&
        network->links.count < processors * (processors - 1))
        tn_warn(listener, tn_at(model->file, 0),
                "transfers%s take no time: give --bandwidth, or the network a packet-time",
                network->links.count ? " between processors that no link names" : "");
}

static tn_status change_machine(tn_model *model, const tn_changes *changes,
                                const tn_listener *listener, tn_error *err)
{
    change_network(&model->machine.network, changes);
    if (changes->processors > 0)
        TN_TRY(change_processors(model, changes, listener, err));
    if (changes->cores > 0)
        TN_TRY(change_cores(model, changes->cores, listener, err));
    if (changes->memory > 0)
        TN_TRY(change_memory(model, changes->memory, err));
    for (size_t i = 0; i < changes->pools.count; i++)
        TN_TRY(change_pool(model, changes->pools.at[i], err));
    return model->machine.processors.count == 0 ? give_each_task_a_processor(model, err) : TN_OK;
}

static tn_status check_changes(const tn_model *model, const tn_changes *changes, tn_error *err)
{
    if (changes->has_mode && model->arrivals.rate == 0)
        return tn_fail_at(err, tn_at(model->file, 0), "--mode is for a model with <arrivals>");
    if (changes->cores > 0 && changes->processors > 0)
        return tn_fail(err, TN_EINPUT, "--cores makes one processor: give it or --%s, not both",
                       changes->speeds ? "speeds" : "processors");
    if (!model->machine.platform)
        return TN_OK;
    if (changes->processors > 0 || changes->cores > 0 || changes->memory > 0 ||
        changes->has_network || changes->bandwidth > 0 || changes->has_latency)
        return tn_fail(
            err, TN_EINPUT,
            "a platform has its own processors and network: choose among its hosts with --hosts");
    return changes->stages
               ? tn_fail(err, TN_EINPUT, "--stage is not for a platform: no host holds the files")
               : TN_OK;
}

static tn_status check_runtime(const tn_model *model, tn_error *err)
{
    const tn_machine *machine = &model->machine;
    bool has_runtime = tn_has_runtime(machine);
    if (!tn_model_has(model, TN_HAS_GRAPH) && (has_runtime || machine->pool_sizes.count > 0))
        return tn_fail_at(err, tn_at(model->file, 0), "<%s> is for a task graph, not for %s",
                          has_runtime ? "runtime" : "pool", tn_model_description(model));
    if (machine->runtime.max_running > 0 &&
        (tn_names_find(&machine->names, TN_RUNNING_POOL) != TN_NONE ||
         tn_names_find(&machine->resource_names, TN_RUNNING_POOL) != TN_NONE))
        return tn_fail_at(err, tn_at(model->file, 0),
                          "'%s' is the runtime's limit, and cannot name a processor or a resource",
                          TN_RUNNING_POOL);
    return TN_OK;
}

/* A tool that records no starts shows no order, and is taken to serve tasks as they come. */
static tn_status keep_as_recorded(tn_model *model, tn_error *err)
{
    tn_recorded_run *run = &model->recorded;
    const tn_machine *machine = &model->machine;
    run->dispatch = run->start ? model->graph.dispatch : TN_DISPATCH_FIRST_COME;
    run->memory = machine->processors.count == 1 ? machine->processors.at[0].memory : 0;
    run->pool_sizes = TN_ARRAY(&model->arena, uint32_t, machine->pool_sizes.count);
    run->profiles = TN_ARRAY(&model->arena, tn_task_profile, model->graph.tasks.count);
    if (model->arena.failed)
        return tn_no_memory(err);
    for (size_t pool = 0; pool < machine->pool_sizes.count; pool++)
        run->pool_sizes[pool] = machine->pool_sizes.at[pool];
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        run->profiles[task] = tn_profile_of(&model->graph, task);
    return TN_OK;
}

tn_status tn_model_complete(tn_model *model, const tn_changes *changes, const tn_listener *listener,
                            tn_error *err)
{
    TN_TRY(check_runtime(model, err));
    if (!tn_model_has(model, TN_HAS_TASKS))
        return TN_OK;
    TN_TRY(check_changes(model, changes, err));
    if (model->recorded.tool)
        TN_TRY(keep_as_recorded(model, err));
    if (changes->has_mode)
        model->arrivals.mode = changes->mode;
    if (changes->has_law)
        change_law(model, &changes->law);
    if (changes->has_dispatch)
        model->graph.dispatch = changes->dispatch;
    TN_TRY(change_machine(model, changes, listener, err));
    if (changes->stages)
        TN_TRY(tn_stage_files(model, err));
    if (changes->bandwidth > 0 && model->machine.network.kind != TN_NETWORK_NONE)
        tn_warn_of_unstaged_files(model, listener);
    warn_of_free_transfers(model, listener);
    TN_TRY(tn_fit_needs(model, listener, err));
    TN_TRY(tn_check_visits(model, err));
    return tn_check_magnitudes(model, err);
}
