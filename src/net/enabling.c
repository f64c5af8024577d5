#include "net/enabling.h"

/* Whether a member has all its inputs, with those that its dispatcher watches. */
static bool fits(const tn_enabling *e, tn_transition_id id)
{
    if (!e->net->has_needs)
        return true;
    tn_arcs inputs = tn_net_arcs(e->net, id, TN_INPUT);
    for (const tn_arc *arc = inputs.begin; arc < inputs.end; arc++)
        if (e->marking[arc->place] < arc->weight && arc->expr == TN_NONE &&
            !e->net->is_counter[arc->place])
            return false;
    return true;
}

/* The walk is bounded, since a line is in pieces while tn_enabling_move_to rebuilds it. */
static tn_transition_id first_in_line(const tn_enabling *e, tn_dispatcher_id id)
{
    const tn_dispatcher *line = &e->net->dispatchers.at[id];
    tn_transition_id member = (tn_transition_id)e->marking[line->head] - 1;
    uint32_t left = line->passing ? tn_group_size(e->index.members, id) : 1;
    for (tn_transition_id ahead = TN_NONE; left-- > 0 && member != TN_NONE && member != ahead;) {
        if (e->flags[member] & TN_CONCESSION && fits(e, member))
            return member;
        ahead = member;
        member = (tn_transition_id)e->marking[e->net->transitions.at[member].behind] - 1;
    }
    return TN_NONE;
}

static tn_transition_id first_by_rank(const tn_enabling *e, tn_dispatcher_id id)
{
    const tn_bitset *ready = &e->queues[id].ready;
    const tn_transition_id *members = e->index.members.item + e->index.members.first[id];
    uint32_t seat = tn_bitset_is_empty(ready) ? TN_NONE : tn_bitset_first(ready);
    while (seat != TN_NONE && !fits(e, members[seat]))
        seat = tn_bitset_next(ready, e->index.next_unlike[members[seat]]);
    return seat == TN_NONE ? TN_NONE : members[seat];
}

/* The ready member for which Z holds, or TN_NONE. */
static tn_transition_id first_ready(const tn_enabling *e, tn_dispatcher_id id)
{
    const tn_dispatcher *dispatcher = &e->net->dispatchers.at[id];
    if (dispatcher->head == TN_NONE)
        return first_by_rank(e, id);
    tn_transition_id first = first_in_line(e, id);
    return first == TN_NONE && dispatcher->passing ? first_by_rank(e, id) : first;
}

/* V and Z. */
static void update_offer(tn_enabling *e, tn_dispatcher_id id)
{
    tn_ready_queue *queue = &e->queues[id];
    tn_transition_id best =
        e->marking[e->net->dispatchers.at[id].cores] > 0 ? first_ready(e, id) : TN_NONE;
    if (best == queue->offered)
        return;
    if (queue->offered != TN_NONE)
        tn_bitset_remove(&e->candidates, e->index.position[queue->offered]);
    if (best != TN_NONE)
        tn_bitset_add(&e->candidates, e->index.position[best]);
    queue->offered = best;
}

static inline void touch(tn_enabling *e, tn_transition_id id, uint8_t flags)
{
    e->touched[e->touched_count] = id;
    e->touched_count += !(flags & TN_TOUCHED);
    e->flags[id] = flags | TN_TOUCHED;
}

static void flip_immediate(tn_enabling *e, tn_transition_id id, bool has)
{
    e->flags[id] = has ? TN_CONCESSION : 0;
    tn_dispatcher_id dispatcher = e->net->transitions.at[id].dispatcher;
    tn_bitset *set = dispatcher != TN_NONE ? &e->queues[dispatcher].ready : &e->candidates;
    uint32_t member = dispatcher != TN_NONE ? e->index.seat[id] : e->index.position[id];
    if (has)
        tn_bitset_add(set, member);
    else
        tn_bitset_remove(set, member);
    if (dispatcher != TN_NONE)
        update_offer(e, dispatcher);
}

static inline void examine(tn_enabling *e, tn_transition_id id)
{
    uint8_t traits = e->index.traits[id];
    uint8_t flags = e->flags[id];
    bool has = traits & TN_IS_PLAIN
                   ? e->blocking[id] == 0
                   : tn_has_concession(e->net, id, e->marking,
                                       tn_cores_of(e->net, &e->net->transitions.at[id]));
    if (has == (flags & TN_CONCESSION)) {
        if (has && traits & TN_SPEED_VARIES)
            touch(e, id, flags);
    } else if (traits & TN_IS_IMMEDIATE) {
        flip_immediate(e, id, has);
    } else {
        touch(e, id, (uint8_t)((flags ^ TN_CONCESSION) | (has ? 0 : TN_INTERRUPTED)));
    }
}

/* Sets a place's tokens, and adds to e->crossed the plain transitions that this may have blocked or
 * freed. Returns their new number. It has no branch on the tokens, which are as good as random. */
static inline size_t set_tokens(tn_enabling *e, tn_place_id place, tn_tokens after, size_t crossed)
{
    tn_tokens before = e->marking[place];
    e->marking[place] = after;
    const tn_threshold *end = e->index.thresholds + e->index.first_threshold[place + 1];
    for (const tn_threshold *t = e->index.thresholds + e->index.first_threshold[place]; t < end;
         t++) {
        int32_t was = e->blocking[t->transition];
        int32_t is = was + t->sign * ((before >= t->weight) - (after >= t->weight));
        e->blocking[t->transition] = is;
        e->crossed[crossed] = t->transition;
        crossed += (was == 0) != (is == 0);
    }
    return crossed;
}

static inline void examine_crossed(tn_enabling *e, size_t count)
{
    for (size_t i = 0; i < count; i++)
        examine(e, e->crossed[i]);
}

static inline void notify_watchers(tn_enabling *e, tn_place_id place)
{
    uint32_t transitions = (uint32_t)e->net->transitions.count;
    TN_EACH (watcher, e->index.watchers, place) {
        if (*watcher < transitions)
            examine(e, *watcher);
        else
            update_offer(e, *watcher - transitions);
    }
}

void tn_enabling_move_to(tn_enabling *enabling, const tn_tokens *marking)
{
    enum { STRIDE = 64 };
    size_t count = enabling->net->places.count;
    for (tn_place_id place = 0; place < count; place++) {
        if (place % STRIDE == 0 && count - place >= STRIDE &&
            memcmp(enabling->marking + place, marking + place, STRIDE * sizeof *marking) == 0) {
            place += STRIDE - 1;
        } else if (enabling->marking[place] != marking[place]) {
            /* What is examined early is examined again when a later place of its own changes. */
            examine_crossed(enabling, set_tokens(enabling, place, marking[place], 0));
            notify_watchers(enabling, place);
        }
    }
}

void tn_enabling_reset(tn_enabling *enabling)
{
    tn_enabling_move_to(enabling, enabling->initial);
    enabling->touched_count = 0;
    for (tn_transition_id id = 0; id < enabling->net->transitions.count; id++)
        if ((enabling->flags[id] &= TN_CONCESSION) &&
            !(enabling->index.traits[id] & TN_IS_IMMEDIATE))
            touch(enabling, id, TN_CONCESSION);
}

static tn_status find_effect(tn_enabling *e, tn_transition_id id, tn_error *err)
{
    if (e->index.traits[id] & TN_HAS_EFFECT) {
        e->changes = e->index.effects + e->index.first_effect[id];
        e->change_count = e->index.first_effect[id + 1] - e->index.first_effect[id];
        return TN_OK;
    }
    e->changes = e->computed;
    return tn_effect(e->net, id, e->marking, e->computed, &e->change_count, err);
}

tn_status tn_enabling_fire(tn_enabling *enabling, tn_transition_id id, tn_error *err)
{
    TN_TRY(find_effect(enabling, id, err));
    const tn_change *end = enabling->changes + enabling->change_count;
    size_t crossed = 0;
    for (const tn_change *c = enabling->changes; c < end; c++) {
        tn_tokens after;
        if (__builtin_add_overflow(enabling->marking[c->place], c->change, &after))
            return tn_too_many_tokens(enabling->net, c->place, err);
        crossed = set_tokens(enabling, c->place, after, crossed);
    }
    examine_crossed(enabling, crossed);
    for (const tn_change *c = enabling->changes; c < end; c++)
        notify_watchers(enabling, c->place);
    if (!(enabling->index.traits[id] & TN_IS_IMMEDIATE))
        touch(enabling, id, enabling->flags[id] | TN_INTERRUPTED);
    return TN_OK;
}

size_t tn_enabled_immediates(const tn_enabling *enabling, tn_transition_id *enabled)
{
    if (!tn_is_vanishing(enabling))
        return 0;
    uint32_t at = tn_bitset_first(&enabling->candidates);
    uint32_t end = enabling->index.level_end[at];
    size_t count = 0;
    while (at < end) {
        enabled[count++] = enabling->index.immediates[at];
        at = at + 1 < end ? tn_bitset_next(&enabling->candidates, at + 1) : end;
    }
    return count;
}

/* From a marking with no tokens. */
static void begin(tn_enabling *e)
{
    const tn_net *net = e->net;
    for (size_t i = 0; i < e->index.first_threshold[net->places.count]; i++) {
        const tn_threshold *t = &e->index.thresholds[i];
        e->blocking[t->transition] += (t->sign > 0) == (t->weight > 0);
    }
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        examine(e, id);
    for (tn_place_id place = 0; place < net->places.count; place++)
        e->initial[place] = net->places.at[place].initial;
    tn_enabling_reset(e);
}

void tn_enabling_init(tn_enabling *enabling, const tn_net *net, tn_arena *arena)
{
    size_t transitions = net->transitions.count;
    *enabling = (tn_enabling){
        .net = net,
        .marking = TN_ARRAY(arena, tn_tokens, net->places.count),
        .flags = TN_ARRAY(arena, uint8_t, transitions),
        .touched = TN_ARRAY(arena, tn_transition_id, transitions + 1),
        .index = tn_index_enabling(net, arena),
        .initial = TN_ARRAY(arena, tn_tokens, net->places.count),
        .blocking = TN_ARRAY(arena, int32_t, transitions),
        .computed = TN_ARRAY(arena, tn_change, tn_largest_effect(net)),
        .queues = TN_ARRAY(arena, tn_ready_queue, net->dispatchers.count),
    };
    if (arena->failed)
        return;
    const tn_enabling_index *index = &enabling->index;
    enabling->crossed =
        TN_ARRAY(arena, tn_transition_id, (size_t)index->first_threshold[net->places.count] + 1);
    enabling->candidates = tn_bitset_create(index->immediate_count, arena);
    for (tn_dispatcher_id id = 0; id < net->dispatchers.count; id++)
        enabling->queues[id] =
            (tn_ready_queue){tn_bitset_create(tn_group_size(index->members, id), arena), TN_NONE};
    if (!arena->failed)
        begin(enabling);
}
