/* The removal of vanishing markings. */
#ifndef TN_ANALYTIC_MARKOV_VANISHING_H
#define TN_ANALYTIC_MARKOV_VANISHING_H

#include "analytic/markov/moves.h"

/* Adds the moves and firings that end the instant of the current state, times `rate`. */
tn_status tn_moves_settle(tn_moves *moves, double rate, tn_error *err);

#endif
