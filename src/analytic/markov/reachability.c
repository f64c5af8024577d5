#include "analytic/markov/reachability.h"

#include <stdlib.h>

#include "analytic/markov/chain.h"
#include "analytic/markov/state.h"

typedef struct {
    tn_marking_search wanted;
    tn_markov_state state;
    tn_keys markings;
    tn_transition_id *enabled; /* [transitions] */
    tn_row row;
} search;

static size_t list_enabled(search *s)
{
    const tn_enabling *enabling = &s->state.enabling;
    if (tn_is_vanishing(enabling))
        return tn_enabled_immediates(enabling, s->enabled);
    size_t count = 0;
    for (tn_transition_id id = 0; id < enabling->net->transitions.count; id++)
        if (!enabling->net->transitions.at[id].immediate && enabling->flags[id] & TN_CONCESSION)
            s->enabled[count++] = id;
    return count;
}

static tn_transition_id find_racer(const search *s, size_t count)
{
    for (size_t i = 0; s->wanted.alone && count > 1 && i < count; i++)
        if (s->wanted.alone[s->enabled[i]])
            return s->enabled[i];
    return TN_NONE;
}

/* Fills the row with the markings to which the `count` enabled transitions lead. */
static tn_status expand(search *s, uint32_t from, size_t count, tn_error *err)
{
    s->row.count = 0;
    for (size_t i = 0; i < count; i++) {
        tn_markov_state_unpack(&s->state, tn_keys_at(&s->markings, from));
        TN_TRY(tn_markov_state_fire(&s->state, s->enabled[i], err));
        uint32_t to = tn_keys_add(&s->markings, tn_markov_state_key(&s->state));
        if (to == TN_NONE || (to != from && !tn_row_add(&s->row, to, 1)))
            return tn_no_memory(err);
    }
    return TN_OK;
}

static tn_status explore(search *s, const tn_markov_limits *limits, tn_reachability *found,
                         tn_error *err)
{
    const tn_enabling *enabling = &s->state.enabling;
    tn_place_id place = s->wanted.place;
    if (tn_keys_add(&s->markings, tn_markov_state_key(&s->state)) == TN_NONE)
        return tn_no_memory(err);
    for (uint32_t from = 0; from < s->markings.count; from++) {
        if (s->markings.count > limits->max_states || s->markings.count > TN_NONE / 2 ||
            tn_keys_bytes(&s->markings) > limits->max_bytes)
            return TN_OK;
        tn_markov_state_unpack(&s->state, tn_keys_at(&s->markings, from));
        if (place != TN_NONE && !tn_is_vanishing(enabling) &&
            enabling->marking[place] > found->most_tokens)
            found->most_tokens = enabling->marking[place];
        bool at_goal = false;
        if (s->wanted.goal)
            TN_TRY(tn_goal_holds(s->wanted.goal, enabling->marking, &at_goal, err));
        size_t count = at_goal ? 0 : list_enabled(s);
        if ((found->racer = find_racer(s, count)) != TN_NONE)
            return TN_OK;
        TN_TRY(expand(s, from, count, err));
        found->markings++;
        found->arcs += s->row.count;
    }
    found->is_complete = true;
    return TN_OK;
}

tn_status tn_explore_markings(const tn_net *net, tn_marking_search wanted,
                              const tn_markov_limits *limits, tn_reachability *found, tn_error *err)
{
    *found = (tn_reachability){.racer = TN_NONE};
    tn_arena arena = {0};
    search s = {wanted, .enabled = TN_ARRAY(&arena, tn_transition_id, net->transitions.count)};
    tn_markov_state_init(&s.state, net, &arena);
    tn_status status = arena.failed ? tn_no_memory(err) : explore(&s, limits, found, err);
    tn_keys_free(&s.markings);
    free(s.row.at);
    tn_arena_free(&arena);
    return status;
}
