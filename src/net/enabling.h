/* A marking, with the transitions that it enables kept up to date.
 *
 * A firing re-examines only the transitions that depend on the places that it changes, and a
 * dispatcher stands in for all its members. So its cost does not grow with the net. Nothing here
 * allocates after tn_enabling_init. */
#ifndef TN_NET_ENABLING_H
#define TN_NET_ENABLING_H

#include "base/bitset.h"
#include "net/enabling_index.h"

/* What is known of a transition. */
enum {
    TN_CONCESSION = 1, /* for a member of a dispatcher: but for its cores and pools */
    TN_TOUCHED = 2,    /* it is in the list `touched` */
    TN_INTERRUPTED = 4 /* it has fired or lost concession since it entered that list */
};

typedef struct {
    tn_bitset ready;          /* by rank */
    tn_transition_id offered; /* the member for which V and Z hold, or TN_NONE */
} tn_ready_queue;

typedef struct {
    const tn_net *net;
    tn_tokens *marking; /* [places] */
    uint8_t *flags;     /* [transitions] */

    /* The timed transitions whose concession or speed may have changed. A caller that keeps
     * clocks clears their TN_TOUCHED and TN_INTERRUPTED, and empties the list. */
    tn_transition_id *touched;
    size_t touched_count;

    /* What the last firing did. */
    const tn_change *changes;
    size_t change_count;

    /* Private. */
    tn_enabling_index index;
    tn_tokens *initial;        /* [places] */
    int32_t *blocking;         /* [transitions]; how many thresholds block a plain one */
    tn_transition_id *crossed; /* [thresholds] */
    tn_change *computed;       /* an effect that the index does not have */
    tn_ready_queue *queues;    /* [dispatchers] */
    tn_bitset
        candidates; /* positions of immediate transitions that are enabled, but for priority */
} tn_enabling;

/* Starts in the initial marking. Sets arena->failed if memory runs out. */
void tn_enabling_init(tn_enabling *enabling, const tn_net *net, tn_arena *arena);

/* Returns to the initial marking, with every enabled timed transition touched. O(net). */
void tn_enabling_reset(tn_enabling *enabling);

/* Jumps to another marking. O(places + the transitions that depend on those that differ). */
void tn_enabling_move_to(tn_enabling *enabling, const tn_tokens *marking);

tn_status tn_enabling_fire(tn_enabling *enabling, tn_transition_id id, tn_error *err);

static inline bool tn_is_vanishing(const tn_enabling *enabling)
{
    return !tn_bitset_is_empty(&enabling->candidates);
}

/* Lists the enabled immediate transitions, in the net's order, and returns their number. */
size_t tn_enabled_immediates(const tn_enabling *enabling, tn_transition_id *enabled);

#endif
