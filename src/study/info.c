#include "model/bounds.h"
#include "study/command.h"
#include "study/describe.h"
#include "study/methods/method.h"

static tn_status measure_graph(const tn_prepared_model *prepared, tn_info_outcome *out,
                               tn_error *err)
{
    const tn_graph *graph = &prepared->model->graph;
    tn_graph_size size;
    TN_TRY(tn_measure_graph(prepared->model, &size, err));
    out->edges = graph->edges.count;
    out->work = size.work;
    out->critical_path = size.critical_path;
    for (size_t edge = 0; edge < graph->edges.count; edge++)
        out->packets += graph->edges.at[edge].packets;
    return tn_find_bounds(prepared, &out->bounds, err);
}

static tn_status measure_net(const tn_prepared_model *prepared, tn_info_outcome *out, tn_error *err)
{
    const tn_net *net = prepared->experiment.net;
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        out->immediate_transitions += net->transitions.at[id].immediate;
    out->counts_states = prepared->options->states;
    if (!out->counts_states)
        return TN_OK;
    tn_markov_limits limits = tn_limits_of(prepared);
    tn_chain_size size;
    TN_TRY(tn_markov_count(net, &limits, &size, err));
    out->states = size.states;
    out->arcs = size.arcs;
    out->is_trapped = size.is_trapped;
    return TN_OK;
}

static tn_status info(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    const tn_model *model = prepared->model;
    tn_info_outcome *out = &command->outcome->info;
    out->format = tn_arena_copy(command->arena, model->format);
    out->recorded = tn_describe_recorded(model, command->arena);
    TN_SLICE_TAKE(out->parameters, command->arena, model->parameters.values.count);
    for (uint32_t i = 0; i < out->parameters.count; i++)
        out->parameters.at[i] =
            (tn_named_number){tn_arena_copy(command->arena, tn_name(&model->parameters.names, i)),
                              model->parameters.values.at[i]};
    if (tn_model_has(model, TN_HAS_GRAPH))
        TN_TRY(measure_graph(prepared, out, err));
    return measure_net(prepared, out, err);
}

tn_status tn_info(const tn_model *model, const tn_options *options, tn_result **out, tn_error *err)
{
    static const tn_command_type type = {"info", TN_ANY_WORKLOAD, tn_usual_compiling, info};
    return tn_run_command(&type, model, options, out, err);
}
