/* A scout finds the moves from one batch of states, while a clerk numbers the ends of those from
 * the batch before. Batches are the same on one thread as on two, and so is the chain. */
#include "analytic/markov/space.h"

#include <stdlib.h>

#include "analytic/markov/structure.h"
#include "analytic/markov/successors.h"
#include "base/parallel_pair.h"

enum {
    LARGEST_BATCH = 8192,       /* states */
    MOST_BATCH_WORDS = 1 << 17, /* of their keys, and about as many of their moves' keys */
    LEAST_MOVES_FOR_A_THREAD = 4096,
    STATES_BETWEEN_REPORTS = 1 << 16
};

/* The limit on the markings of one instant is that on states, but within these bounds. */
enum { FEW_VANISHING = 1 << 16, MANY_VANISHING = 1 << 21 };

/* Consecutive states, whose moves lie one after another in a list. */
typedef struct {
    uint32_t first;
    uint32_t count;
    TN_VECTOR(size_t) ends; /* [count]; in that list */
} batch;

typedef struct {
    tn_work work;
    tn_space *space; /* it uses `moves` and `goals` */
    const tn_markov_limits *limits;
    const bool *one_shot; /* [transitions], or NULL if a goal may cut the chain short */
    size_t vanishing;     /* among the states */
    batch batch;
    TN_VECTOR(uint64_t) keys; /* a copy, since the clerk moves the originals as it adds to them */
    size_t width;
} scout;

typedef struct {
    tn_work work;
    tn_space *space; /* it uses the rest */
    bool keep_arcs;
    batch batch;
    tn_move_list found;
    tn_row row;
    /* [transitions + 1]; the state after the one to which each last led. Breadth first, that is
     * mostly where it leads next, and a right guess saves a wait for the index. */
    uint32_t *guess;
} clerk;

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

/* ---- The scout ---- */

/* Refuses a wide task graph at once. */
static tn_status check_width(const scout *s, tn_error *err)
{
    const tn_moves *moves = &s->space->moves;
    size_t width = 0;
    for (size_t i = 0; s->one_shot && i < moves->firings.count; i++)
        width += s->one_shot[moves->firings.at[i].transition];
    if (width >= 64 || UINT64_C(1) << width > s->limits->max_states)
        return tn_too_many_states(s->limits, err);
    return TN_OK;
}

static tn_status note_end(scout *s, uint32_t state, tn_error *err)
{
    tn_moves *moves = &s->space->moves;
    bool at_goal;
    TN_TRY(tn_moves_at_goal(moves, &at_goal, err));
    s->vanishing += tn_is_vanishing(&moves->cursor.enabling);
    if ((at_goal || !moves->goal) && !TN_PUSH(s->space->goals, state))
        return tn_no_memory(err);
    return TN_OK;
}

/* Cuts the batch short if its moves are many. */
static tn_status find_moves(tn_work *work, tn_error *err)
{
    scout *s = (scout *)work;
    tn_moves *moves = &s->space->moves;
    const tn_move_list *found = &moves->found;
    uint32_t i = 0;
    for (; i < s->batch.count && found->words.count < MOST_BATCH_WORDS; i++) {
        size_t before = found->moves.count;
        TN_TRY(tn_moves_from(moves, (tn_key){s->keys.at + i * s->width, s->width}, err));
        if (found->moves.count == before)
            TN_TRY(note_end(s, s->batch.first + i, err));
        TN_TRY(check_width(s, err));
        s->batch.ends.at[i] = found->moves.count;
    }
    s->batch.count = i;
    return TN_OK;
}

/* ---- The clerk ---- */

/* Numbers the ends of the moves, and joins those that end in one state. */
static tn_status fill_row(clerk *c, uint32_t from, const tn_move *first, const tn_move *end,
                          tn_row *row, tn_error *err)
{
    tn_keys *states = &c->space->states;
    for (const tn_move *move = first; move < end; move++)
        if (!tn_keys_match(states, c->guess[move->cause], tn_move_key(&c->found, move)))
            tn_keys_expect(states, tn_move_key(&c->found, move));
    row->count = 0;
    for (const tn_move *move = first; move < end; move++) {
        uint32_t fresh = states->count;
        tn_jump link = {c->guess[move->cause], move->rate};
        if (!tn_keys_match(states, link.state, tn_move_key(&c->found, move)))
            link.state = tn_keys_add(states, tn_move_key(&c->found, move));
        if (link.state == TN_NONE)
            return tn_no_memory(err);
        c->guess[move->cause] = link.state + 1;
        if (link.state != from &&
            !(link.state == fresh ? TN_PUSH(*row, link) : tn_row_add(row, link.state, link.rate)))
            return tn_no_memory(err);
    }
    return TN_OK;
}

static tn_status add_rows(tn_work *work, tn_error *err)
{
    clerk *c = (clerk *)work;
    const tn_move *first = c->found.moves.at;
    for (uint32_t i = 0; i < c->batch.count; i++) {
        const tn_move *end = c->found.moves.at + c->batch.ends.at[i];
        TN_TRY(fill_row(c, c->batch.first + i, first, end, &c->row, err));
        c->space->size.arcs += c->row.count;
        if (c->keep_arcs && !tn_chain_add_state(&c->space->chain, &c->row))
            return tn_no_memory(err);
        first = end;
    }
    return TN_OK;
}

/* ---- Between their rounds ---- */

static tn_status check_limits(const scout *s, tn_error *err)
{
    tn_space *space = s->space;
    size_t bytes = tn_space_bytes(space);
    if (space->states.count - s->vanishing > s->limits->max_states)
        return tn_too_many_states(s->limits, err);
    if (bytes > s->limits->max_bytes || space->chain.arcs.count > TN_NONE / 2 ||
        space->states.count > TN_NONE / 2)
        return tn_fail(err, TN_ELIMIT,
                       "the Markov chain outgrows the memory limit of %zu MiB at %u states; try "
                       "`tasknet simulate`",
                       s->limits->max_bytes >> 20, space->states.count);
    space->moves.solver.spare_bytes = s->limits->max_bytes - bytes;
    return TN_OK;
}

/* The scout gets the clerk's old arrays to fill. */
static void hand_over(scout *s, clerk *c)
{
    tn_move_list *found = &s->space->moves.found;
    tn_move_list spare_list = c->found;
    batch spare_batch = c->batch;
    c->found = *found;
    c->batch = s->batch;
    *found = spare_list;
    s->batch = spare_batch;
    tn_move_list_clear(found);
}

static tn_status brief_scout(scout *s, uint32_t first, tn_error *err)
{
    const tn_keys *states = &s->space->states;
    size_t most = 1 + MOST_BATCH_WORDS / states->width;
    most = most < LARGEST_BATCH ? most : LARGEST_BATCH;
    size_t count = states->count - first < most ? states->count - first : most;
    if (!TN_RESERVE(s->keys, count * states->width + 1) || !TN_RESERVE(s->batch.ends, count))
        return tn_no_memory(err);
    memcpy(s->keys.at, tn_keys_at(states, first).word, count * states->width * sizeof *s->keys.at);
    s->width = states->width;
    s->batch.first = first;
    s->batch.count = (uint32_t)count;
    return TN_OK;
}

static tn_status explore(scout *s, clerk *c, tn_error *err)
{
    tn_space *space = s->space;
    TN_TRY(check_limits(s, err));
    TN_TRY(tn_moves_at_start(&space->moves, err));
    hand_over(s, c);
    const tn_move *first = c->found.moves.at;
    TN_TRY(fill_row(c, TN_NONE, first, first + c->found.moves.count, &space->start, err));
    while (c->batch.first < space->states.count) {
        TN_TRY(brief_scout(s, c->batch.first + c->batch.count, err));
        bool in_parallel = s->limits->threads > 1 && s->batch.count > 0 &&
                           c->found.moves.count >= LEAST_MOVES_FOR_A_THREAD;
        TN_TRY(tn_run_pair(&c->work, &s->work, in_parallel, err));
        TN_TRY(check_limits(s, err));
        hand_over(s, c);
        if (c->batch.first / STATES_BETWEEN_REPORTS != s->batch.first / STATES_BETWEEN_REPORTS)
            tn_report_progress(s->limits->listener, c->batch.first, space->states.count);
    }
    space->size.states = space->states.count - s->vanishing;
    tn_keys_drop_index(&space->states);
    tn_move_list_free(&space->moves.found);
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
    scout s = {{find_moves},
               space,
               limits,
               .one_shot = goal ? NULL : tn_independent_one_shots(net, &arena)};
    clerk c = {{add_rows},
               space,
               keep_arcs,
               .guess = TN_ARRAY(&arena, uint32_t, net->transitions.count + 1)};
    tn_status status = arena.failed ? tn_no_memory(err) : explore(&s, &c, err);
    free(s.keys.at);
    free(s.batch.ends.at);
    free(c.batch.ends.at);
    free(c.row.at);
    tn_move_list_free(&c.found);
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
