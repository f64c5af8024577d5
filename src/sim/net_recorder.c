#include "sim/net_recorder.h"

#include "net/rules.h"

void tn_net_recorder_init(tn_net_recorder *r, const tn_compiled *compiled, tn_arena *arena)
{
    const tn_net *net = compiled->net;
    r->compiled = compiled;
    r->began = TN_ARRAY(arena, tn_event_id, net->transitions.count);
    tn_recorder_init(&r->recorder, compiled->job, net->places.count, net->hosts.count + 1, arena);
}

void tn_record_beginning(tn_net_recorder *r, tn_transition_id id)
{
    const tn_net *net = r->compiled->net;
    r->began[id] = tn_record_event(&r->recorder);
    for (tn_arcs arcs = tn_net_arcs(net, id, TN_INPUT); arcs.begin < arcs.end; arcs.begin++)
        if (!net->is_counter[arcs.begin->place])
            tn_record_take(&r->recorder, arcs.begin->place, 0);
    uint32_t share = tn_share_of(net, &net->transitions.at[id]);
    if (share != TN_NONE)
        tn_record_sharing(&r->recorder, share, tn_share_cores(net, share));
}

static tn_tokens weight_at(tn_arcs arcs, tn_place_id place)
{
    for (const tn_arc *arc = arcs.begin; arc < arcs.end && arc->place <= place; arc++)
        if (arc->place == place)
            return arc->weight;
    return 0;
}

/* Counts of visitors and of failures hold nothing back. */
static tn_event_id record_immediate(tn_net_recorder *r, tn_transition_id id,
                                    const tn_tokens *marking)
{
    const tn_net *net = r->compiled->net;
    tn_event_id event = tn_record_event(&r->recorder);
    for (tn_arcs arcs = tn_net_arcs(net, id, TN_INPUT); arcs.begin < arcs.end; arcs.begin++) {
        tn_place_id place = arcs.begin->place;
        tn_tokens left = marking[place] - weight_at(tn_net_arcs(net, id, TN_OUTPUT), place);
        if (!net->is_counter[place] && arcs.begin->expr == TN_NONE)
            tn_record_take(&r->recorder, place, (uint32_t)left);
    }
    tn_record_role(&r->recorder, tn_role_of(r->compiled, id));
    return event;
}

void tn_record_firing(tn_net_recorder *r, tn_transition_id id, const tn_tokens *marking)
{
    const tn_net *net = r->compiled->net;
    tn_event_id event =
        net->transitions.at[id].immediate
            ? record_immediate(r, id, marking)
            : tn_record_end(&r->recorder, r->began[id], tn_role_of(r->compiled, id));
    for (tn_arcs arcs = tn_net_arcs(net, id, TN_OUTPUT); arcs.begin < arcs.end; arcs.begin++)
        tn_record_give(&r->recorder, event, arcs.begin->place, (uint32_t)arcs.begin->weight);
}
