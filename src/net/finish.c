/* From a net under construction to one that can run. */
#include <math.h>
#include <stdlib.h>

#include "net/net.h"

static size_t row_of(const tn_loose_arc *arc)
{
    return (size_t)arc->transition * TN_ARC_KINDS + arc->kind;
}

static void group_arcs(tn_net *net, size_t rows)
{
    /* As in tn_group: counting two ahead lets the filling pass leave each offset in place. */
    uint32_t *first = net->first_arc;
    for (size_t i = 0; i < net->loose_arcs.count; i++)
        first[row_of(&net->loose_arcs.at[i]) + 2]++;
    for (size_t row = 0; row < rows; row++)
        first[row + 2] += first[row + 1];
    for (size_t i = 0; i < net->loose_arcs.count; i++)
        net->arcs[first[row_of(&net->loose_arcs.at[i]) + 1]++] = net->loose_arcs.at[i].arc;
}

/* Parallel arcs add up, and of two inhibitors the stricter holds. */
static bool join(tn_arc *kept, const tn_arc *other, tn_arc_kind kind)
{
    if (kept->expr != TN_NONE || other->expr != TN_NONE)
        return false;
    if (kind != TN_INHIBITOR)
        return !__builtin_add_overflow(kept->weight, other->weight, &kept->weight);
    kept->weight = other->weight < kept->weight ? other->weight : kept->weight;
    return true;
}

static int by_place(const void *left, const void *right)
{
    const tn_arc *a = left;
    const tn_arc *b = right;
    return (a->place > b->place) - (a->place < b->place);
}

static void sort_by_place(tn_arc *arcs, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (arcs[i].place < arcs[i - 1].place) {
            qsort(arcs, count, sizeof *arcs, by_place);
            return;
        }
    }
}

static tn_status join_parallel_arcs(tn_net *net, size_t rows, tn_error *err)
{
    uint32_t kept = 0;
    for (size_t row = 0; row < rows; row++) {
        uint32_t begin = net->first_arc[row];
        uint32_t end = net->first_arc[row + 1];
        sort_by_place(net->arcs + begin, end - begin);
        net->first_arc[row] = kept;
        for (uint32_t i = begin; i < end; i++) {
            tn_arc arc = net->arcs[i];
            if (i == begin || arc.place != net->arcs[kept - 1].place)
                net->arcs[kept++] = arc;
            else if (!join(&net->arcs[kept - 1], &arc, (tn_arc_kind)(row % TN_ARC_KINDS)))
                return tn_fail(err, TN_EINPUT,
                               "the parallel arcs between '%s' and '%s' cannot be joined: write "
                               "them as one",
                               tn_place_name(net, arc.place),
                               tn_transition_name(net, (tn_transition_id)(row / TN_ARC_KINDS)));
        }
    }
    net->first_arc[rows] = kept;
    return TN_OK;
}

/* 0 for a transition with no dispatcher, or no constant arc from its `cores`. */
static tn_tokens cores_taken(const tn_net *net, tn_transition_id id)
{
    tn_dispatcher_id dispatcher = net->transitions.at[id].dispatcher;
    tn_arcs inputs = tn_net_arcs(net, id, TN_INPUT);
    for (const tn_arc *arc = inputs.begin; dispatcher != TN_NONE && arc < inputs.end; arc++)
        if (arc->place == net->dispatchers.at[dispatcher].cores && arc->expr == TN_NONE)
            return arc->weight;
    return 0;
}

/* What is wrong with a transition, or NULL. */
static const char *fault_of(const tn_net *net, tn_transition_id id)
{
    const tn_transition *t = &net->transitions.at[id];
    if (!(t->rate >= 0 && isfinite(t->rate)))
        return t->immediate ? "its weight must be finite and not negative"
                            : "its rate must be finite and not negative";
    if (!t->immediate && !(t->mean > 0 && isfinite(t->mean)))
        return "its mean time must be finite and positive";
    if (t->servers == 0)
        return "it needs at least one server";
    if (!t->immediate && t->servers > 1 && net->laws.at[t->law].family != TN_EXPONENTIAL)
        return "only an exponential transition can have several servers";
    if (t->dispatcher != TN_NONE && !(t->immediate && cores_taken(net, id) > 0))
        return "a dispatched transition must be immediate and take one core, or several";
    if (tn_stands_in_line(net, t) && (t->behind == TN_NONE || t->joins != TN_NONE))
        return "a member of a line needs a place for who is behind it, and cannot join a line";
    if (t->joins != TN_NONE && !tn_stands_in_line(net, &net->transitions.at[t->joins]))
        return "it can only join a member of a line";
    tn_arcs inputs = tn_net_arcs(net, id, TN_INPUT);
    if (!t->immediate && t->servers == TN_INFINITE_SERVERS && inputs.begin == inputs.end)
        return "it has infinitely many servers and no input place, so its rate is infinite";
    for (const tn_arc *arc = inputs.begin; arc < tn_net_arcs(net, id, TN_INHIBITOR).end; arc++)
        if (arc->weight < 0)
            return "an arc has a negative multiplicity";
    return NULL;
}

static tn_status check(const tn_net *net, tn_error *err)
{
    for (tn_place_id id = 0; id < net->places.count; id++) {
        tn_place place = net->places.at[id];
        if (place.initial < 0 || (place.capacity != 0 && place.initial > place.capacity))
            return tn_fail(err, TN_EINPUT, "place '%s' cannot hold its %d initial tokens",
                           tn_place_name(net, id), place.initial);
    }
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        const char *fault = fault_of(net, id);
        if (fault)
            return tn_fail(err, TN_EINPUT, "transition '%s': %s", tn_transition_name(net, id),
                           fault);
    }
    return TN_OK;
}

tn_status tn_net_finish(tn_net *net, tn_error *err)
{
    if (net->loose_arcs.count >= TN_NONE)
        return tn_fail(err, TN_ELIMIT, "the net has more than %u arcs", TN_NONE - 1);
    size_t rows = net->transitions.count * TN_ARC_KINDS;
    net->first_arc = TN_ARRAY(&net->arena, uint32_t, rows + 2);
    net->arcs = TN_ARRAY(&net->arena, tn_arc, net->loose_arcs.count);
    net->is_counter = TN_ARRAY(&net->arena, bool, net->places.count);
    net->is_pool = TN_ARRAY(&net->arena, bool, net->places.count);
    if (net->failed || net->arena.failed)
        return tn_no_memory(err);
    group_arcs(net, rows);
    free(net->loose_arcs.at);
    memset(&net->loose_arcs, 0, sizeof net->loose_arcs);

    for (tn_place_id place = 0; place < net->places.count; place++)
        net->has_capacities |= net->places.at[place].capacity != 0;
    for (size_t i = 0; i < net->counters.count; i++)
        net->is_counter[net->counters.at[i]] = true;
    for (size_t i = 0; i < net->pools.count; i++)
        net->has_needs = net->is_pool[net->pools.at[i]] = true;
    for (tn_dispatcher_id id = 0; id < net->dispatchers.count; id++)
        net->has_lines |= net->dispatchers.at[id].head != TN_NONE;
    TN_TRY(join_parallel_arcs(net, rows, err));
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        net->has_needs |= cores_taken(net, id) > 1;
    return check(net, err);
}
