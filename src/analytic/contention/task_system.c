#include "analytic/contention/task_system.h"

#include <math.h>

static tn_status check_times(const tn_model *model, const tn_processor_id *on, tn_error *err)
{
    const tn_graph *graph = &model->graph;
    bool shares = graph->dispatch == TN_DISPATCH_TIME_SHARED;
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        shares = shares || graph->tasks.at[task].demands;
    if (!shares)
        return tn_fail(err, TN_EINPUT, "it is for time-shared processors or shared resources");
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        tn_family family = tn_task_law(model, task, on[task])->family;
        if (family != TN_EXPONENTIAL && tn_task_mean(model, task, on[task]) > 0)
            return tn_fail(err, TN_EINPUT, "it needs exponential times, and '%s' is %s",
                           tn_name(&graph->names, task), tn_family_name(family));
    }
    for (tn_edge_id id = 0; id < graph->edges.count; id++) {
        const tn_edge *edge = &graph->edges.at[id];
        if (tn_transfer_mean(model, edge, on[edge->from], on[edge->to]) > 0)
            return tn_fail(err, TN_EINPUT,
                           "it has no transfers, and that from '%s' to '%s' takes time",
                           tn_name(&graph->names, edge->from), tn_name(&graph->names, edge->to));
    }
    return TN_OK;
}

/* `servers` comes with the number of tasks on each processor. */
static tn_status find_servers(const tn_model *model, uint32_t *servers, tn_error *err)
{
    const tn_machine *machine = &model->machine;
    tn_dispatch dispatch = model->graph.dispatch;
    for (tn_processor_id id = 0; id < machine->processors.count; id++) {
        uint32_t cores = machine->processors.at[id].cores;
        bool crowded = servers[id] > (dispatch == TN_DISPATCH_IN_ORDER ? 1 : cores);
        if (crowded && dispatch != TN_DISPATCH_TIME_SHARED)
            return tn_fail(err, TN_EINPUT,
                           "it starts each task when it is ready, as time-shared dispatch does, "
                           "but under %s dispatch tasks may wait for '%s'",
                           tn_dispatch_names[dispatch], tn_name(&machine->names, id));
        servers[id] = crowded ? cores : 0;
    }
    for (uint32_t id = 0; id < machine->resources.count; id++)
        servers[machine->processors.count + id] = machine->resources.at[id].kind != TN_DELAY;
    return TN_OK;
}

tn_status tn_task_system_init(tn_task_system *system, const tn_model *model,
                              const tn_processor_id *on, tn_arena *arena, tn_error *err)
{
    size_t stations = model->machine.processors.count + model->machine.resources.count;
    *system = (tn_task_system){model, on, (uint32_t)stations, TN_ARRAY(arena, uint32_t, stations)};
    if (arena->failed)
        return tn_no_memory(err);
    TN_TRY(check_times(model, on, err));
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        system->servers[on[task]]++;
    return find_servers(model, system->servers, err);
}

void tn_add_station_measures(const tn_task_system *system, const double *residence,
                             tn_answer *answer)
{
    const tn_machine *machine = &system->model->machine;
    bool holds_cores = system->model->graph.dispatch != TN_DISPATCH_TIME_SHARED;
    double *busy = TN_ARRAY(&answer->arena, double, system->stations);
    if (answer->arena.failed)
        return;
    for (tn_task_id task = 0; task < system->model->graph.tasks.count; task++)
        for (uint32_t stop = 0; stop < tn_stop_count(system); stop++)
            busy[tn_stop_station(system, task, stop)] +=
                stop == 0 && holds_cores ? answer->finish[task] - answer->start[task]
                                         : tn_stop_demand(system, task, stop);

    uint32_t processors = (uint32_t)machine->processors.count;
    for (uint32_t id = machine->unlimited ? processors : 0; id < system->stations; id++) {
        const char *name = id < processors ? tn_name(&machine->names, id)
                                           : tn_name(&machine->resource_names, id - processors);
        double cores = id < processors ? machine->processors.at[id].cores : 1;
        tn_answer_add(answer, &answer->measures, "utilization", name,
                      busy[id] / cores / answer->mean);
        if (id >= processors || !holds_cores)
            tn_answer_add(answer, &answer->measures, "queue", name,
                          (system->servers[id] ? residence[id] : busy[id]) / answer->mean);
    }
}

/* Tasks of one depth can run together, each at any of its stations, or have ended. */
tn_status tn_time_shared_least_states(const tn_model *model, const tn_processor_id *on,
                                      double *states, tn_error *err)
{
    const tn_graph *graph = &model->graph;
    const tn_task_system system = {.model = model, .on = on};
    tn_arena scratch = {0};
    uint32_t *depth = TN_ARRAY(&scratch, uint32_t, graph->tasks.count);
    double *bits = TN_ARRAY(&scratch, double, graph->tasks.count); /* of each depth */
    tn_status status = scratch.failed ? tn_no_memory(err) : TN_OK;
    double most = 0;
    for (size_t i = 0; status == TN_OK && i < graph->tasks.count; i++) {
        tn_task_id task = graph->order[i];
        TN_EACH (edge, graph->outputs, task) {
            uint32_t *below = &depth[graph->edges.at[*edge].to];
            *below = *below > depth[task] ? *below : depth[task] + 1;
        }
        double whereabouts = 1;
        for (uint32_t stop = 0; stop < tn_stop_count(&system); stop++)
            whereabouts += tn_stop_demand(&system, task, stop) > 0;
        bits[depth[task]] += log2(whereabouts);
        most = fmax(most, bits[depth[task]]);
    }
    *states = round(exp2(most));
    tn_arena_free(&scratch);
    return status;
}
