#include "analytic/markov/keys.h"

#include <stdlib.h>

#include "stats/rng.h"

enum { LOOK_AHEAD = 16 };

static inline uint64_t hash_of(tn_key key)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < key.length; i++)
        hash += tn_mix(key.word[i]) * (2 * i + 1); /* a word of 0 adds nothing */
    return hash;
}

static inline size_t wrapped(const tn_keys *keys, uint64_t slot)
{
    return slot & (keys->slots.count - 1);
}

/* A slot holds its key's number plus 1. The bits that this cannot need hold some of the key's hash,
 * so that a search seldom has to fetch a key that it does not want. */
static inline uint32_t tag_of(const tn_keys *keys, uint64_t hash)
{
    return (uint32_t)(hash >> 32 & ~(keys->slots.count - 1));
}

static bool grow_index(tn_keys *keys)
{
    size_t size = 16;
    while (size <= 2 * (size_t)keys->count)
        size *= 2;
    keys->slots.count = 0;
    if (!TN_RESERVE(keys->slots, size))
        return false;
    keys->slots.count = size;
    memset(keys->slots.at, 0, size * sizeof *keys->slots.at);
    for (uint32_t number = 0; number < keys->count; number++) {
        if (keys->count - number > LOOK_AHEAD)
            tn_keys_prefetch(keys, tn_keys_at(keys, number + LOOK_AHEAD));
        uint64_t hash = hash_of(tn_keys_at(keys, number));
        size_t slot = wrapped(keys, hash);
        while (keys->slots.at[slot] != 0)
            slot = wrapped(keys, slot + 1);
        keys->slots.at[slot] = tag_of(keys, hash) | (number + 1);
    }
    return true;
}

static bool widen(tn_keys *keys, size_t length)
{
    size_t old = keys->width;
    size_t width = length + length / 8; /* so that long keys are moved only a few times */
    if (!TN_RESERVE(keys->words, (width - old) * keys->count))
        return false;
    for (size_t number = keys->count; number-- > 0;) {
        uint64_t *moved = keys->words.at + number * width;
        memmove(moved, keys->words.at + number * old, old * sizeof *moved);
        memset(moved + old, 0, (width - old) * sizeof *moved);
    }
    keys->width = width;
    keys->words.count = width * keys->count;
    return true;
}

/* The number of a key, or else TN_NONE and the free slot where it belongs. */
static inline uint32_t find(const tn_keys *keys, tn_key key, size_t *slot)
{
    uint64_t hash = hash_of(key);
    uint32_t tag = tag_of(keys, hash);
    for (*slot = wrapped(keys, hash); keys->slots.at[*slot] != 0;
         *slot = wrapped(keys, *slot + 1)) {
        uint32_t number = (keys->slots.at[*slot] ^ tag) - 1;
        if (tn_keys_match(keys, number, key))
            return number;
    }
    return TN_NONE;
}

static uint32_t find_or_add(tn_keys *keys, tn_key key)
{
    if (key.length > keys->width && !widen(keys, key.length))
        return TN_NONE;
    if (2 * (size_t)keys->count >= keys->slots.count && !grow_index(keys))
        return TN_NONE;
    size_t slot;
    uint32_t known = find(keys, key, &slot);
    if (known != TN_NONE)
        return known;

    if (keys->count == TN_NONE - 1 || !TN_RESERVE(keys->words, keys->width))
        return TN_NONE;
    for (size_t i = 0; i < keys->width; i++)
        keys->words.at[keys->words.count++] = i < key.length ? key.word[i] : 0;
    keys->slots.at[slot] = tag_of(keys, hash_of(key)) | ++keys->count;
    return keys->count - 1;
}

inline uint32_t tn_keys_add(tn_keys *keys, tn_key key)
{
    /* Most keys are one word, and known. Told so, the compiler drops the loops over words. */
    if (key.length == 1 && keys->width == 1 && keys->slots.count > 0) {
        size_t slot;
        uint32_t known = find(keys, key, &slot);
        if (known != TN_NONE)
            return known;
    }
    return find_or_add(keys, key);
}

uint32_t tn_keys_add_real(tn_keys *keys, double value)
{
    uint64_t bits = tn_bits_of_double(value);
    return tn_keys_add(keys, (tn_key){&bits, 1});
}

void tn_keys_prefetch(const tn_keys *keys, tn_key key)
{
    if (keys->slots.count > 0)
        __builtin_prefetch(&keys->slots.at[wrapped(keys, hash_of(key))]);
}

void tn_keys_clear(tn_keys *keys)
{
    keys->count = 0;
    keys->words.count = 0;
    keys->slots.count = 0;
}

void tn_keys_drop_index(tn_keys *keys)
{
    free(keys->slots.at);
    memset(&keys->slots, 0, sizeof keys->slots);
}

void tn_keys_free(tn_keys *keys)
{
    free(keys->words.at);
    free(keys->slots.at);
    *keys = (tn_keys){0};
}
