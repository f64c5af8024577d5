/* Where a net goes from one tangible state, with the vanishing markings on the way removed. */
#ifndef TN_ANALYTIC_MARKOV_MOVES_H
#define TN_ANALYTIC_MARKOV_MOVES_H

#include "analytic/markov/balance.h"
#include "analytic/markov/state.h"
#include "net/question.h"

typedef struct {
    size_t offset; /* of its key in the list's `words` */
    double rate;
    uint32_t length;
    tn_transition_id cause; /* the timed transition that began it; 0 at time 0 */
} tn_move;

/* A state may be listed more than once. Start from {0}. */
typedef struct {
    TN_VECTOR(tn_move) moves;
    TN_VECTOR(uint64_t) words;
} tn_move_list;

static inline tn_key tn_move_key(const tn_move_list *list, const tn_move *move)
{
    return (tn_key){list->words.at + move->offset, move->length};
}

static inline void tn_move_list_clear(tn_move_list *list)
{
    list->moves.count = list->words.count = 0;
}

void tn_move_list_free(tn_move_list *list);

typedef struct {
    tn_transition_id transition;
    double rate;
} tn_firing;

typedef struct {
    uint32_t from; /* a vanishing marking */
    tn_firing firing;
} tn_choice;

typedef struct {
    tn_markov_state current;
    const tn_expr *goal; /* nothing fires where it holds; NULL for none */

    tn_move_list found;           /* by all calls since it was last cleared */
    TN_VECTOR(tn_firing) firings; /* of the last call; a transition may be listed more than once */

    size_t max_vanishing; /* markings in one instant */
    tn_solver solver;     /* for those markings */
    double accuracy;      /* relative, of any rate so far */
    bool is_trapped;      /* the last failure was a timeless trap */

    /* Private. */
    bool is_single_step; /* no phase or immediate transition can follow from a firing */
    tn_transition_id cause;
    bool has_shares;
    double *fixed_rate; /* [transitions]; of a phase, or 0 if it varies or is not known yet */
    uint32_t *group;    /* [transitions]; see tn_interference_groups */
    tn_transition_id *enabled;
    tn_firing *timed;
    tn_change *changes;
    uint32_t *sharers; /* [hosts + 1] */
    tn_keys markings;  /* those of one instant, and the chain among them */
    tn_chain instant;
    TN_VECTOR(tn_choice) choices;
    tn_row row;
    tn_arena arena;
} tn_moves;

/* Free it even after a failure. */
tn_status tn_moves_init(tn_moves *moves, const tn_net *net, const tn_expr *goal, tn_error *err);
void tn_moves_free(tn_moves *moves);

static inline tn_status tn_moves_add(tn_moves *moves, tn_key key, double rate, tn_error *err)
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

static inline tn_status tn_moves_add_firing(tn_moves *moves, tn_transition_id id, double rate,
                                            tn_error *err)
{
    return TN_PUSH(moves->firings, (tn_firing){id, rate}) ? TN_OK : tn_no_memory(err);
}

/* Whether the goal holds in the current state. */
static inline tn_status tn_moves_at_goal(const tn_moves *moves, bool *holds, tn_error *err)
{
    *holds = false;
    return moves->goal ? tn_goal_holds(moves->goal, moves->current.enabling.marking, holds, err)
                       : TN_OK;
}

#endif
