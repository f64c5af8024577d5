#include "net/rules.h"

#include <math.h>

enum { INVALID = -1, MOST_LINE_CHANGES = 3 };

static double value_of(const tn_net *net, tn_expr_id expr, const tn_tokens *marking)
{
    return tn_expr_value(&net->exprs.at[expr], marking);
}

static tn_tokens computed_weight(const tn_net *net, const tn_arc *arc, const tn_tokens *marking)
{
    double weight = value_of(net, arc->expr, marking);
    double whole = round(weight);
    bool valid = whole >= 0 && whole <= TN_MAX_TOKENS && fabs(weight - whole) < 1e-9;
    return valid ? (tn_tokens)whole : INVALID;
}

static inline tn_tokens weight_of(const tn_net *net, const tn_arc *arc, const tn_tokens *marking)
{
    return arc->expr == TN_NONE ? arc->weight : computed_weight(net, arc, marking);
}

static tn_tokens taken_from(const tn_net *net, tn_transition_id id, tn_place_id place,
                            const tn_tokens *marking)
{
    tn_arcs inputs = tn_net_arcs(net, id, TN_INPUT);
    for (const tn_arc *arc = inputs.begin; arc < inputs.end; arc++)
        if (arc->place == place)
            return weight_of(net, arc, marking);
    return 0;
}

static bool outputs_fit(const tn_net *net, tn_transition_id id, const tn_tokens *marking)
{
    tn_arcs outputs = tn_net_arcs(net, id, TN_OUTPUT);
    for (const tn_arc *arc = outputs.begin; arc < outputs.end; arc++) {
        tn_tokens capacity = net->places.at[arc->place].capacity;
        if (capacity == 0)
            continue;
        int64_t left = (int64_t)marking[arc->place] - taken_from(net, id, arc->place, marking);
        if (left + weight_of(net, arc, marking) > capacity)
            return false;
    }
    return true;
}

bool tn_has_concession(const tn_net *net, tn_transition_id id, const tn_tokens *marking,
                       tn_place_id ignored)
{
    tn_arcs inputs = tn_net_arcs(net, id, TN_INPUT);
    for (const tn_arc *arc = inputs.begin; arc < inputs.end; arc++)
        if (marking[arc->place] < weight_of(net, arc, marking) && arc->place != ignored &&
            !net->is_counter[arc->place])
            return false;
    tn_arcs inhibitors = tn_net_arcs(net, id, TN_INHIBITOR);
    for (const tn_arc *arc = inhibitors.begin; arc < inhibitors.end; arc++) {
        tn_tokens weight = weight_of(net, arc, marking);
        if (weight != INVALID && marking[arc->place] >= weight)
            return false;
    }
    const tn_transition *t = &net->transitions.at[id];
    if (t->guard != TN_NONE && value_of(net, t->guard, marking) == 0)
        return false;
    if ((t->rate_expr == TN_NONE ? t->rate : value_of(net, t->rate_expr, marking)) == 0)
        return false;
    return !net->has_capacities || outputs_fit(net, id, marking);
}

static uint32_t busy_servers(const tn_net *net, tn_transition_id id, const tn_tokens *marking)
{
    uint32_t busy = net->transitions.at[id].servers;
    tn_arcs inputs = tn_net_arcs(net, id, TN_INPUT);
    for (const tn_arc *arc = inputs.begin; arc < inputs.end; arc++) {
        tn_tokens weight = weight_of(net, arc, marking);
        if (weight > 0 && (uint32_t)(marking[arc->place] / weight) < busy)
            busy = (uint32_t)(marking[arc->place] / weight);
    }
    return busy;
}

tn_status tn_speed(const tn_net *net, tn_transition_id id, const tn_tokens *marking, double *speed,
                   tn_error *err)
{
    const tn_transition *t = &net->transitions.at[id];
    *speed = t->rate_expr == TN_NONE ? t->rate : value_of(net, t->rate_expr, marking);
    if (t->servers > 1 && !t->immediate) {
        uint32_t busy = busy_servers(net, id, marking);
        *speed *= busy == TN_INFINITE_SERVERS ? INFINITY : (double)busy;
    }
    if (*speed > 0 && isfinite(*speed))
        return TN_OK;
    return tn_fail(err, TN_EINPUT, "transition '%s': its %s is %g in a reachable marking",
                   tn_transition_name(net, id), t->immediate ? "weight" : "rate",
                   isnan(*speed) ? NAN : *speed);
}

static bool takes_a_core(const tn_net *net, const tn_transition *t)
{
    return t->host != TN_NONE && t->destination == TN_NONE && !net->hosts.at[t->host].shared;
}

tn_status tn_occupy_host(const tn_net *net, tn_transition_id id, uint32_t *running, tn_error *err)
{
    const tn_transition *t = &net->transitions.at[id];
    if (!takes_a_core(net, t) || running[t->host]++ < net->hosts.at[t->host].cores)
        return TN_OK;
    return tn_fail(err, TN_EINPUT,
                   "transition '%s' is enabled while all cores of its host are busy: give the host "
                   "more, share it, or let a dispatcher start its transitions",
                   tn_transition_name(net, id));
}

void tn_vacate_host(const tn_net *net, tn_transition_id id, uint32_t *running)
{
    if (takes_a_core(net, &net->transitions.at[id]))
        running[net->transitions.at[id].host]--;
}

static tn_status check_expressions(const tn_net *net, tn_transition_id id, const tn_tokens *marking,
                                   tn_error *err)
{
    tn_expr_id guard = net->transitions.at[id].guard;
    if (guard != TN_NONE && isnan(value_of(net, guard, marking)))
        return tn_fail(err, TN_EINPUT,
                       "transition '%s': its guard has no value in a reachable marking",
                       tn_transition_name(net, id));
    const tn_arc *end = tn_net_arcs(net, id, TN_INHIBITOR).end;
    for (const tn_arc *arc = tn_net_arcs(net, id, TN_INPUT).begin; arc < end; arc++)
        if (weight_of(net, arc, marking) == INVALID)
            return tn_fail(err, TN_EINPUT,
                           "transition '%s': its arc at '%s' has multiplicity %g in a reachable "
                           "marking",
                           tn_transition_name(net, id), tn_place_name(net, arc->place),
                           value_of(net, arc->expr, marking));
    return TN_OK;
}

tn_status tn_too_many_tokens(const tn_net *net, tn_place_id place, tn_error *err)
{
    return tn_fail(err, TN_ELIMIT, "place '%s' would hold more than %d tokens",
                   tn_place_name(net, place), TN_MAX_TOKENS);
}

/* Under `passing`, the member may stand anywhere in its line, or not in it at all. */
static size_t leave_line(const tn_net *net, tn_transition_id id, const tn_tokens *marking,
                         tn_change *changes)
{
    const tn_transition *member = &net->transitions.at[id];
    const tn_dispatcher *line = &net->dispatchers.at[member->dispatcher];
    tn_tokens number = (tn_tokens)id + 1;
    tn_tokens ahead = 0;
    tn_place_id link = line->head;
    while (marking[link] != number) {
        if (marking[member->behind] == 0 || marking[link] == ahead)
            return 0;
        ahead = marking[link];
        link = net->transitions.at[ahead - 1].behind;
    }
    tn_tokens next = marking[member->behind];
    bool is_last = next == number;
    changes[0] = (tn_change){member->behind, -next};
    changes[1] = (tn_change){link, (is_last ? ahead : next) - number};
    changes[2] = (tn_change){line->tail, ahead - number};
    return is_last ? 3 : 2;
}

static size_t join_line(const tn_net *net, tn_transition_id member, const tn_tokens *marking,
                        tn_change *changes)
{
    const tn_dispatcher *line = &net->dispatchers.at[net->transitions.at[member].dispatcher];
    tn_tokens last = marking[line->tail];
    tn_tokens number = (tn_tokens)member + 1;
    tn_place_id link = last ? net->transitions.at[last - 1].behind : line->head;
    changes[0] = (tn_change){link, number - marking[link]};
    changes[1] = (tn_change){line->tail, number - last};
    changes[2] = (tn_change){net->transitions.at[member].behind, number};
    return MOST_LINE_CHANGES;
}

tn_status tn_effect(const tn_net *net, tn_transition_id id, const tn_tokens *marking,
                    tn_change *changes, size_t *count, tn_error *err)
{
    if (net->exprs.count > 0)
        TN_TRY(check_expressions(net, id, marking, err));

    /* Inputs and outputs are each sorted by place, so one merging pass nets them out. */
    tn_arcs in = tn_net_arcs(net, id, TN_INPUT);
    tn_arcs out = tn_net_arcs(net, id, TN_OUTPUT);
    size_t used = 0;
    while (in.begin < in.end || out.begin < out.end) {
        tn_place_id taken = in.begin < in.end ? in.begin->place : TN_NONE;
        tn_place_id given = out.begin < out.end ? out.begin->place : TN_NONE;
        tn_change next = {taken < given ? taken : given, 0};
        if (taken == next.place)
            next.change -= weight_of(net, in.begin++, marking);
        if (given == next.place)
            next.change += weight_of(net, out.begin++, marking);
        if (next.change > TN_MAX_TOKENS - marking[next.place])
            return tn_too_many_tokens(net, next.place, err);
        changes[used] = next;
        used += next.change != 0;
    }
    const tn_transition *t = &net->transitions.at[id];
    if (net->has_lines && t->joins != TN_NONE && marking[net->transitions.at[t->joins].behind])
        return tn_fail(err, TN_EINPUT,
                       "transition '%s' puts '%s' in a line, but it, or a member with the same "
                       "'behind', already stands in one",
                       tn_transition_name(net, id), tn_transition_name(net, t->joins));
    if (net->has_lines && t->joins != TN_NONE)
        used += join_line(net, t->joins, marking, changes + used);
    else if (net->has_lines && tn_stands_in_line(net, t))
        used += leave_line(net, id, marking, changes + used);
    *count = used;
    return TN_OK;
}

size_t tn_largest_effect(const tn_net *net)
{
    size_t largest = 0;
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        size_t arcs =
            (size_t)(tn_net_arcs(net, id, TN_OUTPUT).end - tn_net_arcs(net, id, TN_INPUT).begin);
        largest = arcs > largest ? arcs : largest;
    }
    return largest + MOST_LINE_CHANGES;
}
