#include "analytic/markov/cursor.h"

enum { DIGITS = 32, LOW_SETS = 16 };

static void flip_each_digit(tn_cursor *c, size_t field, uint32_t digits, uint64_t *key)
{
    for (; digits != 0; digits &= digits - 1) {
        size_t digit = (size_t)__builtin_ctz(digits);
        uint32_t *bit = &c->bit_of[digit * c->fields + field];
        if (*bit == 0) {
            c->digit_of[c->bits] = (uint32_t)(field * DIGITS + digit);
            *bit = ++c->bits;
        }
        key[(*bit - 1) / 64] ^= UINT64_C(1) << (*bit - 1) % 64;
    }
}

/* While keys are one word, a remembered mask saves a loop whose length is as good as random. */
static inline void flip_digits(tn_cursor *c, size_t field, uint32_t digits, uint64_t *key)
{
    uint64_t *mask = digits < LOW_SETS ? &c->mask_of[digits * c->fields + field] : NULL;
    uint64_t before = key[0];
    if (mask && *mask != 0) {
        key[0] ^= *mask;
        return;
    }
    flip_each_digit(c, field, digits, key);
    if (mask && c->bits <= 64)
        *mask = key[0] ^ before;
}

static void set_field(tn_cursor *c, size_t field, tn_tokens value)
{
    flip_digits(c, field, (uint32_t)(c->value[field] ^ value), c->key);
    c->value[field] = value;
}

/* After a jump, what the enabling calls interrupted means nothing. */
static void follow_enabling(tn_cursor *c, bool fired)
{
    tn_enabling *e = &c->enabling;
    for (size_t i = 0; i < e->touched_count; i++) {
        tn_transition_id id = e->touched[i];
        if (e->flags[id] & TN_CONCESSION)
            tn_bitset_add(&c->timed, id);
        else
            tn_bitset_remove(&c->timed, id);
        if (fired && e->flags[id] & TN_INTERRUPTED && !c->net->transitions.at[id].keeps_age)
            set_field(c, c->net->places.count + id, 0);
        e->flags[id] &= TN_CONCESSION;
    }
    e->touched_count = 0;
}

void tn_cursor_init(tn_cursor *cursor, const tn_net *net, tn_arena *arena)
{
    size_t fields = net->places.count + net->transitions.count;
    arena->failed |= fields >= TN_NONE / DIGITS;
    *cursor = (tn_cursor){.net = net,
                          .timed = tn_bitset_create((uint32_t)net->transitions.count + 1, arena),
                          .value = TN_ARRAY(arena, tn_tokens, fields),
                          .key = TN_ARRAY(arena, uint64_t, fields * DIGITS / 64 + 1),
                          .key_after = TN_ARRAY(arena, uint64_t, fields * DIGITS / 64 + 1),
                          .mask_of = TN_ARRAY(arena, uint64_t, fields * LOW_SETS),
                          .bit_of = TN_ARRAY(arena, uint32_t, fields * DIGITS),
                          .digit_of = TN_ARRAY(arena, uint32_t, fields * DIGITS),
                          .fields = fields};
    tn_enabling_init(&cursor->enabling, net, arena);
    if (arena->failed)
        return;
    memcpy(cursor->value, cursor->enabling.marking, net->places.count * sizeof(tn_tokens));
    follow_enabling(cursor, false);
}

void tn_cursor_adopt_keys(tn_cursor *cursor, const tn_cursor *other)
{
    cursor->bits = other->bits;
    memcpy(cursor->bit_of, other->bit_of, other->fields * DIGITS * sizeof *other->bit_of);
    memcpy(cursor->digit_of, other->digit_of, other->bits * sizeof *other->digit_of);
}

void tn_cursor_go_to(tn_cursor *cursor, tn_key key)
{
    bool moved = false;
    size_t length = tn_cursor_key(cursor).length;
    for (size_t i = 0; i < length; i++) {
        uint64_t word = i < key.length ? key.word[i] : 0;
        for (uint64_t differs = word ^ cursor->key[i]; differs != 0; differs &= differs - 1) {
            uint32_t digit = cursor->digit_of[64 * i + (size_t)__builtin_ctzll(differs)];
            cursor->value[digit / DIGITS] ^= 1 << digit % DIGITS;
            moved = true;
        }
        cursor->key[i] = word;
    }
    if (moved) {
        tn_enabling_move_to(&cursor->enabling, cursor->value);
        follow_enabling(cursor, false);
    }
}

void tn_cursor_advance_phase(tn_cursor *cursor, tn_transition_id id)
{
    size_t field = cursor->net->places.count + id;
    set_field(cursor, field, cursor->value[field] + 1);
}

tn_status tn_cursor_fire(tn_cursor *cursor, tn_transition_id id, tn_error *err)
{
    tn_enabling *e = &cursor->enabling;
    TN_TRY(tn_enabling_fire(e, id, err));
    for (size_t i = 0; i < e->change_count; i++)
        set_field(cursor, e->changes[i].place, e->marking[e->changes[i].place]);
    set_field(cursor, cursor->net->places.count + id, 0);
    follow_enabling(cursor, true);
    return TN_OK;
}

tn_key tn_cursor_key_after(tn_cursor *cursor, const tn_change *changes, size_t count)
{
    uint64_t *key = cursor->key_after;
    key[0] = cursor->key[0];
    for (size_t i = 1; i < tn_cursor_key(cursor).length; i++)
        key[i] = cursor->key[i];
    for (size_t i = 0; i < count; i++) {
        tn_tokens tokens = cursor->value[changes[i].place];
        flip_digits(cursor, changes[i].place, (uint32_t)(tokens ^ (tokens + changes[i].change)),
                    key);
    }
    return (tn_key){key, tn_cursor_key(cursor).length};
}
