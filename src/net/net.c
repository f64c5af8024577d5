#include "net/net.h"

#include <stdlib.h>

/* Builders add the same few laws over and over. */
enum { RECENT_LAWS = 4 };

tn_transition tn_timed_transition(double mean, double rate)
{
    return (tn_transition){.mean = mean,
                           .rate = rate,
                           .rate_expr = TN_NONE,
                           .guard = TN_NONE,
                           .slowdown = TN_NONE,
                           .servers = 1,
                           .activity = TN_NONE,
                           .dispatcher = TN_NONE,
                           .behind = TN_NONE,
                           .joins = TN_NONE,
                           .host = TN_NONE,
                           .destination = TN_NONE};
}

tn_transition tn_immediate_transition(int32_t priority, double weight)
{
    tn_transition transition = tn_timed_transition(0, weight);
    transition.immediate = true;
    transition.priority = priority;
    return transition;
}

tn_net *tn_net_create(void)
{
    tn_net *net = calloc(1, sizeof *net);
    if (net && !TN_PUSH(net->laws, TN_EXPONENTIAL_LAW)) {
        tn_net_destroy(net);
        return NULL;
    }
    return net;
}

void tn_net_destroy(tn_net *net)
{
    if (!net)
        return;
    free(net->places.at);
    free(net->transitions.at);
    free(net->dispatchers.at);
    free(net->hosts.at);
    free(net->laws.at);
    free(net->exprs.at);
    free(net->slowdowns.at);
    free(net->counters.at);
    free(net->pools.at);
    free(net->loose_arcs.at);
    tn_names_free(&net->place_names);
    tn_names_free(&net->transition_names);
    tn_arena_free(&net->arena);
    free(net);
}

#define APPEND(net, vector, item) \
    ((net)->failed |= !TN_PUSH((net)->vector, item), (uint32_t)(net)->vector.count - 1)

tn_place_id tn_net_add_place(tn_net *net, const char *name, tn_place place)
{
    net->failed |= name && tn_names_add(&net->place_names, name) == TN_NONE;
    return APPEND(net, places, place);
}

tn_transition_id tn_net_add_transition(tn_net *net, const char *name, tn_transition transition)
{
    if (transition.activity == TN_NONE)
        transition.activity = (uint32_t)net->transitions.count;
    net->failed |= name && tn_names_add(&net->transition_names, name) == TN_NONE;
    return APPEND(net, transitions, transition);
}

tn_dispatcher_id tn_net_add_dispatcher(tn_net *net, tn_place_id cores)
{
    return tn_net_add_line(net, (tn_dispatcher){cores, TN_NONE, TN_NONE, false});
}

tn_dispatcher_id tn_net_add_line(tn_net *net, tn_dispatcher line)
{
    return APPEND(net, dispatchers, line);
}

tn_host_id tn_net_add_host(tn_net *net, tn_host host)
{
    return APPEND(net, hosts, host);
}

uint32_t tn_net_add_law(tn_net *net, const tn_law *law)
{
    if (law->family == TN_EXPONENTIAL)
        return 0;
    uint32_t count = (uint32_t)net->laws.count;
    for (uint32_t back = 1; back <= RECENT_LAWS && back <= count; back++)
        if (tn_law_equal(&net->laws.at[count - back], law))
            return count - back;
    return APPEND(net, laws, *law);
}

tn_expr_id tn_net_add_expr(tn_net *net, const tn_expr *expr)
{
    return APPEND(net, exprs, *expr);
}

void tn_net_add_arc(tn_net *net, tn_transition_id transition, tn_arc_kind kind, tn_arc arc)
{
    net->failed |= !TN_PUSH(net->loose_arcs, (tn_loose_arc){transition, kind, arc});
}

const char *tn_place_name(const tn_net *net, tn_place_id place)
{
    return place < net->place_names.list.count ? tn_name(&net->place_names, place) : "unnamed";
}

const char *tn_transition_name(const tn_net *net, tn_transition_id transition)
{
    const tn_names *names = &net->transition_names;
    return transition < names->list.count ? tn_name(names, transition) : "unnamed";
}
