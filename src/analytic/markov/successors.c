#include "analytic/markov/successors.h"

#include "analytic/markov/vanishing.h"

static void start_from(tn_moves *moves, tn_key state)
{
    moves->firings.count = 0;
    moves->cause = 0;
    tn_markov_state_unpack(&moves->current, state);
}

tn_status tn_moves_at_start(tn_moves *moves, tn_error *err)
{
    start_from(moves, (tn_key){NULL, 0});
    return tn_moves_settle(moves, 1, err);
}

static void share_out(tn_moves *moves, size_t count)
{
    const tn_net *net = moves->current.net;
    enum { COUNT, DIVIDE, CLEAR };
    for (int pass = COUNT; pass <= CLEAR; pass++) {
        bool any = false;
        for (tn_firing *timed = moves->timed; timed < moves->timed + count; timed++) {
            uint32_t share = tn_share_of(net, &net->transitions.at[timed->transition]);
            if (share == TN_NONE)
                continue;
            any = true;
            if (pass == DIVIDE)
                timed->rate /= tn_sharing_factor(tn_share_cores(net, share), moves->sharers[share]);
            else
                moves->sharers[share] = pass == COUNT ? moves->sharers[share] + 1 : 0;
        }
        if (!any)
            return;
    }
}

static tn_status check_hosts(tn_moves *moves, size_t count, tn_error *err)
{
    const tn_net *net = moves->current.net;
    for (size_t i = 0; i < count; i++)
        TN_TRY(tn_occupy_host(net, moves->timed[i].transition, moves->sharers, err));
    for (size_t i = 0; i < count; i++)
        tn_vacate_host(net, moves->timed[i].transition, moves->sharers);
    return TN_OK;
}

static tn_status find_rate(tn_moves *moves, tn_transition_id id, double *rate, tn_error *err)
{
    const tn_net *net = moves->current.net;
    double speed;
    TN_TRY(tn_speed(net, id, moves->current.enabling.marking, &speed, err));
    *rate = tn_phase_count(net, id) * speed / net->transitions.at[id].mean;
    if (!(*rate > 1e-150 && *rate < 1e150))
        return tn_fail(err, TN_ELIMIT,
                       "transition '%s': its rate of %g is not between 1e-150 and 1e150",
                       tn_transition_name(net, id), *rate);
    if (!tn_speed_varies(&net->transitions.at[id]))
        moves->fixed_rate[id] = *rate;
    return TN_OK;
}

/* Fills moves->timed with the rate at which each enabled transition ends a phase. */
static tn_status list_timed(tn_moves *moves, size_t *count, tn_error *err)
{
    const tn_markov_state *current = &moves->current;
    *count = 0;
    bool at_goal;
    TN_TRY(tn_moves_at_goal(moves, &at_goal, err));
    if (at_goal)
        return TN_OK;

    for (tn_transition_id id = tn_bitset_next(&current->timed, 0); id != TN_NONE;
         id = tn_bitset_next(&current->timed, id + 1)) {
        double rate = moves->fixed_rate[id];
        if (rate == 0)
            TN_TRY(find_rate(moves, id, &rate, err));
        moves->timed[(*count)++] = (tn_firing){id, rate};
    }
    if (moves->has_shares)
        share_out(moves, *count);
    return current->net->may_overload_hosts ? check_hosts(moves, *count, err) : TN_OK;
}

/* The changes of a transition that always makes the same. NULL if tn_effect must be asked, as it
 * must for the error of an overflow. */
static const tn_change *fixed_effect(const tn_enabling *e, tn_transition_id id, size_t *count)
{
    if (!(e->index.traits[id] & TN_HAS_EFFECT))
        return NULL;
    const tn_change *changes = e->index.effects + e->index.first_effect[id];
    *count = e->index.first_effect[id + 1] - e->index.first_effect[id];
    for (size_t i = 0; i < *count; i++)
        if (changes[i].change > TN_MAX_TOKENS - e->marking[changes[i].place])
            return NULL;
    return changes;
}

static tn_status look_ahead(tn_moves *moves, tn_firing timed, tn_error *err)
{
    tn_markov_state *current = &moves->current;
    size_t count;
    const tn_change *changes = fixed_effect(&current->enabling, timed.transition, &count);
    if (!changes) {
        TN_TRY(tn_effect(current->net, timed.transition, current->enabling.marking, moves->changes,
                         &count, err));
        changes = moves->changes;
    }
    return tn_moves_add(moves, tn_markov_state_key_after(current, changes, count), timed.rate, err);
}

static tn_status end_phase(tn_moves *moves, tn_key state, tn_firing timed, tn_error *err)
{
    tn_markov_state *current = &moves->current;
    tn_markov_state_unpack(current, state);
    if (!tn_markov_state_in_last_phase(current, timed.transition)) {
        tn_markov_state_advance_phase(current, timed.transition);
        return tn_moves_add(moves, tn_markov_state_key(current), timed.rate, err);
    }
    TN_TRY(tn_moves_add_firing(moves, timed.transition, timed.rate, err));
    TN_TRY(tn_markov_state_fire(current, timed.transition, err));
    return tn_moves_settle(moves, timed.rate, err);
}

static tn_status expand(tn_moves *moves, tn_key state, bool wants_moves, tn_error *err)
{
    start_from(moves, state);
    size_t count;
    TN_TRY(list_timed(moves, &count, err));
    for (const tn_firing *timed = moves->timed; timed < moves->timed + count; timed++) {
        moves->cause = timed->transition;
        if (!moves->is_single_step) {
            TN_TRY(end_phase(moves, state, *timed, err));
            continue;
        }
        TN_TRY(tn_moves_add_firing(moves, timed->transition, timed->rate, err));
        if (wants_moves)
            TN_TRY(look_ahead(moves, *timed, err));
    }
    return TN_OK;
}

tn_status tn_moves_from(tn_moves *moves, tn_key state, tn_error *err)
{
    return expand(moves, state, true, err);
}

tn_status tn_firings_from(tn_moves *moves, tn_key state, tn_error *err)
{
    tn_move_list_clear(&moves->found);
    return expand(moves, state, false, err);
}
