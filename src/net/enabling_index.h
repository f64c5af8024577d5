/* The tables with which enabling.c follows a marking. They only cache what rules.h says. */
#ifndef TN_NET_ENABLING_INDEX_H
#define TN_NET_ENABLING_INDEX_H

#include "net/rules.h"

/* What is fixed about a transition. */
enum {
    TN_IS_IMMEDIATE = 1,
    TN_IS_PLAIN = 2,   /* its concession depends on constant arcs alone */
    TN_HAS_EFFECT = 4, /* it always does the same to the marking, and that is in `effects` */
    TN_SPEED_VARIES = 8
};

/* A constant arc of a plain transition. `sign` is 1 for an input, which blocks it below `weight`
 * tokens, and -1 for an inhibitor, which blocks it from there on. */
typedef struct {
    tn_transition_id transition;
    tn_tokens weight;
    int32_t sign;
} tn_threshold;

typedef struct {
    uint8_t *traits; /* [transitions] */

    uint32_t *first_threshold; /* [places + 1] */
    tn_threshold *thresholds;
    tn_groups watchers; /* of each place: other transitions, and after them dispatchers */

    uint32_t *first_effect; /* [transitions + 1] */
    tn_change *effects;

    tn_groups members;     /* of each dispatcher, by rank */
    uint32_t *seat;        /* [transitions]; among the members of its dispatcher */
    uint32_t *next_unlike; /* [transitions]; the next seat with other needs of cores and pools */
    tn_transition_id *immediates; /* by falling priority */
    uint32_t immediate_count;
    uint32_t *position;  /* [transitions]; in `immediates` */
    uint32_t *level_end; /* for each position, the first one of a lower priority */
} tn_enabling_index;

/* Sets arena->failed if memory runs out. */
tn_enabling_index tn_index_enabling(const tn_net *net, tn_arena *arena);

/* The input that a transition's dispatcher watches in its stead, or TN_NONE. */
static inline tn_place_id tn_cores_of(const tn_net *net, const tn_transition *t)
{
    return t->dispatcher == TN_NONE ? TN_NONE : net->dispatchers.at[t->dispatcher].cores;
}

#endif
