#include "analytic/markov/moves.h"

#include <math.h>
#include <stdlib.h>

#include "analytic/markov/structure.h"
#include "net/question.h"

tn_status tn_moves_init(tn_moves *moves, const tn_net *net, const tn_expr *goal, tn_error *err)
{
    *moves =
        (tn_moves){.goal = goal, .max_vanishing = SIZE_MAX, .solver = {.spare_bytes = SIZE_MAX}};
    tn_arena *arena = &moves->arena;
    size_t transitions = net->transitions.count;
    tn_cursor_init(&moves->cursor, net, arena);
    /* A goal may hold between two firings, so with one, every order counts. */
    moves->group =
        goal ? TN_ARRAY(arena, uint32_t, transitions) : tn_interference_groups(net, arena);
    moves->enabled = TN_ARRAY(arena, tn_transition_id, transitions);
    moves->timed = TN_ARRAY(arena, tn_firing, transitions);
    moves->fixed_rate = TN_ARRAY(arena, double, transitions);
    moves->sharers = TN_ARRAY(arena, uint32_t, net->hosts.count + 1);
    moves->changes = TN_ARRAY(arena, tn_change, tn_largest_effect(net));

    moves->firing_is_all = true;
    for (tn_transition_id id = 0; id < transitions; id++) {
        if (net->transitions.at[id].immediate || tn_phase_count(net, id) > 1)
            moves->firing_is_all = false;
        moves->has_shares |= tn_share_of(net, &net->transitions.at[id]) != TN_NONE;
    }
    return arena->failed ? tn_no_memory(err) : TN_OK;
}

void tn_move_list_free(tn_move_list *list)
{
    free(list->moves.at);
    free(list->words.at);
    *list = (tn_move_list){0};
}

void tn_moves_free(tn_moves *moves)
{
    tn_move_list_free(&moves->found);
    free(moves->firings.at);

    free(moves->choices.at);
    free(moves->row.at);
    tn_keys_free(&moves->markings);
    tn_chain_free(&moves->instant);
    tn_arena_free(&moves->arena);
}

tn_status tn_moves_add(tn_moves *moves, tn_key key, double rate, tn_error *err)
{
    tn_move_list *list = &moves->found;
    if (!TN_RESERVE(list->words, key.length) ||
        !TN_PUSH(list->moves,
                 (tn_move){list->words.count, rate, (uint32_t)key.length, moves->cause}))
        return tn_no_memory(err);
    for (size_t i = 0; i < key.length; i++)
        list->words.at[list->words.count++] = key.word[i];
    return TN_OK;
}

tn_status tn_moves_add_firing(tn_moves *moves, tn_transition_id id, double rate, tn_error *err)
{
    return TN_PUSH(moves->firings, (tn_firing){id, rate}) ? TN_OK : tn_no_memory(err);
}

tn_status tn_moves_at_goal(const tn_moves *moves, bool *holds, tn_error *err)
{
    *holds = false;
    return moves->goal ? tn_goal_holds(moves->goal, moves->cursor.enabling.marking, holds, err)
                       : TN_OK;
}

static void start_from(tn_moves *moves, tn_key state)
{
    moves->firings.count = 0;
    moves->cause = 0;
    tn_cursor_go_to(&moves->cursor, state);
}

tn_status tn_moves_at_start(tn_moves *moves, tn_error *err)
{
    start_from(moves, (tn_key){NULL, 0});
    return tn_moves_settle(moves, 1, err);
}

static void share_out(tn_moves *moves, size_t count)
{
    const tn_net *net = moves->cursor.net;
    enum { COUNT, DIVIDE, CLEAR };
    for (int pass = COUNT; pass <= CLEAR; pass++) {
        bool any = false;
        for (tn_firing *timed = moves->timed; timed < moves->timed + count; timed++) {
            uint32_t share = tn_share_of(net, &net->transitions.at[timed->transition]);
            if (share == TN_NONE)
                continue;
            any = true;
            if (pass == DIVIDE)
                timed->rate /= tn_slowdown(net, share, moves->sharers[share]);
            else
                moves->sharers[share] = pass == COUNT ? moves->sharers[share] + 1 : 0;
        }
        if (!any)
            return;
    }
}

static tn_status find_rate(tn_moves *moves, tn_transition_id id, double *rate, tn_error *err)
{
    const tn_net *net = moves->cursor.net;
    double speed;
    TN_TRY(tn_speed(net, id, moves->cursor.enabling.marking, &speed, err));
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
    const tn_cursor *cursor = &moves->cursor;
    *count = 0;
    bool at_goal;
    TN_TRY(tn_moves_at_goal(moves, &at_goal, err));
    if (at_goal)
        return TN_OK;

    for (tn_transition_id id = tn_bitset_next(&cursor->timed, 0); id != TN_NONE;
         id = tn_bitset_next(&cursor->timed, id + 1)) {
        double rate = moves->fixed_rate[id];
        if (rate == 0)
            TN_TRY(find_rate(moves, id, &rate, err));
        moves->timed[(*count)++] = (tn_firing){id, rate};
    }
    if (moves->has_shares)
        share_out(moves, *count);
    return TN_OK;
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
    tn_cursor *cursor = &moves->cursor;
    size_t count;
    const tn_change *changes = fixed_effect(&cursor->enabling, timed.transition, &count);
    if (!changes) {
        TN_TRY(tn_effect(cursor->net, timed.transition, cursor->enabling.marking, moves->changes,
                         &count, err));
        changes = moves->changes;
    }
    return tn_moves_add(moves, tn_cursor_key_after(cursor, changes, count), timed.rate, err);
}

static tn_status end_phase(tn_moves *moves, tn_key state, tn_firing timed, tn_error *err)
{
    tn_cursor *cursor = &moves->cursor;
    tn_cursor_go_to(cursor, state);
    if (!tn_cursor_in_last_phase(cursor, timed.transition)) {
        tn_cursor_advance_phase(cursor, timed.transition);
        return tn_moves_add(moves, tn_cursor_key(cursor), timed.rate, err);
    }
    TN_TRY(tn_moves_add_firing(moves, timed.transition, timed.rate, err));
    TN_TRY(tn_cursor_fire(cursor, timed.transition, err));
    return tn_moves_settle(moves, timed.rate, err);
}

static tn_status expand(tn_moves *moves, tn_key state, bool wants_moves, tn_error *err)
{
    start_from(moves, state);
    size_t count;
    TN_TRY(list_timed(moves, &count, err));
    for (const tn_firing *timed = moves->timed; timed < moves->timed + count; timed++) {
        moves->cause = timed->transition;
        if (!moves->firing_is_all) {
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
