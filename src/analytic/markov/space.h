/* The tangible states that a net can reach, numbered breadth first, and the chain among them. */
#ifndef TN_ANALYTIC_MARKOV_SPACE_H
#define TN_ANALYTIC_MARKOV_SPACE_H

#include "analytic/markov/markov.h"
#include "analytic/markov/moves.h"

typedef struct {
    tn_moves moves;
    TN_VECTOR(uint32_t) goals; /* where the goal holds or, without one, nothing is enabled */

    tn_keys states; /* with the vanishing markings in which the goal holds */
    tn_chain_size size;
    tn_chain chain;
    tn_row start; /* the states of time 0, with probabilities for rates */

} tn_space;

/* Goes no further where `goal` holds, unless that is NULL. Leaves the chain empty unless
 * `keep_arcs`. Free the space even after a failure. */
tn_status tn_space_explore(tn_space *space, const tn_net *net, const tn_expr *goal, bool keep_arcs,
                           const tn_markov_limits *limits, tn_error *err);
void tn_space_free(tn_space *space);

size_t tn_space_bytes(const tn_space *space);

/* Fails with TN_ELIMIT. */
tn_status tn_too_many_states(const tn_markov_limits *limits, tn_error *err);

/* Fills a zeroed vector with the distribution at time 0. */
void tn_space_start(const tn_space *space, double *distribution);

#endif
