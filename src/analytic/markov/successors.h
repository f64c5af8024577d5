/* Finds the moves from a tangible state, by ending a phase of each timed transition in turn. */
#ifndef TN_ANALYTIC_MARKOV_SUCCESSORS_H
#define TN_ANALYTIC_MARKOV_SUCCESSORS_H

#include "analytic/markov/moves.h"

/* The moves of time 0. Their rates are probabilities, and those of the firings mean counts. */
tn_status tn_moves_at_start(tn_moves *moves, tn_error *err);

/* The moves from a state; none if it is dead or the goal holds. `state` must not be a key of this
 * object's. */
tn_status tn_moves_from(tn_moves *moves, tn_key state, tn_error *err);

/* The same, for a caller that needs only the firings. It clears `found`. */
tn_status tn_firings_from(tn_moves *moves, tn_key state, tn_error *err);

#endif
