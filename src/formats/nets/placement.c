/* Hosts and dispatchers that were written by hand must keep the promises of sim/clock.h.
 *
 * A host that is not shared, and has more transitions than cores, needs a proof that they never all
 * run at once. Each of them gets one input place to itself. Wherever a firing would add to the sum
 * of these places, one of its inputs joins the sum. In the end no firing adds to it, and it must
 * start with no more tokens than the host has cores. */
#include "formats/nets/assembly.h"

typedef struct {
    const tn_net *net;
    tn_groups runners;   /* the transitions of each host */
    tn_groups producers; /* of each place */
    uint32_t *consumers; /* [places]; how many there are */
    uint32_t *counted;   /* [places]; 1 + the last host in whose sum it stood */
    tn_place_id *sum;    /* [places]; those of the host in hand */
    size_t size;
    tn_host_id host;
} ledger;

static ledger open_ledger(const tn_net *net, tn_arena *arena)
{
    ledger l = {net, .consumers = TN_ARRAY(arena, uint32_t, net->places.count),
                .counted = TN_ARRAY(arena, uint32_t, net->places.count),
                .sum = TN_ARRAY(arena, tn_place_id, net->places.count)};
    tn_pair *runs = TN_ARRAY(arena, tn_pair, net->transitions.count);
    tn_pair *gives =
        TN_ARRAY(arena, tn_pair, net->first_arc[net->transitions.count * TN_ARC_KINDS]);
    size_t run_count = 0;
    size_t give_count = 0;
    for (tn_transition_id id = 0; !arena->failed && id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        if (t->host != TN_NONE && t->destination == TN_NONE && !t->on_bus)
            runs[run_count++] = (tn_pair){t->host, id};
        for (tn_arcs in = tn_net_arcs(net, id, TN_INPUT); in.begin < in.end; in.begin++)
            l.consumers[in.begin->place]++;
        for (tn_arcs out = tn_net_arcs(net, id, TN_OUTPUT); out.begin < out.end; out.begin++)
            gives[give_count++] = (tn_pair){out.begin->place, id};
    }
    l.runners = tn_group(runs, run_count, net->hosts.count, arena);
    l.producers = tn_group(gives, give_count, net->places.count, arena);
    return l;
}

static bool is_counted(const ledger *l, tn_place_id place)
{
    return l->counted[place] == l->host + 1;
}

/* Counts `preferred`, or else the input that is most nearly the transition's own, but never
 * `avoided`. False if it has none left. */
static bool count_an_input(ledger *l, tn_transition_id id, tn_place_id preferred,
                           tn_place_id avoided)
{
    tn_place_id best = TN_NONE;
    for (tn_arcs in = tn_net_arcs(l->net, id, TN_INPUT); in.begin < in.end; in.begin++) {
        tn_place_id place = in.begin->place;
        if (in.begin->expr != TN_NONE || in.begin->weight == 0 || is_counted(l, place) ||
            place == avoided)
            continue;
        if (best == TN_NONE || place == preferred ||
            (best != preferred && l->consumers[place] <= l->consumers[best]))
            best = place;
    }
    if (best != TN_NONE)
        l->counted[l->sum[l->size++] = best] = l->host + 1;
    return best != TN_NONE;
}

static bool may_add(const ledger *l, tn_transition_id id)
{
    int64_t gain = 0;
    for (tn_arcs in = tn_net_arcs(l->net, id, TN_INPUT); in.begin < in.end; in.begin++)
        if (is_counted(l, in.begin->place) && in.begin->expr == TN_NONE)
            gain -= in.begin->weight;
    for (tn_arcs out = tn_net_arcs(l->net, id, TN_OUTPUT); out.begin < out.end; out.begin++) {
        if (is_counted(l, out.begin->place) && out.begin->expr != TN_NONE)
            return true;
        if (is_counted(l, out.begin->place))
            gain += out.begin->weight;
    }
    return gain > 0;
}

/* A dispatcher's cores bound what it starts. But a line that starts nothing on this host is one in
 * which a task waits while it keeps its core here. */
static bool balance(ledger *l, tn_transition_id id, bool starts_a_runner)
{
    const tn_transition *t = &l->net->transitions.at[id];
    tn_place_id cores =
        t->dispatcher == TN_NONE ? TN_NONE : l->net->dispatchers.at[t->dispatcher].cores;
    bool is_elsewhere = tn_stands_in_line(l->net, t) && !starts_a_runner;
    while (may_add(l, id))
        if (!count_an_input(l, id, cores, is_elsewhere ? cores : TN_NONE))
            return false;
    return true;
}

static bool is_bounded(ledger *l)
{
    l->size = 0;
    TN_EACH (runner, l->runners, l->host)
        if (!count_an_input(l, *runner, TN_NONE, TN_NONE))
            return false;
    size_t runners = l->size;
    int64_t spare = l->net->hosts.at[l->host].cores;
    for (size_t i = 0; i < l->size; i++) {
        if ((spare -= l->net->places.at[l->sum[i]].initial) < 0)
            return false;
        TN_EACH (producer, l->producers, l->sum[i])
            if (!balance(l, *producer, i < runners))
                return false;
    }
    return true;
}

static tn_host_id overloaded_host(ledger *l)
{
    for (l->host = 0; l->host < l->net->hosts.count; l->host++) {
        const tn_host *host = &l->net->hosts.at[l->host];
        if (!host->shared && tn_group_size(l->runners, l->host) > host->cores && !is_bounded(l))
            return l->host;
    }
    return TN_NONE;
}

tn_status tn_check_placement(tn_assembly *assembly)
{
    tn_draft *draft = assembly->draft;
    const tn_net *net = assembly->net;
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        bool has_ends =
            t->host != TN_NONE && t->destination != TN_NONE && t->host != t->destination;
        if (!has_ends && (t->destination != TN_NONE || (t->on_bus && t->host != TN_NONE)))
            return tn_fail_at(assembly->err, draft->transitions.at[id].host.where,
                              "transition '%s': a transfer needs a host and another as its "
                              "destination",
                              tn_transition_name(net, id));
    }
    ledger l = open_ledger(net, &draft->arena);
    if (draft->arena.failed)
        return tn_no_memory(assembly->err);
    tn_host_id host = overloaded_host(&l);
    if (host == TN_NONE)
        return TN_OK;
    tn_field id = draft->hosts.at[host].id;
    return tn_fail_at(assembly->err, id.where,
                      "host '%s' may run more transitions at once than its %u core%s: give it "
                      "more, share it, or let a dispatcher start them",
                      id.text, net->hosts.at[host].cores,
                      net->hosts.at[host].cores == 1 ? "" : "s");
}
