/* Hosts and dispatchers that were written by hand must keep the promises of sim/clock.h.
 *
 * A host that is not shared, and has more transitions than cores, needs a proof that they never all
 * run at once: a place invariant. Each of them gets one input place to itself. Wherever a firing
 * would add to the sum of these places, one of its inputs joins the sum. In the end no firing adds
 * to it, and it must start with no more tokens than the host has cores. */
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
} invariant;

static invariant start_invariant(const tn_net *net, tn_arena *arena)
{
    invariant inv = {net, .consumers = TN_ARRAY(arena, uint32_t, net->places.count),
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
            inv.consumers[in.begin->place]++;
        for (tn_arcs out = tn_net_arcs(net, id, TN_OUTPUT); out.begin < out.end; out.begin++)
            gives[give_count++] = (tn_pair){out.begin->place, id};
    }
    inv.runners = tn_group(runs, run_count, net->hosts.count, arena);
    inv.producers = tn_group(gives, give_count, net->places.count, arena);
    return inv;
}

static bool is_counted(const invariant *inv, tn_place_id place)
{
    return inv->counted[place] == inv->host + 1;
}

/* Counts `preferred`, or else the input that is most nearly the transition's own, but never
 * `avoided`. False if it has none left. */
static bool count_an_input(invariant *inv, tn_transition_id id, tn_place_id preferred,
                           tn_place_id avoided)
{
    tn_place_id best = TN_NONE;
    for (tn_arcs in = tn_net_arcs(inv->net, id, TN_INPUT); in.begin < in.end; in.begin++) {
        tn_place_id place = in.begin->place;
        if (in.begin->expr != TN_NONE || in.begin->weight == 0 || is_counted(inv, place) ||
            place == avoided)
            continue;
        if (best == TN_NONE || place == preferred ||
            (best != preferred && inv->consumers[place] <= inv->consumers[best]))
            best = place;
    }
    if (best != TN_NONE)
        inv->counted[inv->sum[inv->size++] = best] = inv->host + 1;
    return best != TN_NONE;
}

static bool may_add(const invariant *inv, tn_transition_id id)
{
    int64_t gain = 0;
    for (tn_arcs in = tn_net_arcs(inv->net, id, TN_INPUT); in.begin < in.end; in.begin++)
        if (is_counted(inv, in.begin->place) && in.begin->expr == TN_NONE)
            gain -= in.begin->weight;
    for (tn_arcs out = tn_net_arcs(inv->net, id, TN_OUTPUT); out.begin < out.end; out.begin++) {
        if (is_counted(inv, out.begin->place) && out.begin->expr != TN_NONE)
            return true;
        if (is_counted(inv, out.begin->place))
            gain += out.begin->weight;
    }
    return gain > 0;
}

/* A dispatcher's cores bound what it starts. But a line that starts nothing on this host is one in
 * which a task waits while it keeps its core here. */
static bool balance(invariant *inv, tn_transition_id id, bool starts_a_runner)
{
    const tn_transition *t = &inv->net->transitions.at[id];
    tn_place_id cores =
        t->dispatcher == TN_NONE ? TN_NONE : inv->net->dispatchers.at[t->dispatcher].cores;
    bool is_elsewhere = tn_stands_in_line(inv->net, t) && !starts_a_runner;
    while (may_add(inv, id))
        if (!count_an_input(inv, id, cores, is_elsewhere ? cores : TN_NONE))
            return false;
    return true;
}

static bool is_bounded(invariant *inv)
{
    inv->size = 0;
    TN_EACH (runner, inv->runners, inv->host)
        if (!count_an_input(inv, *runner, TN_NONE, TN_NONE))
            return false;
    size_t runners = inv->size;
    int64_t spare = inv->net->hosts.at[inv->host].cores;
    for (size_t i = 0; i < inv->size; i++) {
        if ((spare -= inv->net->places.at[inv->sum[i]].initial) < 0)
            return false;
        TN_EACH (producer, inv->producers, inv->sum[i])
            if (!balance(inv, *producer, i < runners))
                return false;
    }
    return true;
}

static tn_host_id overloaded_host(invariant *inv)
{
    for (inv->host = 0; inv->host < inv->net->hosts.count; inv->host++) {
        const tn_host *host = &inv->net->hosts.at[inv->host];
        if (!host->shared && tn_group_size(inv->runners, inv->host) > host->cores &&
            !is_bounded(inv))
            return inv->host;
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
    invariant inv = start_invariant(net, &draft->arena);
    if (draft->arena.failed)
        return tn_no_memory(assembly->err);
    tn_host_id host = overloaded_host(&inv);
    if (host == TN_NONE)
        return TN_OK;
    tn_field id = draft->hosts.at[host].id;
    return tn_fail_at(assembly->err, id.where,
                      "host '%s' may run more transitions at once than its %u core%s: give it "
                      "more, share it, or let a dispatcher start them",
                      id.text, net->hosts.at[host].cores,
                      net->hosts.at[host].cores == 1 ? "" : "s");
}
