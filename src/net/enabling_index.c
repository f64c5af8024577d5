#include "net/enabling_index.h"

#include <stdlib.h>

#include "base/heap.h"

typedef struct {
    const tn_net *net;
    tn_enabling_index index;
    TN_VECTOR(tn_pair) watching;
    uint32_t *last_watcher; /* [places]; plus 1, to list a transition only once */
    tn_arena *arena;
    tn_arena scratch;
} indexer;

static uint8_t traits_of(const tn_net *net, tn_transition_id id)
{
    const tn_transition *t = &net->transitions.at[id];
    bool constant = t->guard == TN_NONE;
    bool capped = false;
    for (tn_arc_kind kind = 0; kind < TN_ARC_KINDS; kind++) {
        for (tn_arcs arcs = tn_net_arcs(net, id, kind); arcs.begin < arcs.end; arcs.begin++) {
            constant &= arcs.begin->expr == TN_NONE;
            capped |= kind == TN_OUTPUT && net->places.at[arcs.begin->place].capacity != 0;
        }
    }
    bool plain = constant && !capped && t->rate_expr == TN_NONE && t->rate != 0;
    bool has_effect = constant && t->joins == TN_NONE && !tn_stands_in_line(net, t);
    return (uint8_t)((t->immediate ? TN_IS_IMMEDIATE : 0) | (plain ? TN_IS_PLAIN : 0) |
                     (has_effect ? TN_HAS_EFFECT : 0) |
                     (!t->immediate && tn_speed_varies(t) ? TN_SPEED_VARIES : 0));
}

static bool can_block(const tn_net *net, tn_transition_id id, tn_arc_kind kind, tn_place_id place)
{
    if (kind == TN_INPUT)
        return !net->is_counter[place] && place != tn_cores_of(net, &net->transitions.at[id]);
    return kind == TN_INHIBITOR || net->places.at[place].capacity != 0;
}

static bool is_left_to_dispatcher(const tn_net *net, tn_transition_id id, tn_arc_kind kind,
                                  tn_place_id place)
{
    return kind == TN_INPUT && net->is_pool[place] && net->transitions.at[id].dispatcher != TN_NONE;
}

/* The first pass counts, two places ahead as in tn_group, and the second fills. */
static void list_thresholds(indexer *x, bool fill)
{
    uint32_t *first = x->index.first_threshold;
    for (tn_transition_id id = 0; id < x->net->transitions.count; id++) {
        for (tn_arc_kind kind = 0; x->index.traits[id] & TN_IS_PLAIN && kind < TN_ARC_KINDS;
             kind++) {
            for (tn_arcs arcs = tn_net_arcs(x->net, id, kind); arcs.begin < arcs.end;
                 arcs.begin++) {
                tn_arc arc = *arcs.begin;
                if (!can_block(x->net, id, kind, arc.place) ||
                    is_left_to_dispatcher(x->net, id, kind, arc.place))
                    continue;
                if (fill)
                    x->index.thresholds[first[arc.place + 1]++] =
                        (tn_threshold){id, arc.weight, kind == TN_INPUT ? 1 : -1};
                else
                    first[arc.place + 2]++;
            }
        }
    }
}

static void index_thresholds(indexer *x)
{
    size_t places = x->net->places.count;
    list_thresholds(x, false);
    for (size_t place = 0; place < places; place++)
        x->index.first_threshold[place + 2] += x->index.first_threshold[place + 1];
    x->index.thresholds = TN_ARRAY(x->arena, tn_threshold, x->index.first_threshold[places + 1]);
    if (x->index.thresholds)
        list_thresholds(x, true);
}

static void watch(indexer *x, tn_place_id place, uint32_t watcher)
{
    if (x->last_watcher[place] != watcher + 1)
        x->arena->failed |= !TN_PUSH(x->watching, (tn_pair){place, watcher});
    x->last_watcher[place] = watcher + 1;
}

static void watch_expr(indexer *x, tn_expr_id id, uint32_t watcher)
{
    for (size_t i = 0; id != TN_NONE && i < x->net->exprs.at[id].count; i++)
        if (x->net->exprs.at[id].ops[i].code == TN_OP_TOKENS)
            watch(x, x->net->exprs.at[id].ops[i].place, watcher);
}

static void watch_transition(indexer *x, tn_transition_id id)
{
    watch_expr(x, x->net->transitions.at[id].guard, id);
    watch_expr(x, x->net->transitions.at[id].rate_expr, id);
    for (tn_arc_kind kind = 0; kind < TN_ARC_KINDS; kind++) {
        for (tn_arcs arcs = tn_net_arcs(x->net, id, kind); arcs.begin < arcs.end; arcs.begin++) {
            if (can_block(x->net, id, kind, arcs.begin->place)) {
                watch(x, arcs.begin->place, id);
                watch_expr(x, arcs.begin->expr, id);
            }
        }
    }
}

static void watch_dispatcher(indexer *x, tn_dispatcher_id id)
{
    const tn_dispatcher *dispatcher = &x->net->dispatchers.at[id];
    uint32_t watcher = (uint32_t)x->net->transitions.count + id;
    watch(x, dispatcher->cores, watcher);
    if (dispatcher->head != TN_NONE)
        watch(x, dispatcher->head, watcher);
    TN_EACH (member, x->index.members, id) {
        for (tn_arcs arcs = tn_net_arcs(x->net, *member, TN_INPUT); arcs.begin < arcs.end;
             arcs.begin++)
            if (x->net->is_pool[arcs.begin->place])
                watch(x, arcs.begin->place, watcher);
        if (dispatcher->passing)
            watch(x, x->net->transitions.at[*member].behind, watcher);
    }
}

static void index_watchers(indexer *x)
{
    const tn_net *net = x->net;
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        if (!(x->index.traits[id] & TN_IS_PLAIN) || x->index.traits[id] & TN_SPEED_VARIES)
            watch_transition(x, id);
    for (tn_dispatcher_id id = 0; id < net->dispatchers.count; id++)
        watch_dispatcher(x, id);
    x->index.watchers = tn_group(x->watching.at, x->watching.count, net->places.count, x->arena);
}

static void index_effects(indexer *x)
{
    const tn_tokens *no_tokens = TN_ARRAY(&x->scratch, tn_tokens, x->net->places.count);
    uint32_t *first = x->index.first_effect;
    for (tn_transition_id id = 0; no_tokens && id < x->net->transitions.count; id++) {
        size_t count = 0;
        if (x->index.traits[id] & TN_HAS_EFFECT)
            tn_effect(x->net, id, no_tokens, x->index.effects + first[id], &count, NULL);
        first[id + 1] = first[id] + (uint32_t)count;
    }
}

static void order_immediates(indexer *x, tn_heap *heap)
{
    const tn_transition *transitions = x->net->transitions.at;
    tn_enabling_index *index = &x->index;
    for (tn_transition_id id = 0; id < x->net->transitions.count; id++)
        if (transitions[id].immediate)
            tn_heap_push(heap, id, -(double)transitions[id].priority);
    uint32_t count = index->immediate_count = heap->count;
    for (uint32_t at = 0; at < count; at++) {
        index->immediates[at] = tn_heap_pop(heap).item;
        index->position[index->immediates[at]] = at;
    }
    for (uint32_t at = count; at-- > 0;) {
        bool last = at + 1 == count || transitions[index->immediates[at]].priority !=
                                           transitions[index->immediates[at + 1]].priority;
        index->level_end[at] = last ? at + 1 : index->level_end[at + 1];
    }
}

static void seat_members(indexer *x, tn_heap *heap)
{
    const tn_transition *transitions = x->net->transitions.at;
    for (tn_transition_id id = 0; id < x->net->transitions.count; id++)
        if (transitions[id].dispatcher != TN_NONE)
            tn_heap_push(heap, id, transitions[id].rank);
    uint32_t count = heap->count;
    tn_pair *pairs = TN_ARRAY(&x->scratch, tn_pair, count);
    if (!pairs)
        return;
    for (uint32_t i = 0; i < count; i++) {
        tn_transition_id id = tn_heap_pop(heap).item;
        pairs[i] = (tn_pair){transitions[id].dispatcher, id};
    }
    x->index.members = tn_group(pairs, count, x->net->dispatchers.count, x->arena);
    for (tn_dispatcher_id id = 0; !x->arena->failed && id < x->net->dispatchers.count; id++) {
        uint32_t seats = 0;
        TN_EACH (member, x->index.members, id)
            x->index.seat[*member] = seats++;
    }
}

static const tn_arc *next_need(const tn_net *net, tn_transition_id id, const tn_arc *arc)
{
    tn_place_id cores = tn_cores_of(net, &net->transitions.at[id]);
    for (const tn_arc *end = tn_net_arcs(net, id, TN_INPUT).end; arc < end; arc++)
        if (arc->place == cores || net->is_pool[arc->place])
            return arc;
    return NULL;
}

static bool need_alike(const tn_net *net, tn_transition_id first, tn_transition_id second)
{
    const tn_arc *a = next_need(net, first, tn_net_arcs(net, first, TN_INPUT).begin);
    const tn_arc *b = next_need(net, second, tn_net_arcs(net, second, TN_INPUT).begin);
    while (a && b && a->place == b->place && a->weight == b->weight) {
        a = next_need(net, first, a + 1);
        b = next_need(net, second, b + 1);
    }
    return !a && !b;
}

/* If one member does not fit, nor do its like, such as the seats of a thousand idle cores. */
static void group_like_members(indexer *x, tn_dispatcher_id id)
{
    const tn_transition_id *members = x->index.members.item + x->index.members.first[id];
    for (uint32_t count = tn_group_size(x->index.members, id), seat = count; seat-- > 0;) {
        bool is_like_next = seat + 1 < count && x->net->has_needs &&
                            need_alike(x->net, members[seat], members[seat + 1]);
        x->index.next_unlike[members[seat]] =
            is_like_next ? x->index.next_unlike[members[seat + 1]] : seat + 1;
    }
}

tn_enabling_index tn_index_enabling(const tn_net *net, tn_arena *arena)
{
    size_t transitions = net->transitions.count;
    indexer x = {.net = net, .arena = arena};
    x.index = (tn_enabling_index){
        .traits = TN_ARRAY(arena, uint8_t, transitions),
        .first_threshold = TN_ARRAY(arena, uint32_t, net->places.count + 2),
        .first_effect = TN_ARRAY(arena, uint32_t, transitions + 1),
        .effects = TN_ARRAY(arena, tn_change, net->first_arc[transitions * TN_ARC_KINDS]),
        .seat = TN_ARRAY(arena, uint32_t, transitions),
        .next_unlike = TN_ARRAY(arena, uint32_t, transitions),
        .immediates = TN_ARRAY(arena, tn_transition_id, transitions),
        .position = TN_ARRAY(arena, uint32_t, transitions),
        .level_end = TN_ARRAY(arena, uint32_t, transitions),
    };
    x.last_watcher = TN_ARRAY(&x.scratch, uint32_t, net->places.count);
    tn_heap heap = tn_heap_create(transitions, &x.scratch);
    if (!arena->failed && !x.scratch.failed) {
        for (tn_transition_id id = 0; id < transitions; id++)
            x.index.traits[id] = traits_of(net, id);
        index_thresholds(&x);
        index_effects(&x);
        order_immediates(&x, &heap);
        seat_members(&x, &heap);
    }
    if (!arena->failed && !x.scratch.failed) {
        for (tn_dispatcher_id id = 0; id < net->dispatchers.count; id++)
            group_like_members(&x, id);
        index_watchers(&x);
    }
    arena->failed |= x.scratch.failed;
    free(x.watching.at);
    tn_arena_free(&x.scratch);
    return x.index;
}
