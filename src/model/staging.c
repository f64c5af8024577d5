#include "model/staging.h"

static bool speeds_differ(const tn_machine *machine)
{
    for (size_t on = 1; on < machine->processors.count; on++)
        if (machine->processors.at[on].speed != machine->processors.at[0].speed)
            return true;
    return false;
}

static tn_status list_means(tn_model *model, tn_task_id task, tn_error *err)
{
    tn_graph *graph = &model->graph;
    uint32_t processors = (uint32_t)model->machine.processors.count;
    if (graph->means.count + processors > TN_MAX_EDGES)
        return tn_limit_at(err, tn_at(model->file, 0),
                           "--stage would need more than %d means, since speeds differ",
                           TN_MAX_EDGES);
    tn_list listed = {(uint32_t)graph->means.count, processors};
    for (tn_processor_id on = 0; on < processors; on++) {
        double mean = tn_task_demand(model, task, on);
        if (!TN_PUSH(graph->means, mean))
            return tn_no_memory(err);
    }
    graph->tasks.at[task].means = listed;
    return TN_OK;
}

/* A single mean is a time at speed 1, and all processors have the speed of the first. */
static void lengthen(tn_model *model, tn_list means, double time)
{
    for (uint32_t i = 0; i < means.count; i++)
        model->graph.means.at[means.first + i] +=
            means.count > 1 ? time : time * model->machine.processors.at[0].speed;
}

tn_status tn_stage_files(tn_model *model, tn_error *err)
{
    const tn_network *network = &model->machine.network;
    if (network->kind == TN_NETWORK_NONE || isnan(network->packet_time))
        return tn_fail(err, TN_EINPUT, "--stage needs a network that takes time: give --bandwidth");
    tn_route_cost route = {network->latency, network->packet_time};
    bool needs_lists = speeds_differ(&model->machine);
    for (tn_task_id task = 0; task < model->graph.profiles.count; task++) {
        double *bytes = &model->graph.profiles.at[task].external_bytes;
        if (*bytes > 0 && needs_lists && model->graph.tasks.at[task].means.count == 1)
            TN_TRY(list_means(model, task, err));
        lengthen(model, model->graph.tasks.at[task].means,
                 tn_time_on_route(route, *bytes / network->packet_size));
        *bytes = 0;
    }
    return TN_OK;
}

void tn_warn_of_unstaged_files(const tn_model *model, const tn_listener *listener)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB"};
    double size = 0;
    for (tn_task_id task = 0; task < model->graph.profiles.count; task++)
        size += model->graph.profiles.at[task].external_bytes;
    size_t unit = 0;
    for (; size >= 999.5 && unit + 1 < TN_LENGTH(units); unit++)
        size /= 1000;
    if (size > 0)
        tn_warn(listener, tn_at(model->file, 0),
                "%.3g %s of inputs that no task writes, and of outputs that none reads, are not "
                "moved: --stage moves them",
                size, units[unit]);
}
