#include "analytic/markov/moves.h"

#include <stdlib.h>

#include "analytic/markov/structure.h"

tn_status tn_moves_init(tn_moves *moves, const tn_net *net, const tn_expr *goal, tn_error *err)
{
    *moves =
        (tn_moves){.goal = goal, .max_vanishing = SIZE_MAX, .solver = {.spare_bytes = SIZE_MAX}};
    tn_arena *arena = &moves->arena;
    size_t transitions = net->transitions.count;
    tn_markov_state_init(&moves->current, net, arena);
    /* A goal may hold between two firings, so with one, every order counts. */
    moves->group =
        goal ? TN_ARRAY(arena, uint32_t, transitions) : tn_interference_groups(net, arena);
    moves->enabled = TN_ARRAY(arena, tn_transition_id, transitions);
    moves->timed = TN_ARRAY(arena, tn_firing, transitions);
    moves->fixed_rate = TN_ARRAY(arena, double, transitions);
    moves->sharers = TN_ARRAY(arena, uint32_t, net->hosts.count + 1);
    moves->changes = TN_ARRAY(arena, tn_change, tn_largest_effect(net));

    moves->is_single_step = true;
    for (tn_transition_id id = 0; id < transitions; id++) {
        if (net->transitions.at[id].immediate || tn_phase_count(net, id) > 1)
            moves->is_single_step = false;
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
