/* The places of a line hold numbers of transitions, which the firing rules use as indices. */
#include "formats/nets/assembly.h"

typedef enum { UNUSED, HAS_ARCS, END_OF_LINE, BEHIND } role;

static tn_status reserve(tn_assembly *assembly, role *roles, tn_place_id id, role wanted,
                         tn_where where)
{
    tn_place place = assembly->net->places.at[id];
    bool is_taken = roles[id] != UNUSED && !(roles[id] == BEHIND && wanted == BEHIND);
    const char *fault = roles[id] == HAS_ARCS ? "can have no arcs but inhibitors"
                        : is_taken            ? "can hold no other part of one"
                        : place.initial != 0  ? "must start empty"
                        : place.capacity != 0 ? "can have no capacity"
                                              : NULL;
    if (fault)
        return tn_fail_at(assembly->err, where, "place '%s' holds part of a line, so it %s",
                          tn_place_name(assembly->net, id), fault);
    roles[id] = wanted;
    return TN_OK;
}

tn_status tn_check_queues(tn_assembly *assembly)
{
    tn_draft *draft = assembly->draft;
    const tn_net *net = assembly->net;
    role *roles = TN_ARRAY(&draft->arena, role, net->places.count);
    if (!roles)
        return tn_no_memory(assembly->err);
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        for (const tn_arc *arc = tn_net_arcs(net, id, TN_INPUT).begin;
             arc < tn_net_arcs(net, id, TN_OUTPUT).end; arc++)
            roles[arc->place] = HAS_ARCS;

    for (tn_dispatcher_id id = 0; id < net->dispatchers.count; id++) {
        const tn_dispatcher *line = &net->dispatchers.at[id];
        if (line->head == TN_NONE)
            continue;
        tn_where where = draft->dispatchers.at[id].head.where;
        TN_TRY(reserve(assembly, roles, line->head, END_OF_LINE, where));
        TN_TRY(reserve(assembly, roles, line->tail, END_OF_LINE, where));
    }
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        tn_where where = draft->transitions.at[id].behind.where;
        if (t->behind == TN_NONE)
            continue;
        if (!tn_stands_in_line(net, t))
            return tn_fail_at(assembly->err, where,
                              "transition '%s': 'behind' needs a dispatcher with a head and a tail",
                              tn_transition_name(net, id));
        TN_TRY(reserve(assembly, roles, t->behind, BEHIND, where));
    }
    return TN_OK;
}
