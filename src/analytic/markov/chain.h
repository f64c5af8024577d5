/* A continuous-time Markov chain: the arcs that leave each state. */
#ifndef TN_ANALYTIC_MARKOV_CHAIN_H
#define TN_ANALYTIC_MARKOV_CHAIN_H

#include "analytic/markov/keys.h"
#include "base/groups.h"

/* A net has few different rates, so an arc that names its rate is a third smaller. */
typedef struct {
    uint32_t to;   /* never the state that it leaves */
    uint32_t rate; /* an index into chain.rates */
} tn_chain_arc;

/* Start from {0}, and add the states in order. */
typedef struct {
    uint32_t states;
    TN_VECTOR(uint32_t) first; /* [states + 1]; offsets into `arcs` */
    TN_VECTOR(tn_chain_arc) arcs;
    TN_VECTOR(double) rates;     /* each is positive */
    TN_VECTOR(double) exit_rate; /* [states]; the sum over its arcs */
    tn_keys known_rates;
} tn_chain;

typedef struct {
    uint32_t state;
    double rate;
} tn_jump;

/* The arcs of one state, while they are being collected. */
typedef TN_VECTOR(tn_jump) tn_row;

/* Adds a rate to the row's link to a state, making one if need be. O(row). Here and below, false
 * means that memory ran out. */
bool tn_row_add(tn_row *row, uint32_t state, double rate);

/* Appends a state whose links lead to other states, each to a different one. */
bool tn_chain_add_state(tn_chain *chain, const tn_row *row);

/* Runs a statement with `arc` at each arc that leaves a state. */
#define TN_EACH_ARC(arc, chain, state)                                                      \
    for (const tn_chain_arc *arc = (chain)->arcs.at + (chain)->first.at[state],             \
                            *arc##_end = (chain)->arcs.at + (chain)->first.at[(state) + 1]; \
         arc < arc##_end; arc++)

static inline double tn_arc_rate(const tn_chain *chain, const tn_chain_arc *arc)
{
    return chain->rates.at[arc->rate];
}

/* For a pass over the states, upwards (1) or downwards (-1). Left to itself, the processor fetches
 * arcs too late. */
static inline void tn_prefetch_arcs(const tn_chain *chain, uint32_t state, int direction)
{
    enum { AHEAD = 256, IN_A_CACHE_LINE = 8 };
    size_t soon = (size_t)((int64_t)chain->first.at[state] + (int64_t)direction * AHEAD);
    if (soon < chain->arcs.count && soon + IN_A_CACHE_LINE < chain->arcs.count) {
        __builtin_prefetch(&chain->arcs.at[soon]);
        __builtin_prefetch(&chain->arcs.at[soon + IN_A_CACHE_LINE]);
    }
}

size_t tn_chain_bytes(const tn_chain *chain);

/* Empties the chain, and keeps its memory. */
void tn_chain_clear(tn_chain *chain);
void tn_chain_free(tn_chain *chain);

/* The largest sets of states that all reach each other. Arcs lead only to the same class or a later
 * one. */
typedef struct {
    uint32_t count;
    uint32_t *of;      /* [states] */
    tn_groups members; /* each class in rising order */
    bool *closed;      /* [count]; no arc leaves it */
} tn_classes;

/* Sets arena->failed if memory runs out. O(states + arcs). */
tn_classes tn_chain_classes(const tn_chain *chain, tn_arena *arena);

static inline bool tn_is_transient(const tn_classes *classes, uint32_t state)
{
    return !classes->closed[classes->of[state]];
}

#endif
