/* Execution policies (Ajmone Marsan et al., 1989) other than the race, restated as a race. */
#include "formats/nets/assembly.h"

/* The prefix and the name, with as many '_' after them as it takes to be new. */
static const char *new_name(tn_draft *draft, const tn_names *names, const char *prefix,
                            const char *name)
{
    const char *text = tn_draft_format(draft, TN_NOWHERE, "%s%s", prefix, name).text;
    while (!draft->arena.failed && tn_names_find(names, text) != TN_NONE)
        text = tn_draft_format(draft, TN_NOWHERE, "%s_", text).text;
    return text;
}

static tn_place_id add_place(tn_assembly *assembly, const char *prefix, const char *name,
                             tn_tokens tokens)
{
    tn_net *net = assembly->net;
    return tn_net_add_place(net, new_name(assembly->draft, &net->place_names, prefix, name),
                            (tn_place){.initial = tokens});
}

/* A transition that moves a token from one place to another, or to none. */
static tn_transition_id add_step(tn_assembly *assembly, const char *prefix, const char *name,
                                 tn_transition step, tn_place_id from, tn_place_id to)
{
    tn_net *net = assembly->net;
    tn_transition_id id = tn_net_add_transition(
        net, new_name(assembly->draft, &net->transition_names, prefix, name), step);
    tn_net_add_arc(net, id, TN_INPUT, tn_plain_arc(from, 1));
    if (to != TN_NONE)
        tn_net_add_arc(net, id, TN_OUTPUT, tn_plain_arc(to, 1));
    return id;
}

/* Each timed firing inhibits all timed transitions for no time, and so they start anew. */
static void resample(tn_assembly *assembly)
{
    tn_net *net = assembly->net;
    tn_place_id fired = add_place(assembly, "fired", "", 0);
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        if (net->transitions.at[id].immediate)
            continue;
        tn_net_add_arc(net, id, TN_OUTPUT, tn_plain_arc(fired, 1));
        tn_net_add_arc(net, id, TN_INHIBITOR, tn_plain_arc(fired, 1));
    }
    add_step(assembly, "resample", "", tn_immediate_transition(INT32_MAX, 1), fired, TN_NONE);
}

/* turn -> |start_T| -> running_T -> [T]. Returns start_T, and sets *running. */
static tn_transition_id add_start(tn_assembly *assembly, tn_transition_id id, tn_place_id turn,
                                  tn_place_id *running)
{
    tn_net *net = assembly->net;
    const tn_draft_transition *from = &assembly->draft->transitions.at[id];
    const char *name = tn_transition_name(net, id);
    tn_place_id started = *running = add_place(assembly, "running_", name, 0);
    if (from->shift > 0) {
        tn_transition shift = tn_timed_transition(from->shift, 1);
        shift.law = tn_net_add_law(net, &TN_CONSTANT_LAW);
        started = add_place(assembly, "shifting_", name, 0);
        add_step(assembly, "shift_", name, shift, started, *running);
    }
    tn_transition start = tn_immediate_transition(net->transitions.at[id].priority, from->weight);
    net->transitions.at[id].priority = 0;
    return add_step(assembly, "start_", name, start, turn, started);
}

/* Every firing needs the one token of `turn`. An immediate transition that tests the inputs of a
 * timed one takes the turn for it. */
static void preselect(tn_assembly *assembly)
{
    tn_net *net = assembly->net;
    size_t transitions = net->transitions.count;
    size_t arcs = net->loose_arcs.count;
    tn_transition_id *start = TN_ARRAY(&assembly->draft->arena, tn_transition_id, transitions);
    tn_place_id turn = add_place(assembly, "turn", "", 1);
    for (tn_transition_id id = 0; start && id < transitions; id++) {
        tn_place_id input = turn;
        start[id] =
            net->transitions.at[id].immediate ? TN_NONE : add_start(assembly, id, turn, &input);
        tn_net_add_arc(net, id, TN_INPUT, tn_plain_arc(input, 1));
        tn_net_add_arc(net, id, TN_OUTPUT, tn_plain_arc(turn, 1));
    }
    for (size_t i = 0; start && i < arcs; i++) {
        tn_loose_arc loose = net->loose_arcs.at[i];
        if (start[loose.transition] == TN_NONE || loose.kind == TN_OUTPUT)
            continue;
        tn_net_add_arc(net, start[loose.transition], loose.kind, loose.arc);
        if (loose.kind == TN_INPUT)
            tn_net_add_arc(net, start[loose.transition], TN_OUTPUT, loose.arc);
    }
}

tn_status tn_build_policy(tn_assembly *assembly)
{
    const tn_net *net = assembly->net;
    bool has_times = false;
    bool has_memory = false;
    for (size_t id = 0; id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        has_times |= !t->immediate;
        has_memory |= !t->immediate && net->laws.at[t->law].family != TN_EXPONENTIAL;
    }
    if (assembly->draft->policy == TN_RACE_RESAMPLING && has_memory)
        resample(assembly);
    if (assembly->draft->policy == TN_PRESELECTION && has_times)
        preselect(assembly);
    return net->failed || assembly->draft->arena.failed ? tn_no_memory(assembly->err) : TN_OK;
}

tn_status tn_mark_sources(tn_assembly *assembly)
{
    tn_net *net = assembly->net;
    for (tn_place_id id = 0; id < net->places.count; id++)
        if (net->places.at[id].initial > 0)
            return TN_OK;
    bool *is_filled = TN_ARRAY(&assembly->draft->arena, bool, net->places.count);
    if (!is_filled)
        return tn_no_memory(assembly->err);
    for (size_t i = 0; i < net->loose_arcs.count; i++)
        is_filled[net->loose_arcs.at[i].arc.place] |= net->loose_arcs.at[i].kind == TN_OUTPUT;
    size_t sources = 0;
    for (tn_place_id id = 0; id < net->places.count; id++) {
        net->places.at[id].initial = !is_filled[id];
        sources += !is_filled[id];
    }
    if (sources > 0)
        tn_warn(assembly->draft->reading->listener, assembly->draft->name.where,
                "the net has no tokens, so as in ProM each place that nothing fills gets one");
    return TN_OK;
}
