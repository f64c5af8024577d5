/* The markings that a net can reach, vanishing ones too, whatever its times are. */
#ifndef TN_ANALYTIC_MARKOV_REACHABILITY_H
#define TN_ANALYTIC_MARKOV_REACHABILITY_H

#include "analytic/markov/markov.h"

typedef struct {
    bool is_complete; /* otherwise the search stopped at a limit, and the rest is what it saw */
    size_t markings;
    size_t arcs;           /* ordered pairs of different markings with a firing between them */
    tn_tokens most_tokens; /* of the place, in a tangible marking */
} tn_reachability;

/* Breadth first. The place may be TN_NONE. */
tn_status tn_explore_markings(const tn_net *net, tn_place_id place, const tn_markov_limits *limits,
                              tn_reachability *found, tn_error *err);

#endif
