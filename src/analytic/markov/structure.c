#include "analytic/markov/structure.h"

#include <stdlib.h>

/* ---- Interference: a union-find forest over the transitions, and after them the places ---- */

static uint32_t root_of(uint32_t *parent, uint32_t node)
{
    while (parent[node] != node)
        node = parent[node] = parent[parent[node]];
    return node;
}

static void tie(const tn_net *net, uint32_t *parent, tn_transition_id id, tn_place_id place)
{
    uint32_t root = root_of(parent, id);
    parent[root_of(parent, (uint32_t)net->transitions.count + place)] = root;
}

static void tie_expr(const tn_net *net, uint32_t *parent, tn_transition_id id, tn_expr_id expr)
{
    if (expr == TN_NONE)
        return;
    const tn_expr *code = &net->exprs.at[expr];
    for (const tn_op *op = code->ops; op < code->ops + code->count; op++)
        if (op->code == TN_OP_TOKENS)
            tie(net, parent, id, op->place);
}

static void tie_transition(const tn_net *net, uint32_t *parent, tn_transition_id id)
{
    const tn_transition *t = &net->transitions.at[id];
    if (!t->immediate && net->laws.at[t->law].family != TN_ERLANG)
        return;
    const tn_transition *member = t->joins != TN_NONE ? &net->transitions.at[t->joins] : t;
    if (tn_stands_in_line(net, member))
        tie(net, parent, id, net->dispatchers.at[member->dispatcher].head);
    tie_expr(net, parent, id, t->guard);
    tie_expr(net, parent, id, t->rate_expr);
    for (tn_arc_kind kind = 0; kind < TN_ARC_KINDS; kind++) {
        tn_arcs arcs = tn_net_arcs(net, id, kind);
        for (; arcs.begin < arcs.end; arcs.begin++) {
            if (t->immediate || kind != TN_OUTPUT || net->places.at[arcs.begin->place].capacity)
                tie(net, parent, id, arcs.begin->place);
            tie_expr(net, parent, id, arcs.begin->expr);
        }
    }
}

uint32_t *tn_interference_groups(const tn_net *net, tn_arena *arena)
{
    size_t nodes = net->transitions.count + net->places.count;
    uint32_t *parent = TN_ARRAY(arena, uint32_t, nodes);
    if (!parent)
        return NULL;
    for (uint32_t node = 0; node < nodes; node++)
        parent[node] = node;
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        tie_transition(net, parent, id);
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        parent[id] = root_of(parent, id);
    return parent;
}

/* ---- Transitions that fire once ---- */

typedef struct {
    int64_t supply;     /* the initial tokens, and one firing of each producer */
    uint32_t unbounded; /* producers that are not known to fire at most once */
    uint32_t consumers;
    tn_arc taken; /* by the last of them */
    tn_transition_id consumer;
} place_facts;

static void gather_facts(const tn_net *net, place_facts *facts)
{
    for (tn_place_id place = 0; place < net->places.count; place++)
        facts[place].supply = net->places.at[place].initial;
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        for (tn_arcs in = tn_net_arcs(net, id, TN_INPUT); in.begin < in.end; in.begin++) {
            place_facts *place = &facts[in.begin->place];
            place->consumers++;
            place->taken = *in.begin;
            place->consumer = id;
        }
        for (tn_arcs out = tn_net_arcs(net, id, TN_OUTPUT); out.begin < out.end; out.begin++) {
            facts[out.begin->place].supply += out.begin->weight;
            facts[out.begin->place].unbounded++;
        }
    }
}

/* Marks, and puts on a stack, the only consumer of a place that can never feed it twice. */
static void starve(const place_facts *place, bool *once, tn_transition_id **top)
{
    if (place->unbounded == 0 && place->consumers == 1 && !once[place->consumer] &&
        place->supply < 2 * (int64_t)place->taken.weight) {
        once[place->consumer] = true;
        *(*top)++ = place->consumer;
    }
}

static bool is_persistent(const tn_net *net, const place_facts *facts, tn_transition_id id)
{
    tn_arcs inhibitors = tn_net_arcs(net, id, TN_INHIBITOR);
    for (tn_arcs in = tn_net_arcs(net, id, TN_INPUT); in.begin < in.end; in.begin++)
        if (facts[in.begin->place].consumers > 1)
            return false;
    return inhibitors.begin == inhibitors.end;
}

bool *tn_independent_one_shots(const tn_net *net, tn_arena *arena)
{
    bool *once = TN_ARRAY(arena, bool, net->transitions.count);
    if (!once || net->exprs.count > 0 || net->has_capacities)
        return once;
    place_facts *facts = TN_ARRAY(arena, place_facts, net->places.count);
    tn_transition_id *stack = TN_ARRAY(arena, tn_transition_id, net->transitions.count);
    if (arena->failed)
        return NULL;
    gather_facts(net, facts);
    tn_transition_id *top = stack;
    for (tn_place_id place = 0; place < net->places.count; place++)
        starve(&facts[place], once, &top);
    while (top > stack) {
        for (tn_arcs out = tn_net_arcs(net, *--top, TN_OUTPUT); out.begin < out.end; out.begin++) {
            facts[out.begin->place].unbounded--;
            starve(&facts[out.begin->place], once, &top);
        }
    }
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        once[id] = once[id] && !net->transitions.at[id].immediate && is_persistent(net, facts, id);
    return once;
}
