/* The nodes are the places, and then the transitions. */
#include "study/pictures/net.h"

typedef struct {
    const tn_net *net;
    size_t count;
    tn_diagram diagram;
    bool leads[TN_MOST_DRAWN_NET][TN_MOST_DRAWN_NET]; /* tokens flow from one node to another */
    uint32_t level[TN_MOST_DRAWN_NET];
    bool reached[TN_MOST_DRAWN_NET];
} drawing;

static void add_arc(drawing *d, uint32_t transition, tn_arc_kind kind, const tn_arc *arc,
                    tn_arena *arena)
{
    tn_diagram_edge edge = {.from = kind == TN_OUTPUT ? transition : arc->place,
                            .to = kind == TN_OUTPUT ? arc->place : transition,
                            .inhibits = kind == TN_INHIBITOR};
    if (arc->expr != TN_NONE)
        edge.label = "f";
    else if (arc->weight != 1)
        edge.label = tn_arena_format(arena, "%lld", (long long)arc->weight);
    d->diagram.edges.at[d->diagram.edges.count++] = edge;
    d->leads[edge.from][edge.to] |= !edge.inhibits;
}

static void add_arcs(drawing *d, tn_arena *arena)
{
    const tn_net *net = d->net;
    d->diagram.edges.at =
        TN_ARRAY(arena, tn_diagram_edge, net->first_arc[net->transitions.count * TN_ARC_KINDS]);
    for (tn_transition_id id = 0; d->diagram.edges.at && id < net->transitions.count; id++) {
        for (tn_arc_kind kind = 0; kind < TN_ARC_KINDS; kind++) {
            tn_arcs arcs = tn_net_arcs(net, id, kind);
            for (const tn_arc *arc = arcs.begin; arc < arcs.end; arc++)
                add_arc(d, (uint32_t)net->places.count + id, kind, arc, arena);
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

tn_diagram tn_net_diagram(const tn_net *net, tn_arena *arena)
{
    drawing d = {
        .net = net, .count = net->places.count + net->transitions.count, .diagram.is_net = true};
    if (d.count > TN_MOST_DRAWN_NET || net->transition_names.list.count == 0)
        return d.diagram;
    add_arcs(&d, arena);
    find_levels(&d);
    TN_SLICE_TAKE(d.diagram.nodes, arena, d.count);
    for (uint32_t i = 0; i < d.diagram.nodes.count; i++) {
        bool is_place = i < net->places.count;
        tn_transition_id id = i - (uint32_t)net->places.count;
        const char *name = is_place ? tn_place_name(net, i) : tn_transition_name(net, id);
        d.diagram.nodes.at[i] =
            (tn_diagram_node){.name = tn_arena_copy(arena, name),
                              .level = d.level[i],
                              .criticality = NAN,
                              .tokens = is_place ? (double)net->places.at[i].initial : NAN,
                              .immediate = !is_place && net->transitions.at[id].immediate};
    }
    return d.diagram;
}
