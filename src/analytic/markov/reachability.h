/* The markings that a net can reach, vanishing ones too, whatever its times are. */
#ifndef TN_ANALYTIC_MARKOV_REACHABILITY_H
#define TN_ANALYTIC_MARKOV_REACHABILITY_H

#include "analytic/markov/markov.h"

typedef struct {
    bool is_complete; /* otherwise the search stopped at a limit, and the rest is what it saw */
    size_t markings;
    size_t arcs;            /* ordered pairs of different markings with a firing between them */
    tn_tokens most_tokens;  /* of the place, in a tangible marking */
    tn_transition_id racer; /* one of `alone` that was enabled beside another; or TN_NONE */
} tn_reachability;

typedef struct {
    tn_place_id place;   /* or TN_NONE */
    const tn_expr *goal; /* nothing fires where it holds; or NULL */
    const bool *alone; /* [transitions], or NULL. The search stops where one of these has a rival */
} tn_marking_search;

/* Breadth first. */
tn_status tn_explore_markings(const tn_net *net, tn_marking_search wanted,
                              const tn_markov_limits *limits, tn_reachability *found,
                              tn_error *err);

#endif
