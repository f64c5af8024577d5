/* A set that numbers strings of 64-bit words in the order in which it meets them. Zeros at the end
 * of a key do not count, so keys may grow longer while the set is in use. */
#ifndef TN_ANALYTIC_MARKOV_KEYS_H
#define TN_ANALYTIC_MARKOV_KEYS_H

#include "base/memory.h"

typedef struct {
    const uint64_t *word;
    size_t length;
} tn_key;

/* Start from {0}. */
typedef struct {
    TN_VECTOR(uint64_t) words; /* [count x width] */
    size_t width;
    uint32_t count;
    TN_VECTOR(uint32_t) slots; /* a power of two of them; 0 if free */
} tn_keys;

/* The number of a key, which is the old `count` if it is new. TN_NONE when memory runs out. */
uint32_t tn_keys_add(tn_keys *keys, tn_key key);

/* The same for a key that is one real number. */
uint32_t tn_keys_add_real(tn_keys *keys, double value);

/* Says that a key will soon be added, so that the waits for memory overlap. */
void tn_keys_prefetch(const tn_keys *keys, tn_key key);

/* Valid until the next addition. */
static inline tn_key tn_keys_at(const tn_keys *keys, uint32_t number)
{
    return (tn_key){keys->words.at + number * keys->width, keys->width};
}

/* Whether a number is in use, and for this key. */
static inline bool tn_keys_match(const tn_keys *keys, uint32_t number, tn_key key)
{
    if (number >= keys->count || key.length > keys->width)
        return false;
    const uint64_t *stored = tn_keys_at(keys, number).word;
    for (size_t i = 0; i < keys->width; i++)
        if (stored[i] != (i < key.length ? key.word[i] : 0))
            return false;
    return true;
}

static inline size_t tn_keys_bytes(const tn_keys *keys)
{
    return keys->words.count * sizeof(uint64_t) + keys->slots.count * sizeof(uint32_t);
}

/* Empties the set, and keeps its memory. O(1). */
void tn_keys_clear(tn_keys *keys);

/* Frees the index, which the next addition would build again. */
void tn_keys_drop_index(tn_keys *keys);
void tn_keys_free(tn_keys *keys);

#endif
