#include "formats/nets/lowering.h"

#include <stdlib.h>

#include "net/rules.h"

tn_lowering tn_lowering_open(const tn_net *net)
{
    tn_lowering l = {.net = net};
    uint32_t first_share = (uint32_t)net->dispatchers.count;
    tn_pair *pairs = TN_ARRAY(&l.arena, tn_pair, net->transitions.count);
    size_t count = 0;
    for (tn_transition_id id = 0; pairs && id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        if (t->immediate && t->dispatcher != TN_NONE)
            pairs[count++] = (tn_pair){t->dispatcher, id};
        else if (!t->immediate && tn_share_of(net, t) != TN_NONE)
            pairs[count++] = (tn_pair){first_share + tn_share_of(net, t), id};
    }
    l.rivals = tn_group(pairs, count, first_share + net->hosts.count + 1, &l.arena);
    return l;
}

void tn_lowering_close(tn_lowering *lowering)
{
    free(lowering->code.at);
    tn_arena_free(&lowering->arena);
}

static void push(tn_lowering *l, tn_op op)
{
    l->arena.failed |= !TN_PUSH(l->code, op);
}

static void apply(tn_lowering *l, tn_opcode code)
{
    push(l, tn_operator(code));
}

static void push_tokens(tn_lowering *l, tn_place_id place)
{
    push(l, tn_tokens_op(place));
}

static void push_value(tn_lowering *l, tn_expr_id expr, double constant)
{
    if (expr == TN_NONE)
        push(l, tn_number_op(constant));
    for (size_t i = 0; expr != TN_NONE && i < l->net->exprs.at[expr].count; i++)
        push(l, l->net->exprs.at[expr].ops[i]);
}

static void apply_with(tn_lowering *l, tn_opcode code, tn_expr_id expr, double constant)
{
    push_value(l, expr, constant);
    apply(l, code);
}

/* Joins the term just pushed to the `*terms` before it. */
static void join(tn_lowering *l, tn_opcode code, size_t *terms)
{
    if ((*terms)++ > 0)
        apply(l, code);
}

/* Of multiplicity 0 if there is none. */
static tn_arc input_from(const tn_net *net, tn_transition_id id, tn_place_id place)
{
    const tn_arc *arc = tn_find_arc(net, id, TN_INPUT, place);
    return arc ? *arc : tn_plain_arc(place, 0);
}

tn_tokens tn_lowered_capacity(const tn_net *net, tn_transition_id id, const tn_arc *out)
{
    tn_tokens capacity = net->places.at[out->place].capacity;
    tn_arc in = input_from(net, id, out->place);
    const tn_arc *inhibitor = tn_find_arc(net, id, TN_INHIBITOR, out->place);
    if (in.expr != TN_NONE || out->expr != TN_NONE || (inhibitor && inhibitor->expr != TN_NONE))
        return 0;
    tn_tokens gain = out->weight - in.weight;
    return gain > 0 && gain <= capacity ? capacity - gain + 1 : 0;
}

static void require_room(tn_lowering *l, tn_transition_id id, const tn_arc *out, size_t *terms)
{
    tn_arc in = input_from(l->net, id, out->place);
    if (in.expr == TN_NONE && out->expr == TN_NONE && out->weight <= in.weight)
        return;
    push_tokens(l, out->place);
    if (in.expr != TN_NONE || in.weight > 0)
        apply_with(l, TN_OP_SUBTRACT, in.expr, in.weight);
    apply_with(l, TN_OP_ADD, out->expr, out->weight);
    apply_with(l, TN_OP_LESS_EQUAL, TN_NONE, l->net->places.at[out->place].capacity);
    join(l, TN_OP_AND, terms);
}

/* `has_inhibitors`: those of tn_lowered_capacity are there, and need no term. */
static void require_guard_and_room(tn_lowering *l, tn_transition_id id, bool has_inhibitors,
                                   size_t *terms)
{
    const tn_transition *t = &l->net->transitions.at[id];
    bool never_fires = t->rate_expr == TN_NONE && t->rate == 0;
    if (t->guard != TN_NONE || never_fires) {
        push_value(l, never_fires ? TN_NONE : t->guard, 0);
        join(l, TN_OP_AND, terms);
    }
    tn_arcs outputs = tn_net_arcs(l->net, id, TN_OUTPUT);
    for (const tn_arc *arc = outputs.begin; arc < outputs.end; arc++)
        if (l->net->places.at[arc->place].capacity != 0 &&
            !(has_inhibitors && tn_lowered_capacity(l->net, id, arc)))
            require_room(l, id, arc, terms);
}

/* As tn_has_concession, and 1 or 0. */
static void push_concession(tn_lowering *l, tn_transition_id id, tn_place_id ignored)
{
    size_t terms = 0;
    static const tn_arc_kind kinds[] = {TN_INPUT, TN_INHIBITOR};
    for (size_t i = 0; i < TN_LENGTH(kinds); i++) {
        tn_arcs arcs = tn_net_arcs(l->net, id, kinds[i]);
        for (const tn_arc *arc = arcs.begin; arc < arcs.end; arc++) {
            if (kinds[i] == TN_INPUT && arc->place == ignored)
                continue;
            push_tokens(l, arc->place);
            apply_with(l, kinds[i] == TN_INPUT ? TN_OP_GREATER_EQUAL : TN_OP_LESS, arc->expr,
                       arc->weight);
            join(l, TN_OP_AND, &terms);
        }
    }
    if (terms == 0) {
        push_value(l, TN_NONE, 1);
        terms++;
    }
    require_guard_and_room(l, id, false, &terms);
    tn_expr_id rate = l->net->transitions.at[id].rate_expr;
    if (rate != TN_NONE) {
        push_value(l, rate, 0);
        apply(l, TN_OP_AND);
    }
}

/* A rival that needs no more cores has them whenever it matters. */
static void require_turn(tn_lowering *l, tn_transition_id id, size_t *terms)
{
    const tn_transition *t = &l->net->transitions.at[id];
    tn_place_id cores = l->net->dispatchers.at[t->dispatcher].cores;
    TN_EACH (member, l->rivals, t->dispatcher) {
        const tn_transition *other = &l->net->transitions.at[*member];
        bool goes_first = other->rank != t->rank ? other->rank < t->rank : *member < id;
        if (goes_first && other->priority <= t->priority) {
            bool needs_more =
                input_from(l->net, *member, cores).weight > input_from(l->net, id, cores).weight;
            push_concession(l, *member, needs_more ? TN_NONE : cores);
            apply(l, TN_OP_NOT);
            join(l, TN_OP_AND, terms);
        }
    }
}

tn_expr tn_lowered_guard(tn_lowering *lowering, tn_transition_id id)
{
    size_t terms = 0;
    lowering->code.count = 0;
    require_guard_and_room(lowering, id, true, &terms);
    if (lowering->net->transitions.at[id].dispatcher != TN_NONE)
        require_turn(lowering, id, &terms);
    return (tn_expr){lowering->code.at, lowering->arena.failed ? 0 : lowering->code.count};
}

/* How often an arc's place could serve it. A multiplicity of 0 sets no limit. */
static void push_degree(tn_lowering *l, const tn_arc *arc, double unlimited)
{
    if (arc->expr != TN_NONE)
        push_value(l, arc->expr, 0);
    push_tokens(l, arc->place);
    if (arc->expr != TN_NONE || arc->weight > 1) {
        apply_with(l, TN_OP_DIVIDE, arc->expr, arc->weight);
        apply(l, TN_OP_FLOOR);
    }
    if (arc->expr != TN_NONE)
        apply_with(l, TN_OP_IF, TN_NONE, unlimited);
}

static void push_busy_servers(tn_lowering *l, tn_transition_id id)
{
    uint32_t servers = l->net->transitions.at[id].servers;
    double most = servers == TN_INFINITE_SERVERS ? (double)TN_MAX_TOKENS : servers;
    size_t terms = 0;
    tn_arcs inputs = tn_net_arcs(l->net, id, TN_INPUT);
    for (const tn_arc *arc = inputs.begin; arc < inputs.end; arc++) {
        if (arc->expr != TN_NONE || arc->weight > 0) {
            push_degree(l, arc, most);
            join(l, TN_OP_MIN, &terms);
        }
    }
    if (servers != TN_INFINITE_SERVERS || terms == 0) {
        push_value(l, TN_NONE, most);
        join(l, TN_OP_MIN, &terms);
    }
}

/* As tn_sharing_factor, for a transition that is enabled. */
static void push_sharing_factor(tn_lowering *l, tn_transition_id id, uint32_t share)
{
    push_value(l, TN_NONE, 1);
    TN_EACH (other, l->rivals, l->net->dispatchers.count + share) {
        if (*other != id) {
            push_concession(l, *other, TN_NONE);
            apply(l, TN_OP_ADD);
        }
    }
    if (share < l->net->hosts.count && l->net->hosts.at[share].cores > 1) {
        apply_with(l, TN_OP_DIVIDE, TN_NONE, l->net->hosts.at[share].cores);
        apply_with(l, TN_OP_MAX, TN_NONE, 1);
    }
}

tn_expr tn_lowered_rate(tn_lowering *lowering, tn_transition_id id)
{
    const tn_transition *t = &lowering->net->transitions.at[id];
    lowering->code.count = 0;
    push_value(lowering, t->rate_expr, t->rate / t->mean);
    if (t->rate_expr != TN_NONE && t->mean != 1)
        apply_with(lowering, TN_OP_DIVIDE, TN_NONE, t->mean);
    if (t->servers > 1) {
        push_busy_servers(lowering, id);
        apply(lowering, TN_OP_MULTIPLY);
    }
    uint32_t share = tn_share_of(lowering->net, t);
    if (share != TN_NONE) {
        push_sharing_factor(lowering, id, share);
        apply(lowering, TN_OP_DIVIDE);
    }
    return (tn_expr){lowering->code.at, lowering->arena.failed ? 0 : lowering->code.count};
}
