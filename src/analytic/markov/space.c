/* A pipeline of two stages: the expander finds the moves from one batch of states, while the
 * indexer numbers the states that the batch before led to. Batches are the same on one thread as on
 * two, and so is the chain. */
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
    TN_VECTOR(uint64_t) keys; /* a copy, since the indexer moves the originals as it adds to them */
    size_t width;
} expander;

typedef struct {
    tn_work work;
    tn_space *space; /* it uses the rest */
    bool keep_arcs;
    batch batch;
    tn_move_list found;
    tn_row row;
    /* [transitions + 1]; 1 + the state to which each last led. In a breadth-first search it mostly
     * leads there next, and a right guess saves a cache miss in the hash table. */
    uint32_t *guess;
} indexer;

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

/* ---- The expander ---- */

/* Refuses a wide task graph at once. */
static tn_status check_width(const expander *e, tn_error *err)
{
    const tn_moves *moves = &e->space->moves;
    size_t width = 0;
    for (size_t i = 0; e->one_shot && i < moves->firings.count; i++)
        width += e->one_shot[moves->firings.at[i].transition];
    if (width >= 64 || UINT64_C(1) << width > e->limits->max_states)
        return tn_too_many_states(e->limits, err);
    return TN_OK;
}

static tn_status note_end(expander *e, uint32_t state, tn_error *err)
{
    tn_moves *moves = &e->space->moves;
    bool at_goal;
    TN_TRY(tn_moves_at_goal(moves, &at_goal, err));
    e->vanishing += tn_is_vanishing(&moves->current.enabling);
    if ((at_goal || !moves->goal) && !TN_PUSH(e->space->goals, state))
        return tn_no_memory(err);
    return TN_OK;
}

/* Cuts the batch short if its moves are many. */
static tn_status find_moves(tn_work *work, tn_error *err)
{
    expander *e = (expander *)work;
    tn_moves *moves = &e->space->moves;
    const tn_move_list *found = &moves->found;
    uint32_t i = 0;
    for (; i < e->batch.count && found->words.count < MOST_BATCH_WORDS; i++) {
        size_t before = found->moves.count;
        TN_TRY(tn_moves_from(moves, (tn_key){e->keys.at + i * e->width, e->width}, err));
        if (found->moves.count == before)
            TN_TRY(note_end(e, e->batch.first + i, err));
        TN_TRY(check_width(e, err));
        e->batch.ends.at[i] = found->moves.count;
    }
    e->batch.count = i;
    return TN_OK;
}

/* ---- The indexer ---- */

/* Numbers the ends of the moves, and joins those that end in one state. */
static tn_status fill_row(indexer *x, uint32_t from, const tn_move *first, const tn_move *end,
                          tn_row *row, tn_error *err)
{
    tn_keys *states = &x->space->states;
    for (const tn_move *move = first; move < end; move++)
        if (!tn_keys_match(states, x->guess[move->cause], tn_move_key(&x->found, move)))
            tn_keys_prefetch(states, tn_move_key(&x->found, move));
    row->count = 0;
    for (const tn_move *move = first; move < end; move++) {
        uint32_t fresh = states->count;
        tn_jump link = {x->guess[move->cause], move->rate};
        if (!tn_keys_match(states, link.state, tn_move_key(&x->found, move)))
            link.state = tn_keys_add(states, tn_move_key(&x->found, move));
        if (link.state == TN_NONE)
            return tn_no_memory(err);
        x->guess[move->cause] = link.state + 1;
        if (link.state != from &&
            !(link.state == fresh ? TN_PUSH(*row, link) : tn_row_add(row, link.state, link.rate)))
            return tn_no_memory(err);
    }
    return TN_OK;
}

static tn_status add_rows(tn_work *work, tn_error *err)
{
    indexer *x = (indexer *)work;
    const tn_move *first = x->found.moves.at;
    for (uint32_t i = 0; i < x->batch.count; i++) {
        const tn_move *end = x->found.moves.at + x->batch.ends.at[i];
        TN_TRY(fill_row(x, x->batch.first + i, first, end, &x->row, err));
        x->space->size.arcs += x->row.count;
        if (x->keep_arcs && !tn_chain_add_state(&x->space->chain, &x->row))
            return tn_no_memory(err);
        first = end;
    }
    return TN_OK;
}

/* ---- Between their rounds ---- */

static tn_status check_limits(const expander *e, tn_error *err)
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

/* The expander gets the indexer's old arrays to fill. */
static void hand_over(expander *e, indexer *x)
{
    tn_move_list *found = &e->space->moves.found;
    tn_move_list spare_list = x->found;
    batch spare_batch = x->batch;
    x->found = *found;
    x->batch = e->batch;
    *found = spare_list;
    e->batch = spare_batch;
    tn_move_list_clear(found);
}

static tn_status load_batch(expander *e, uint32_t first, tn_error *err)
{
    const tn_keys *states = &e->space->states;
    size_t most = 1 + MOST_BATCH_WORDS / states->width;
    most = most < LARGEST_BATCH ? most : LARGEST_BATCH;
    size_t count = states->count - first < most ? states->count - first : most;
    if (!TN_RESERVE(e->keys, count * states->width + 1) || !TN_RESERVE(e->batch.ends, count))
        return tn_no_memory(err);
    memcpy(e->keys.at, tn_keys_at(states, first).word, count * states->width * sizeof *e->keys.at);
    e->width = states->width;
    e->batch.first = first;
    e->batch.count = (uint32_t)count;
    return TN_OK;
}

static tn_status explore(expander *e, indexer *x, tn_error *err)
{
    tn_space *space = e->space;
    TN_TRY(check_limits(e, err));
    TN_TRY(tn_moves_at_start(&space->moves, err));
    hand_over(e, x);
    const tn_move *first = x->found.moves.at;
    TN_TRY(fill_row(x, TN_NONE, first, first + x->found.moves.count, &space->start, err));
    while (x->batch.first < space->states.count) {
        TN_TRY(load_batch(e, x->batch.first + x->batch.count, err));
        bool in_parallel = e->limits->threads > 1 && e->batch.count > 0 &&
                           x->found.moves.count >= LEAST_MOVES_FOR_A_THREAD;
        TN_TRY(tn_run_pair(&x->work, &e->work, in_parallel, err));
        TN_TRY(check_limits(e, err));
        hand_over(e, x);
        if (x->batch.first / STATES_BETWEEN_REPORTS != e->batch.first / STATES_BETWEEN_REPORTS)
            tn_report_progress(e->limits->listener, x->batch.first, space->states.count);
    }
    space->size.states = space->states.count - e->vanishing;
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
    expander e = {{find_moves},
                  space,
                  limits,
                  .one_shot = goal ? NULL : tn_independent_one_shots(net, &arena)};
    indexer x = {{add_rows},
                 space,
                 keep_arcs,
                 .guess = TN_ARRAY(&arena, uint32_t, net->transitions.count + 1)};
    tn_status status = arena.failed ? tn_no_memory(err) : explore(&e, &x, err);
    free(e.keys.at);
    free(e.batch.ends.at);
    free(x.batch.ends.at);
    free(x.row.at);
    tn_move_list_free(&x.found);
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
