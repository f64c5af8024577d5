#include "analytic/markov/state.h"

enum { DIGITS = 32, LOW_SETS = 16 };

static void flip_each_digit(tn_markov_state *state, size_t field, uint32_t digits, uint64_t *key)
{
    for (; digits != 0; digits &= digits - 1) {
        size_t digit = (size_t)__builtin_ctz(digits);
        uint32_t *bit = &state->bit_of[digit * state->fields + field];
        if (*bit == 0) {
            state->digit_of[state->bits] = (uint32_t)(field * DIGITS + digit);
            *bit = ++state->bits;
        }
        key[(*bit - 1) / 64] ^= UINT64_C(1) << (*bit - 1) % 64;
    }
}

/* While keys are one word, a remembered mask saves a loop whose length is as good as random. */
static inline void flip_digits(tn_markov_state *state, size_t field, uint32_t digits, uint64_t *key)
{
    uint64_t *mask = digits < LOW_SETS ? &state->mask_of[digits * state->fields + field] : NULL;
    uint64_t before = key[0];
    if (mask && *mask != 0) {
        key[0] ^= *mask;
        return;
    }
    flip_each_digit(state, field, digits, key);
    if (mask && state->bits <= 64)
        *mask = key[0] ^ before;
}

static void set_field(tn_markov_state *state, size_t field, tn_tokens value)
{
    flip_digits(state, field, (uint32_t)(state->value[field] ^ value), state->key);
    state->value[field] = value;
}

/* Unpacking is no firing, so it interrupts no transition. */
static void follow_enabling(tn_markov_state *state, bool fired)
{
    tn_enabling *e = &state->enabling;
    for (size_t i = 0; i < e->touched_count; i++) {
        tn_transition_id id = e->touched[i];
        if (e->flags[id] & TN_CONCESSION)
            tn_bitset_add(&state->timed, id);
        else
            tn_bitset_remove(&state->timed, id);
        if (fired && e->flags[id] & TN_INTERRUPTED && !state->net->transitions.at[id].keeps_age)
            set_field(state, state->net->places.count + id, 0);
        e->flags[id] &= TN_CONCESSION;
    }
    e->touched_count = 0;
}

void tn_markov_state_init(tn_markov_state *state, const tn_net *net, tn_arena *arena)
{
    size_t fields = net->places.count + net->transitions.count;
    arena->failed |= fields >= TN_NONE / DIGITS;
    *state =
        (tn_markov_state){.net = net,
                          .timed = tn_bitset_create((uint32_t)net->transitions.count + 1, arena),
                          .value = TN_ARRAY(arena, tn_tokens, fields),
                          .key = TN_ARRAY(arena, uint64_t, fields * DIGITS / 64 + 1),
                          .key_after = TN_ARRAY(arena, uint64_t, fields * DIGITS / 64 + 1),
                          .mask_of = TN_ARRAY(arena, uint64_t, fields * LOW_SETS),
                          .bit_of = TN_ARRAY(arena, uint32_t, fields * DIGITS),
                          .digit_of = TN_ARRAY(arena, uint32_t, fields * DIGITS),
                          .fields = fields};
    tn_enabling_init(&state->enabling, net, arena);
    if (arena->failed)
        return;
    memcpy(state->value, state->enabling.marking, net->places.count * sizeof(tn_tokens));
    follow_enabling(state, false);
}

void tn_markov_state_adopt_keys(tn_markov_state *state, const tn_markov_state *other)
{
    state->bits = other->bits;
    memcpy(state->bit_of, other->bit_of, other->fields * DIGITS * sizeof *other->bit_of);
    memcpy(state->digit_of, other->digit_of, other->bits * sizeof *other->digit_of);
}

void tn_markov_state_unpack(tn_markov_state *state, tn_key key)
{
    bool moved = false;
    size_t length = tn_markov_state_key(state).length;
    for (size_t i = 0; i < length; i++) {
        uint64_t word = i < key.length ? key.word[i] : 0;
        for (uint64_t differs = word ^ state->key[i]; differs != 0; differs &= differs - 1) {
            uint32_t digit = state->digit_of[64 * i + (size_t)__builtin_ctzll(differs)];
            state->value[digit / DIGITS] ^= 1 << digit % DIGITS;
            moved = true;
        }
        state->key[i] = word;
    }
    if (moved) {
        tn_enabling_move_to(&state->enabling, state->value);
        follow_enabling(state, false);
    }
}

void tn_markov_state_advance_phase(tn_markov_state *state, tn_transition_id id)
{
    size_t field = state->net->places.count + id;
    set_field(state, field, state->value[field] + 1);
}

tn_status tn_markov_state_fire(tn_markov_state *state, tn_transition_id id, tn_error *err)
{
    tn_enabling *e = &state->enabling;
    TN_TRY(tn_enabling_fire(e, id, err));
    for (size_t i = 0; i < e->change_count; i++)
        set_field(state, e->changes[i].place, e->marking[e->changes[i].place]);
    set_field(state, state->net->places.count + id, 0);
    follow_enabling(state, true);
    return TN_OK;
}

tn_key tn_markov_state_key_after(tn_markov_state *state, const tn_change *changes, size_t count)
{
    uint64_t *key = state->key_after;
    key[0] = state->key[0];
    for (size_t i = 1; i < tn_markov_state_key(state).length; i++)
        key[i] = state->key[i];
    for (size_t i = 0; i < count; i++) {
        tn_tokens tokens = state->value[changes[i].place];
        flip_digits(state, changes[i].place, (uint32_t)(tokens ^ (tokens + changes[i].change)),
                    key);
    }
    return (tn_key){key, tn_markov_state_key(state).length};
}
