#include "model/bounds.h"
#include "study/command.h"
#include "study/methods/method.h"

static tn_status put_graph(tn_result *result, const tn_prepared_model *prepared, tn_error *err)
{
    const tn_graph *graph = &prepared->model->graph;
    tn_graph_size size;
    TN_TRY(tn_measure_graph(prepared->model, &size, err));
    double packets = 0;
    for (size_t edge = 0; edge < graph->edges.count; edge++)
        packets += graph->edges.at[edge].packets;
    tn_put_count(result, "tasks", graph->tasks.count);
    tn_put_count(result, "edges", graph->edges.count);
    tn_put_number(result, "work", size.work);
    tn_put_number(result, "critical_path", size.critical_path);
    tn_put_number(result, "packets", packets);
    if (!tn_has_bounds(prepared))
        return TN_OK;
    return tn_put_bounds(tn_put_record(result, "bounds"), prepared, err);
}

static void put_net(tn_result *result, const tn_net *net)
{
    size_t immediate = 0;
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        immediate += net->transitions.at[id].immediate;
    tn_put_count(result, "places", net->places.count);
    tn_put_count(result, "transitions", net->transitions.count);
    tn_put_count(result, "immediate_transitions", immediate);
}

static tn_status put_states(tn_result *result, const tn_prepared_model *prepared, tn_error *err)
{
    tn_markov_limits limits = tn_limits_of(prepared);
    tn_chain_size size;
    TN_TRY(tn_markov_count(prepared->experiment.net, &limits, &size, err));
    tn_put_count(result, "states", size.states);
    tn_put_count(result, "arcs", size.arcs);
    return TN_OK;
}

static tn_status info(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    const tn_model *model = prepared->model;
    tn_result *result = command->result;
    tn_put_model(result, prepared);
    tn_put_allocation(result, prepared);
    tn_put_text(result, "format", model->format);
    if (tn_model_has(model, TN_HAS_GRAPH))
        TN_TRY(put_graph(result, prepared, err));
    put_net(result, prepared->experiment.net);
    if (command->options->states)
        TN_TRY(put_states(result, prepared, err));
    tn_result *parameters = tn_put_record(result, "parameters");
    for (uint32_t i = 0; i < model->parameters.values.count; i++)
        tn_put_number(parameters, tn_name(&model->parameters.names, i),
                      model->parameters.values.at[i]);
    return TN_OK;
}

tn_status tn_info(const tn_model *model, const tn_options *options, tn_result **out, tn_error *err)
{
    static const tn_command_type type = {"info", TN_ANY_WORKLOAD, tn_usual_compiling, info};
    return tn_run_command(&type, model, options, out, err);
}
