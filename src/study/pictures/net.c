/* The net of a page. Its nodes are the places, and then the transitions. */
#include "study/pictures/picture.h"

typedef struct {
    const tn_net *net;
    size_t count;
    bool leads[TN_MOST_DRAWN_NET][TN_MOST_DRAWN_NET]; /* tokens flow from one node to another */
    uint32_t level[TN_MOST_DRAWN_NET];
    bool reached[TN_MOST_DRAWN_NET];
} drawing;

static void put_arc(drawing *d, tn_result *edges, size_t transition, tn_arc_kind kind,
                    const tn_arc *arc)
{
    size_t from = kind == TN_OUTPUT ? transition : arc->place;
    size_t to = kind == TN_OUTPUT ? arc->place : transition;
    tn_result *edge = tn_put_diagram_edge(edges, from, to);
    char weight[24];
    snprintf(weight, sizeof weight, "%lld", (long long)arc->weight);
    if (arc->expr != TN_NONE || arc->weight != 1)
        tn_put_text(edge, "label", arc->expr != TN_NONE ? "f" : weight);
    tn_put_flag(edge, "inhibits", kind == TN_INHIBITOR);
    d->leads[from][to] |= kind != TN_INHIBITOR;
}

static void put_arcs(drawing *d, tn_result *edges)
{
    for (tn_transition_id id = 0; id < d->net->transitions.count; id++) {
        for (tn_arc_kind kind = 0; kind < TN_ARC_KINDS; kind++) {
            tn_arcs arcs = tn_net_arcs(d->net, id, kind);
            for (const tn_arc *arc = arcs.begin; arc < arcs.end; arc++)
                put_arc(d, edges, d->net->places.count + id, kind, arc);
        }
    }
}

/* Whether a node can take its level now: a place once any transition that feeds it has one, and a
 * transition once all its places have, as in a run. `*level` is then the next below theirs. */
static bool is_next(const drawing *d, size_t node, uint32_t *level)
{
    bool is_place = node < d->net->places.count;
    bool any = is_place && d->net->places.at[node].initial > 0;
    bool all = true;
    *level = 0;
    for (size_t from = 0; from < d->count; from++) {
        if (!d->leads[from][node])
            continue;
        any |= d->reached[from];
        all &= d->reached[from];
        if (d->reached[from] && d->level[from] >= *level)
            *level = d->level[from] + 1;
    }
    return is_place ? any : all;
}

/* Takes the highest node that can be next. Where none can, the first that is left. */
static void find_levels(drawing *d)
{
    for (size_t step = 0; step < d->count; step++) {
        size_t best = 0;
        uint32_t best_rank = UINT32_MAX;
        for (size_t node = 0; node < d->count; node++) {
            if (d->reached[node])
                continue;
            uint32_t rank = is_next(d, node, &d->level[node]) ? d->level[node] : TN_MOST_DRAWN_NET;
            if (rank < best_rank) {
                best = node;
                best_rank = rank;
            }
        }
        d->reached[best] = true;
    }
}

void tn_put_net_diagram(tn_result *aside, const tn_net *net)
{
    drawing d = {.net = net, .count = net->places.count + net->transitions.count};
    if (d.count > TN_MOST_DRAWN_NET || net->transition_names.list.count == 0)
        return;
    tn_result *diagram = tn_put_record(aside, "net");
    tn_put_text(
        diagram, "caption",
        "Circles are places, with their first tokens. Boxes are timed transitions, and bars "
        "immediate ones. An arc that ends in a ring inhibits, and the weight f depends on the "
        "marking. Guards, priorities and dispatchers are not drawn.");
    put_arcs(&d, tn_put_list(diagram, "edges"));
    find_levels(&d);
    tn_result *nodes = tn_put_list(diagram, "nodes");
    for (uint32_t i = 0; i < d.count; i++) {
        tn_result *node = tn_put_record(nodes, NULL);
        tn_transition_id id = i - (uint32_t)net->places.count;
        tn_put_count(node, "level", d.level[i]);
        if (i < net->places.count) {
            tn_put_text(node, "name", tn_place_name(net, i));
            tn_put_number(node, "tokens", net->places.at[i].initial);
        } else {
            tn_put_text(node, "name", tn_transition_name(net, id));
            tn_put_flag(node, "immediate", net->transitions.at[id].immediate);
        }
    }
}
