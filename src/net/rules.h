/* The firing rules. Nothing else in the library decides what a net may do.
 *
 * A transition has *concession* when its input, inhibitor and capacity conditions hold, its guard
 * is true, and its rate or weight is not 0. A timed transition with concession is *enabled*. An
 * immediate one is enabled if also its dispatcher's Z holds, and no other such transition has a
 * higher priority; their weights choose among these. A marking that enables an immediate
 * transition is *vanishing*: no time passes in it. A firing is atomic.
 *
 * This header looks at one transition. enabling.h follows a whole marking, with Z and priorities.
 *
 * An expression with no valid value (a negative rate, half a token, 0/0) does not deny concession.
 * It is an error when the transition's speed is asked for, or when it fires. */
#ifndef TN_NET_RULES_H
#define TN_NET_RULES_H

#include "net/net.h"

/* More immediate firings than this in one instant, beyond one for each transition of the net, are
 * taken for a loop with no way out. */
enum { TN_MAX_IMMEDIATE_FIRINGS = 10000000 };

/* Concession, with the input arc from `ignored` left out. Pass TN_NONE for all arcs. */
bool tn_has_concession(const tn_net *net, tn_transition_id id, const tn_tokens *marking,
                       tn_place_id ignored);

/* For a transition with concession: its weight if it is immediate, else rate x min(enabling
 * degree, servers), before any sharing. An exponential transition fires at this speed
 * divided by its mean. */
tn_status tn_speed(const tn_net *net, tn_transition_id id, const tn_tokens *marking, double *speed,
                   tn_error *err);

/* Whether tn_speed can differ between markings. */
static inline bool tn_speed_varies(const tn_transition *transition)
{
    return transition->rate_expr != TN_NONE || transition->servers > 1;
}

/* What a timed transition shares with others: its host's id, hosts.count for the bus, or TN_NONE.
 */
static inline uint32_t tn_share_of(const tn_net *net, const tn_transition *transition)
{
    if (transition->on_bus)
        return (uint32_t)net->hosts.count;
    bool runs_on_host = transition->host != TN_NONE && transition->destination == TN_NONE;
    return runs_on_host && net->hosts.at[transition->host].shared ? transition->host : TN_NONE;
}

static inline uint32_t tn_share_cores(const tn_net *net, uint32_t share)
{
    return share < net->hosts.count ? net->hosts.at[share].cores : 1;
}

/* Where net.may_overload_hosts, these count the activities on each host that is not shared, in
 * `running`, which has a slot for each host. The first fails if there is no core for one more. */
tn_status tn_occupy_host(const tn_net *net, tn_transition_id id, uint32_t *running, tn_error *err);
void tn_vacate_host(const tn_net *net, tn_transition_id id, uint32_t *running);

/* How many times as long each of so many activities takes while they share so many cores. */
static inline double tn_sharing_factor(uint32_t cores, size_t sharers)
{
    return sharers > cores ? (double)sharers / cores : 1;
}

typedef struct {
    tn_place_id place;
    tn_tokens change; /* never 0 */
} tn_change;

/* What firing a transition with concession does to the marking, with each place at most once.
 * `changes` needs tn_largest_effect slots. Fails on an invalid expression and
 * on more than TN_MAX_TOKENS in a place. */
tn_status tn_effect(const tn_net *net, tn_transition_id id, const tn_tokens *marking,
                    tn_change *changes, size_t *count, tn_error *err);

tn_status tn_too_many_tokens(const tn_net *net, tn_place_id place, tn_error *err);

/* The number of slots that tn_effect can need in this net. */
size_t tn_largest_effect(const tn_net *net);

#endif
