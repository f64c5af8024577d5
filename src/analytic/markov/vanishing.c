/* The vanishing markings of one instant form a small chain of their own, with weights for rates,
 * and the tangible markings absorb it. */
#include "analytic/markov/vanishing.h"

#include <math.h>
#include <stdio.h>

/* Fills moves->enabled with the transitions among which the next choice falls. */
static tn_status list_choices(tn_moves *moves, size_t *count, tn_error *err)
{
    *count = 0;
    if (!tn_is_vanishing(&moves->current.enabling))
        return TN_OK;
    bool at_goal;
    TN_TRY(tn_moves_at_goal(moves, &at_goal, err));
    size_t enabled = at_goal ? 0 : tn_enabled_immediates(&moves->current.enabling, moves->enabled);
    for (size_t i = 0; i < enabled; i++)
        if (moves->group[moves->enabled[i]] == moves->group[moves->enabled[0]])
            moves->enabled[(*count)++] = moves->enabled[i];
    return TN_OK;
}

static tn_status fire(tn_moves *moves, tn_transition_id id, double *weight, tn_error *err)
{
    tn_markov_state *current = &moves->current;
    TN_TRY(tn_speed(current->net, id, current->enabling.marking, weight, err));
    return tn_markov_state_fire(current, id, err);
}

static tn_status expand(tn_moves *moves, uint32_t from, tn_error *err)
{
    tn_markov_state *current = &moves->current;
    tn_markov_state_unpack(current, tn_keys_at(&moves->markings, from));
    size_t count;
    TN_TRY(list_choices(moves, &count, err));
    moves->row.count = 0;
    for (size_t i = 0; i < count; i++) {
        tn_firing firing = {moves->enabled[i], 0};
        tn_markov_state_unpack(current, tn_keys_at(&moves->markings, from));
        TN_TRY(fire(moves, firing.transition, &firing.rate, err));
        uint32_t to = tn_keys_add(&moves->markings, tn_markov_state_key(current));
        if (to == TN_NONE || !TN_PUSH(moves->choices, (tn_choice){from, firing}) ||
            (to != from && !tn_row_add(&moves->row, to, firing.rate)))
            return tn_no_memory(err);
    }
    return tn_chain_add_state(&moves->instant, &moves->row) ? TN_OK : tn_no_memory(err);
}

static tn_status explore(tn_moves *moves, tn_error *err)
{
    tn_keys_clear(&moves->markings);
    tn_chain_clear(&moves->instant);
    moves->choices.count = 0;
    if (tn_keys_add(&moves->markings, tn_markov_state_key(&moves->current)) == TN_NONE)
        return tn_no_memory(err);
    for (uint32_t from = 0; from < moves->markings.count; from++) {
        TN_TRY(expand(moves, from, err));
        size_t bytes = tn_keys_bytes(&moves->markings) + tn_chain_bytes(&moves->instant) +
                       moves->choices.count * sizeof(tn_choice);
        if (moves->choices.count > 0 &&
            (moves->markings.count > moves->max_vanishing || bytes > moves->solver.spare_bytes))
            return tn_fail(
                err, TN_ELIMIT,
                "immediate transitions such as '%s' lead through %u markings in one "
                "instant, which is the limit; if they ever stop, try `tasknet simulate`",
                tn_transition_name(moves->current.net,
                                   moves->choices.at[moves->choices.count - 1].firing.transition),
                moves->markings.count);
    }
    return TN_OK;
}

static tn_status report_trap(tn_moves *moves, const tn_classes *classes, uint32_t trap,
                             tn_error *err)
{
    enum { MOST_NAMES = 6, NAME_ROOM = 128 };
    tn_transition_id named[MOST_NAMES];
    char names[MOST_NAMES * NAME_ROOM] = "";
    size_t count = 0;
    for (size_t i = 0; i < moves->choices.count && count < MOST_NAMES; i++) {
        tn_choice choice = moves->choices.at[i];
        bool fresh = classes->of[choice.from] == trap;
        for (size_t k = 0; k < count; k++)
            fresh &= named[k] != choice.firing.transition;
        if (!fresh)
            continue;
        snprintf(names + strlen(names), NAME_ROOM, "%s'%.120s'", count > 0 ? ", " : "",
                 tn_transition_name(moves->current.net, choice.firing.transition));
        named[count++] = choice.firing.transition;
    }
    moves->is_trapped = true;
    return tn_fail(err, TN_EINPUT,
                   "a timeless trap: immediate transitions (%s) fire for ever, and no time passes",
                   names);
}

static tn_status absorb(tn_moves *moves, const tn_classes *classes, double *mass, double rate,
                        tn_error *err)
{
    const tn_choice *end = moves->choices.at + moves->choices.count;
    for (const tn_choice *choice = moves->choices.at; choice < end; choice++)
        if (!tn_is_transient(classes, choice->from))
            return report_trap(moves, classes, classes->of[choice->from], err);

    mass[0] = rate;
    moves->solver.accuracy = 0;
    TN_TRY(tn_occupancy(&moves->instant, classes, &moves->solver, mass, err));
    moves->accuracy = fmax(moves->accuracy, moves->solver.accuracy);
    for (const tn_choice *choice = moves->choices.at; choice < end; choice++)
        TN_TRY(tn_moves_add_firing(moves, choice->firing.transition,
                                   mass[choice->from] * choice->firing.rate, err));
    for (uint32_t marking = 0; marking < moves->markings.count; marking++)
        if (!tn_is_transient(classes, marking))
            TN_TRY(tn_moves_add(moves, tn_keys_at(&moves->markings, marking), mass[marking], err));
    return TN_OK;
}

static tn_status settle_with_choices(tn_moves *moves, double rate, tn_error *err)
{
    TN_TRY(explore(moves, err));
    tn_arena arena = {0};
    tn_classes classes = tn_chain_classes(&moves->instant, &arena);
    double *mass = TN_ARRAY(&arena, double, moves->instant.states);
    tn_status status = arena.failed ? tn_no_memory(err) : absorb(moves, &classes, mass, rate, err);
    tn_arena_free(&arena);
    return status;
}

tn_status tn_moves_settle(tn_moves *moves, double rate, tn_error *err)
{
    /* Most instants hold no choice, and need no record unless they are long enough to be a loop. */
    for (size_t left = moves->current.net->transitions.count + 1000; left > 0; left--) {
        size_t count;
        TN_TRY(list_choices(moves, &count, err));
        if (count == 0)
            return tn_moves_add(moves, tn_markov_state_key(&moves->current), rate, err);
        if (count > 1)
            break;
        double weight;
        TN_TRY(fire(moves, moves->enabled[0], &weight, err));
        TN_TRY(tn_moves_add_firing(moves, moves->enabled[0], rate, err));
    }
    return settle_with_choices(moves, rate, err);
}
