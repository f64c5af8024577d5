/* What both of GreatSPN's formats add to a net: its solvers' rules for servers, and measures. */
#include "formats/nets/assembly.h"
#include "net/measure_text.h"

/* Its exporter keeps the servers only of a rate that is a number or a real parameter. */
static bool is_whole_parameter(const tn_assembly *assembly, tn_field rate)
{
    const tn_names *names = &assembly->draft->model->parameters.names;
    uint32_t parameter = rate.text ? tn_names_find(names, rate.text) : TN_NONE;
    return parameter != TN_NONE && assembly->is_whole[parameter];
}

typedef struct {
    const char *reason;
    size_t count;
    tn_transition_id first;
} limited;

static void limit(tn_net *net, tn_transition_id id, limited *those)
{
    net->transitions.at[id].servers = 1;
    if (those->count++ == 0)
        those->first = id;
}

static void warn_of(const tn_assembly *assembly, limited those)
{
    if (those.count > 0)
        tn_warn(assembly->draft->reading->listener,
                assembly->draft->transitions.at[those.first].node.id.where,
                "'%s' gets one server, as in GreatSPN, since %s (%zu transition%s)",
                tn_transition_name(assembly->net, those.first), those.reason, those.count,
                those.count == 1 ? "" : "s");
}

tn_status tn_limit_servers(tn_assembly *assembly)
{
    tn_net *net = assembly->net;
    bool *has_input = TN_ARRAY(&assembly->draft->arena, bool, net->transitions.count);
    if (assembly->draft->arena.failed)
        return tn_no_memory(assembly->err);
    for (size_t i = 0; i < net->loose_arcs.count; i++)
        has_input[net->loose_arcs.at[i].transition] |= net->loose_arcs.at[i].kind == TN_INPUT;

    limited sources = {.reason = "it has no input place to limit its infinitely many"};
    limited whole = {.reason =
                         "its rate is an INTEGER parameter: a REAL one would keep its servers"};
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        uint32_t servers = net->transitions.at[id].servers;
        if (servers == TN_INFINITE_SERVERS && !has_input[id])
            limit(net, id, &sources);
        else if (servers > 1 &&
                 is_whole_parameter(assembly, assembly->draft->transitions.at[id].rate))
            limit(net, id, &whole);
    }
    warn_of(assembly, sources);
    warn_of(assembly, whole);
    return TN_OK;
}

/* A measure does not change the net, so one that is beyond us is no reason to refuse that. */
static tn_status build_measure(tn_assembly *assembly, tn_draft_measure from, tn_measure *measures)
{
    tn_net *net = assembly->net;
    for (size_t i = 0; i < net->measure_count; i++)
        if (strcmp(measures[i].name, from.name.text) == 0)
            return TN_OK;
    tn_measure *measure = &measures[net->measure_count];
    tn_scope scope = tn_scope_of(assembly, true);
    tn_error why;
    tn_status status = tn_measure_parse_sum(from.sum.text, net, &scope, &net->arena, measure, &why);
    measure->name = tn_arena_copy(&net->arena, from.name.text);
    if (status == TN_ENOMEM || !measure->name)
        return tn_no_memory(assembly->err);
    if (status == TN_OK && !measure->accumulates)
        net->measure_count++;
    else
        tn_warn(assembly->draft->reading->listener, from.name.where,
                "the measure '%.200s' is passed over: %s", from.name.text,
                status == TN_OK ? "GreatSPN has no totals" : why.message);
    return TN_OK;
}

tn_status tn_build_measures(tn_assembly *assembly)
{
    const tn_draft *draft = assembly->draft;
    tn_measure *measures = TN_ARRAY(&assembly->net->arena, tn_measure, draft->measures.count);
    if (assembly->net->arena.failed)
        return tn_no_memory(assembly->err);
    assembly->net->measures = measures;
    for (size_t i = 0; i < draft->measures.count; i++)
        TN_TRY(build_measure(assembly, draft->measures.at[i], measures));
    return TN_OK;
}
