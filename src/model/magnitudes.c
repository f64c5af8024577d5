#include "model/magnitudes.h"

#include "model/runtime.h"

/* Memory is counted in small parts of a processor's, which must not round to 0. */
#define LEAST_MEMORY 1e-100

/* A task then takes 100,000 attempts on average, and kernels have no limit on their number. */
#define LIKELIEST_FAILURE 0.99999

static tn_status check_machine(const tn_model *model, tn_error *err)
{
    const tn_machine *machine = &model->machine;
    tn_where file = {model->file, 0};
    for (tn_processor_id on = 0; on < machine->processors.count; on++)
        if (machine->processors.at[on].memory > 0 &&
            machine->processors.at[on].memory < LEAST_MEMORY)
            return tn_fail_at(err, file, "processor '%s' has less memory than %g",
                              tn_name(&machine->names, on), LEAST_MEMORY);
    if (machine->runtime.start_up > TN_LONGEST_TIME)
        return tn_fail_at(err, file, "the start-up takes longer than %g", TN_LONGEST_TIME);
    return TN_OK;
}

static tn_status check_tasks(const tn_model *model, tn_error *err)
{
    double slowest = 1;
    for (size_t i = 0; i < model->machine.processors.count; i++)
        slowest = fmin(slowest, model->machine.processors.at[i].speed);
    const tn_graph *graph = &model->graph;
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        tn_where where = {model->file, graph->tasks.at[task].line};
        const char *name = tn_name(&graph->names, task);
        double fail = tn_profile_of(graph, task).fail;
        if (!(fail >= 0 && fail <= LIKELIEST_FAILURE))
            return tn_fail_at(err, where, "task '%s': fail %.15g must be from 0 to %g", name, fail,
                              LIKELIEST_FAILURE);
        if (isinf(tn_profile_of(graph, task).bytes))
            return tn_fail_at(err, where, "the files of task '%s' are too large to add", name);
        if (!(tn_task_work(model, task) / slowest + tn_launch_time(model, task) <= TN_LONGEST_TIME))
            return tn_fail_at(err, where, "task '%s' takes longer than %g", name, TN_LONGEST_TIME);
    }
    return TN_OK;
}

static tn_status check_edges(const tn_model *model, tn_error *err)
{
    const tn_network *network = &model->machine.network;
    tn_route_cost slowest = {network->latency, fmax(0, network->packet_time)};
    for (size_t i = 0; i < network->links.count; i++)
        slowest.packet_time = fmax(slowest.packet_time, network->links.at[i].packet_time);
    const tn_graph *graph = &model->graph;
    for (tn_edge_id id = 0; id < graph->edges.count; id++) {
        const tn_edge *edge = &graph->edges.at[id];
        bool lags = tn_lag_of(graph, id) > TN_LONGEST_TIME;
        if (lags || !(tn_time_on_route(slowest, edge->packets) <= TN_LONGEST_TIME))
            return tn_fail_at(err, tn_at(model->file, edge->line),
                              "the %s from '%s' to '%s' takes longer than %g",
                              lags ? "lag" : "transfer", tn_name(&graph->names, edge->from),
                              tn_name(&graph->names, edge->to), TN_LONGEST_TIME);
    }
    return TN_OK;
}

tn_status tn_check_magnitudes(const tn_model *model, tn_error *err)
{
    TN_TRY(check_machine(model, err));
    TN_TRY(check_tasks(model, err));
    return check_edges(model, err);
}
