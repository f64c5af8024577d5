/* One state of a net (its marking, and the phase of each Erlang transition), both in full and
 * packed into a key.
 *
 * A key tells where a state differs from the initial one. A binary digit of a token count or a
 * phase gets the next free bit of the key when it first differs. So no bounds are needed, and old
 * keys stay valid. */
#ifndef TN_ANALYTIC_MARKOV_STATE_H
#define TN_ANALYTIC_MARKOV_STATE_H

#include "analytic/markov/keys.h"
#include "net/enabling.h"

typedef struct {
    const tn_net *net;
    tn_enabling enabling;
    tn_bitset timed; /* the timed transitions with concession */

    /* Private. The fields are the places, and then a phase for each transition. */
    tn_tokens *value; /* [fields] */
    uint64_t *key;
    uint64_t *key_after;
    uint32_t bits;      /* of the key that are in use */
    uint32_t *bit_of;   /* [digits x fields]; plus 1, or 0 for none yet */
    uint32_t *digit_of; /* [bits]; 32 x field + digit */
    uint64_t *mask_of;  /* [sets of low digits x fields]; their bits in word 0, or 0 if not known */
    size_t fields;
} tn_markov_state;

/* Starts in the initial state. Sets arena->failed if memory runs out. */
void tn_markov_state_init(tn_markov_state *state, const tn_net *net, tn_arena *arena);

/* Lets a new state read the keys that another of the same net has made. */
void tn_markov_state_adopt_keys(tn_markov_state *state, const tn_markov_state *other);

/* Valid until the state changes. */
static inline tn_key tn_markov_state_key(const tn_markov_state *state)
{
    return (tn_key){state->key, state->bits / 64 + 1};
}

void tn_markov_state_unpack(tn_markov_state *state, tn_key key);

/* 1 for any law but an Erlang one. */
static inline double tn_phase_count(const tn_net *net, tn_transition_id id)
{
    const tn_law *law = &net->laws.at[net->transitions.at[id].law];
    return law->family == TN_ERLANG ? law->shape : 1;
}

static inline bool tn_markov_state_in_last_phase(const tn_markov_state *state, tn_transition_id id)
{
    return state->value[state->net->places.count + id] + 1.0 >= tn_phase_count(state->net, id);
}

void tn_markov_state_advance_phase(tn_markov_state *state, tn_transition_id id);

/* Fires a transition. It starts anew, as do those that lose concession and do not keep their age.
 */
tn_status tn_markov_state_fire(tn_markov_state *state, tn_transition_id id, tn_error *err);

/* The key that the changes of a firing would lead to, valid until the next call. This is much
 * cheaper than firing and returning. */
tn_key tn_markov_state_key_after(tn_markov_state *state, const tn_change *changes, size_t count);

#endif
