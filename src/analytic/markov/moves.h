/* Where a net goes from one tangible state, with the vanishing markings on the way removed. */
#ifndef TN_ANALYTIC_MARKOV_MOVES_H
#define TN_ANALYTIC_MARKOV_MOVES_H

#include "analytic/markov/balance.h"
#include "analytic/markov/cursor.h"

typedef struct {
    size_t offset; /* of its key in moves.words */
    size_t length;
    double rate;
    tn_transition_id cause; /* the timed transition that began it; 0 at time 0 */
} tn_move;

typedef struct {
    tn_transition_id transition;
    double rate;
} tn_firing;

typedef struct {
    uint32_t from; /* a vanishing marking */
    tn_firing firing;
} tn_choice;

typedef struct {
    tn_cursor cursor;
    const tn_expr *goal; /* nothing fires where it holds; NULL for none */

    /* What the last call found. A state or a transition may be listed more than once. */
    TN_VECTOR(tn_move) list;
    TN_VECTOR(tn_firing) firings;

    size_t max_vanishing; /* markings in one instant */
    tn_solver solver;     /* for those markings */
    double accuracy;      /* relative, of any rate so far */

    /* Private. */
    bool firing_is_all; /* no phase or immediate transition can follow from a firing */
    tn_transition_id cause;
    bool has_shares;
    double *fixed_rate; /* [transitions]; of a phase, or 0 if it varies or is not known yet */
    TN_VECTOR(uint64_t) words;
    uint32_t *group; /* [transitions]; see tn_interference_groups */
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

/* The moves of time 0. Their rates are probabilities, and those of the firings mean counts. */
tn_status tn_moves_at_start(tn_moves *moves, tn_error *err);

/* The moves from a state; none if it is dead or the goal holds. `state` must not be a key of this
 * object's. */
tn_status tn_moves_from(tn_moves *moves, tn_key state, tn_error *err);

/* The same, for a caller that needs only the firings. */
tn_status tn_firings_from(tn_moves *moves, tn_key state, tn_error *err);

/* Whether the goal holds where the cursor is. */
tn_status tn_moves_at_goal(const tn_moves *moves, bool *holds, tn_error *err);

static inline tn_key tn_move_key(const tn_moves *moves, size_t index)
{
    const tn_move *move = &moves->list.at[index];
    return (tn_key){moves->words.at + move->offset, move->length};
}

/* ---- Between moves.c and vanishing.c ---- */

tn_status tn_moves_add(tn_moves *moves, tn_key key, double rate, tn_error *err);
tn_status tn_moves_add_firing(tn_moves *moves, tn_transition_id id, double rate, tn_error *err);

/* Adds the moves and firings that end the instant in which the cursor is, times `rate`. */
tn_status tn_moves_settle(tn_moves *moves, double rate, tn_error *err);

#endif
