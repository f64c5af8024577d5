/*     ends_T_U --> |ask_T_U| --> asked_T_U --> |route_T_U| --(1 + kind)--> out_T_U --> [send_T_U]
 *                      +-------> pair --> |look_P| --(1 + kind)--> kind --> |forget|
 *
 * With p processors, a pair has the number (p + reader) x p + writer, which is at least p x p once
 * the reader is known. Priorities let one edge at a time use `pair` and `kind`. */
#include "compile/routes.h"

#include <stdlib.h>

static uint32_t processors_of(const tn_builder *b)
{
    return (uint32_t)b->model->machine.processors.count;
}

static tn_tokens reader_part(const tn_builder *b, tn_processor_id on)
{
    return (tn_tokens)((processors_of(b) + on) * processors_of(b));
}

static bool on_platform(const tn_builder *b)
{
    return b->net->platform != NULL;
}

/* ---- The kinds of route ---- */

static uint32_t find_kind(tn_routes *routes, tn_processor_id from, tn_processor_id to)
{
    tn_route_cost cost = tn_cost_of_route(&routes->b->model->machine, from, to);
    for (uint32_t kind = 1; !on_platform(routes->b) && kind < routes->count; kind++)
        if (routes->kinds[kind].cost.latency == cost.latency &&
            routes->kinds[kind].cost.packet_time == cost.packet_time)
            return kind;
    routes->kinds[routes->count] = (tn_route){from, to, cost};
    return routes->count++;
}

/* For one reader, the kind between different processors is a staircase over the writers. */
static void emit_steps(tn_routes *routes, tn_processor_id to, size_t most, tn_code *code)
{
    tn_builder *b = routes->b;
    double level = 0;
    for (tn_processor_id from = 0; from < processors_of(b) && routes->count <= most; from++) {
        double rise = from == to ? 0 : find_kind(routes, from, to) - level;
        const tn_op step[] = {
            tn_tokens_op(routes->pair),       tn_number_op((double)reader_part(b, to) + from),
            tn_operator(TN_OP_GREATER_EQUAL), tn_number_op(rise),
            tn_operator(TN_OP_MULTIPLY),      tn_operator(TN_OP_ADD)};
        if (rise != 0)
            tn_emit(b, code, step, TN_LENGTH(step));
        level += rise;
    }
}

/* The number of a processor's pair with itself leaves 1 when it is divided by p + 1. */
static tn_expr_id kind_for(tn_routes *routes, tn_processor_id to, size_t most)
{
    tn_builder *b = routes->b;
    tn_code code = {0};
    const tn_op is_local[] = {tn_tokens_op(routes->pair), tn_number_op(processors_of(b) + 1),
                              tn_operator(TN_OP_MOD), tn_number_op(1), tn_operator(TN_OP_EQUAL)};
    tn_emit(b, &code, is_local, TN_LENGTH(is_local));
    tn_emit(b, &code, (tn_op[]){tn_number_op(1), tn_number_op(1)}, 2);
    emit_steps(routes, to, most, &code);
    tn_emit(b, &code, (tn_op[]){tn_operator(TN_OP_IF)}, 1);
    tn_expr_id kind = b->net->failed ? TN_NONE : tn_new_expr(b, code.at, code.count);
    free(code.at);
    return kind;
}

/* An immediate transition that empties a place once it holds `least`; `all` is what it takes. */
static tn_transition_id add_drain(tn_builder *b, tn_label label, int32_t priority,
                                  tn_place_id place, tn_tokens least, tn_expr_id *all)
{
    const tn_op ops[] = {tn_tokens_op(place), tn_number_op(least), tn_operator(TN_OP_MAX)};
    *all = tn_new_expr(b, ops, TN_LENGTH(ops));
    tn_transition_id id = tn_new_transition(b, label, tn_immediate_transition(priority, 1));
    tn_net_add_arc(b->net, id, TN_INPUT, (tn_arc){place, 1, *all});
    return id;
}

/* Within an instant, the later of these fire first. */
typedef enum { DELIVER, ASK, FORGET, ROUTE, LOOK_UP } stage;

static int32_t priority_of(const tn_routes *routes, stage step, tn_edge_id edge)
{
    size_t edges = routes->b->model->graph.edges.count;
    return routes->priority +
           (int32_t)(step <= ASK ? step * edges + edge : 2 * edges + step - FORGET);
}

/* One for each reader keeps the expressions short. Where all routes are alike, the first serves
 * all. */
static void add_lookups(tn_routes *routes, tn_place_id answer, size_t most)
{
    tn_builder *b = routes->b;
    bool alike = b->model->machine.network.links.count == 0 && !on_platform(b);
    uint32_t count = alike ? 1 : processors_of(b);
    for (tn_processor_id to = 0; to < count; to++) {
        const char *name = alike ? NULL : tn_name(&b->model->machine.names, to);
        tn_transition_id id =
            add_drain(b, TN_LABEL("look", name, NULL), priority_of(routes, LOOK_UP, 0),
                      routes->pair, reader_part(b, to), &(tn_expr_id){0});
        if (to + 1 < count)
            tn_net_add_arc(b->net, id, TN_INHIBITOR,
                           tn_plain_arc(routes->pair, reader_part(b, to + 1)));
        tn_net_add_arc(b->net, id, TN_OUTPUT, (tn_arc){answer, 1, kind_for(routes, to, most)});
    }
}

tn_routes tn_add_routes(tn_builder *b, size_t most, int32_t priority)
{
    size_t pairs = (size_t)processors_of(b) * processors_of(b);
    tn_routes routes = {.b = b,
                        .kinds = TN_ARRAY(&b->scratch, tn_route, (most < pairs ? most : pairs) + 1),
                        .count = 1,
                        .priority = priority};
    if (!routes.kinds || b->model->machine.network.kind == TN_NETWORK_NONE ||
        b->model->graph.edges.count == 0)
        return routes;
    routes.pair = tn_new_place(b, TN_LABEL("pair", NULL, NULL), 0);
    tn_place_id answer = tn_new_place(b, TN_LABEL("kind", NULL, NULL), 0);
    add_lookups(&routes, answer, most);
    add_drain(b, TN_LABEL("forget", NULL, NULL), priority_of(&routes, FORGET, 0), answer, 1,
              &routes.kind);
    return routes;
}

/* ---- One edge ---- */

static double time_on(const tn_routes *routes, const tn_edge *edge, uint32_t kind)
{
    return tn_transfer_mean(routes->b->model, edge, routes->kinds[kind].from,
                            routes->kinds[kind].to);
}

bool tn_needs_route(const tn_routes *routes, const tn_edge *edge)
{
    for (uint32_t kind = 1; kind < routes->count; kind++)
        if (time_on(routes, edge, kind) > 0)
            return true;
    return false;
}

static tn_label label(const tn_routes *routes, const char *role, tn_edge_id id)
{
    const tn_graph *graph = &routes->b->model->graph;
    return TN_LABEL(role, tn_name(&graph->names, graph->edges.at[id].from),
                    tn_name(&graph->names, graph->edges.at[id].to));
}

static tn_status add_transfer(const tn_routes *routes, tn_edge_id id, uint32_t kind,
                              tn_transition_id *out, tn_error *err)
{
    tn_builder *b = routes->b;
    const tn_edge *edge = &b->model->graph.edges.at[id];
    tn_transition transfer = tn_immediate_transition(priority_of(routes, DELIVER, id), 1);
    if (time_on(routes, edge, kind) > 0)
        TN_TRY(tn_transfer_of(b, (uint32_t)b->model->graph.tasks.count + id,
                              routes->kinds[kind].from, routes->kinds[kind].to, edge->packets,
                              &transfer, err));
    if (!on_platform(b)) /* it stands for many pairs */
        transfer.host = transfer.destination = TN_NONE;
    *out = tn_new_transition(b, label(routes, transfer.immediate ? "keep" : "send", id), transfer);
    return TN_OK;
}

/* Returns the place that gets 1 + the kind of route, once `ends` names both processors. */
static tn_place_id add_query(const tn_routes *routes, tn_edge_id id, tn_place_id ends)
{
    tn_builder *b = routes->b;
    tn_expr_id pair;
    tn_transition_id ask = add_drain(b, label(routes, "ask", id), priority_of(routes, ASK, id),
                                     ends, reader_part(b, 0), &pair);
    tn_place_id asked = tn_new_place(b, label(routes, "asked", id), 0);
    tn_net_add_arc(b->net, ask, TN_OUTPUT, (tn_arc){routes->pair, 1, pair});
    tn_gives(b, ask, asked, 1);

    tn_transition_id route = tn_new_transition(
        b, label(routes, "route", id), tn_immediate_transition(priority_of(routes, ROUTE, id), 1));
    tn_place_id out = tn_new_place(b, label(routes, "out", id), 0);
    tn_takes(b, route, asked, 1);
    tn_net_add_arc(b->net, route, TN_OUTPUT, (tn_arc){out, 1, routes->kind});
    return out;
}

tn_status tn_add_fetch(const tn_routes *routes, tn_edge_id id, tn_place_id arrived,
                       tn_tokens earlier, tn_place_id *ends, tn_error *err)
{
    tn_builder *b = routes->b;
    *ends = tn_new_place(b, label(routes, "ends", id), 0);
    tn_place_id out = add_query(routes, id, *ends);
    tn_tokens turn = b->model->machine.network.kind == TN_NETWORK_BUS ? earlier : 0;
    for (uint32_t kind = 0; kind < routes->count; kind++) {
        tn_transition_id transfer;
        TN_TRY(add_transfer(routes, id, kind, &transfer, err));
        tn_takes(b, transfer, out, (tn_tokens)kind + 1);
        tn_net_add_arc(b->net, transfer, TN_INHIBITOR, tn_plain_arc(out, (tn_tokens)kind + 2));
        if (turn > 0)
            tn_takes(b, transfer, arrived, turn);
        tn_gives(b, transfer, arrived, turn + 1);
    }
    return TN_OK;
}

void tn_names_writer(tn_builder *b, tn_transition_id id, tn_place_id ends, tn_processor_id on)
{
    if (on > 0)
        tn_gives(b, id, ends, (tn_tokens)on);
}

void tn_names_reader(tn_builder *b, tn_transition_id id, tn_place_id ends, tn_processor_id on)
{
    tn_gives(b, id, ends, reader_part(b, on));
}
