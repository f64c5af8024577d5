#include "analytic/markov/space.h"

#include <stdlib.h>

#include "analytic/markov/structure.h"

enum { STATES_BETWEEN_REPORTS = 1 << 16 };

/* The limit on the markings of one instant is that on states, but within these bounds. */
enum { FEW_VANISHING = 1 << 16, MANY_VANISHING = 1 << 21 };

typedef struct {
    tn_space *space;
    const tn_markov_limits *limits;
    bool keep_arcs;
    const bool *one_shot; /* [transitions], or NULL if a goal may cut the chain short */
    size_t vanishing;     /* among the states */
    tn_row row;
    /* [transitions + 1]; the state after the one to which each last led. Breadth first, that is
     * mostly where it leads next, and a right guess saves a wait for the index. */
    uint32_t *guess;
} explorer;

size_t tn_space_bytes(const tn_space *space)
{
    return tn_keys_bytes(&space->states) + tn_chain_bytes(&space->chain);
}

tn_status tn_too_many_states(const tn_markov_limits *limits, tn_error *err)
{
    return tn_fail(err, TN_ELIMIT,
                   "the Markov chain has more than %zu states; raise --max-states, or try "
                   "`tasknet simulate`",
                   limits->max_states);
}

static tn_status check_limits(const explorer *e, tn_error *err)
{
    tn_space *space = e->space;
    size_t bytes = tn_space_bytes(space);
    if (space->states.count - e->vanishing > e->limits->max_states)
        return tn_too_many_states(e->limits, err);
    if (bytes > e->limits->max_bytes || space->chain.arcs.count > TN_NONE / 2 ||
        space->states.count > TN_NONE / 2)
        return tn_fail(err, TN_ELIMIT,
                       "the Markov chain outgrows the memory limit of %zu MiB at %u states; try "
                       "`tasknet simulate`",
                       e->limits->max_bytes >> 20, space->states.count);
    space->moves.solver.spare_bytes = e->limits->max_bytes - bytes;
    return TN_OK;
}

/* Refuses a wide task graph at once. */
static tn_status check_width(const explorer *e, tn_error *err)
{
    const tn_moves *moves = &e->space->moves;
    size_t width = 0;
    for (size_t i = 0; e->one_shot && i < moves->firings.count; i++)
        width += e->one_shot[moves->firings.at[i].transition];
    if (width >= 64 || UINT64_C(1) << width > e->limits->max_states)
        return tn_too_many_states(e->limits, err);
    return TN_OK;
}

/* Numbers the ends of the moves, and joins those that end in one state. */
static tn_status collect(explorer *e, uint32_t from, tn_row *row, tn_error *err)
{
    const tn_moves *moves = &e->space->moves;
    tn_keys *states = &e->space->states;
    for (size_t i = 0; i < moves->list.count; i++)
        if (!tn_keys_match(states, e->guess[moves->list.at[i].cause], tn_move_key(moves, i)))
            tn_keys_expect(states, tn_move_key(moves, i));
    row->count = 0;
    for (size_t i = 0; i < moves->list.count; i++) {
        const tn_move *move = &moves->list.at[i];
        uint32_t fresh = states->count;
        tn_jump link = {e->guess[move->cause], move->rate};
        if (!tn_keys_match(states, link.state, tn_move_key(moves, i)))
            link.state = tn_keys_add(states, tn_move_key(moves, i));
        if (link.state == TN_NONE)
            return tn_no_memory(err);
        e->guess[move->cause] = link.state + 1;
        if (link.state != from &&
            !(link.state == fresh ? TN_PUSH(*row, link) : tn_row_add(row, link.state, link.rate)))
            return tn_no_memory(err);
    }
    return TN_OK;
}

static tn_status note_end(explorer *e, uint32_t state, tn_error *err)
{
    tn_moves *moves = &e->space->moves;
    bool at_goal;
    TN_TRY(tn_moves_at_goal(moves, &at_goal, err));
    e->vanishing += tn_is_vanishing(&moves->cursor.enabling);
    if ((at_goal || !moves->goal) && !TN_PUSH(e->space->goals, state))
        return tn_no_memory(err);
    return TN_OK;
}

static tn_status explore(explorer *e, tn_error *err)
{
    tn_space *space = e->space;
    TN_TRY(check_limits(e, err));
    TN_TRY(tn_moves_at_start(&space->moves, err));
    TN_TRY(collect(e, TN_NONE, &space->start, err));
    for (uint32_t state = 0; state < space->states.count; state++) {
        TN_TRY(tn_moves_from(&space->moves, tn_keys_at(&space->states, state), err));
        if (space->moves.list.count == 0)
            TN_TRY(note_end(e, state, err));
        TN_TRY(check_width(e, err));
        TN_TRY(collect(e, state, &e->row, err));
        space->size.arcs += e->row.count;
        if (e->keep_arcs && !tn_chain_add_state(&space->chain, &e->row))
            return tn_no_memory(err);
        TN_TRY(check_limits(e, err));
        if ((state + 1) % STATES_BETWEEN_REPORTS == 0)
            tn_report_progress(e->limits->listener, state + 1, space->states.count);
    }
    space->size.states = space->states.count - e->vanishing;
    tn_keys_drop_index(&space->states);
    return TN_OK;
}

tn_status tn_space_explore(tn_space *space, const tn_net *net, const tn_expr *goal, bool keep_arcs,
                           const tn_markov_limits *limits, tn_error *err)
{
    *space = (tn_space){0};
    TN_TRY(tn_moves_init(&space->moves, net, goal, err));
    size_t most = limits->max_states < MANY_VANISHING ? limits->max_states : MANY_VANISHING;
    space->moves.max_vanishing = most > FEW_VANISHING ? most : FEW_VANISHING;
    tn_arena arena = {0};
    explorer e = {space, limits, keep_arcs,
                  .one_shot = goal ? NULL : tn_independent_one_shots(net, &arena),
                  .guess = TN_ARRAY(&arena, uint32_t, net->transitions.count + 1)};
    tn_status status = arena.failed ? tn_no_memory(err) : explore(&e, err);
    free(e.row.at);
    tn_arena_free(&arena);
    return status;
}

void tn_space_free(tn_space *space)
{
    tn_moves_free(&space->moves);
    tn_keys_free(&space->states);
    tn_chain_free(&space->chain);
    free(space->start.at);
    free(space->goals.at);
}

void tn_space_start(const tn_space *space, double *distribution)
{
    for (size_t i = 0; i < space->start.count; i++)
        distribution[space->start.at[i].state] = space->start.at[i].rate;
}
