/* Future events in a tournament tree. Every change replays one path from a leaf to the root, with
 * no branch that depends on the times: for random times that is about twice as fast as a heap. The
 * tree is only as high as the most events that it has held at once. */
#ifndef TN_KERNELS_CALENDAR_H
#define TN_KERNELS_CALENDAR_H

#include <math.h>

#include "base/memory.h"
#include "stats/rng.h"

/* Times are not negative, so their bit patterns order them. */
typedef struct {
    uint64_t bits;
    uint64_t slot;
} tn_match;

typedef struct {
    tn_match *tree; /* node n has the children 2n and 2n + 1; slot s is the leaf `leaves` + s */
    uint32_t *item; /* [leaves]; what each slot holds */
    uint32_t *free; /* [leaves]; from `count` on, the free slots */
    size_t leaves;
    size_t root; /* of the subtree in use */
    size_t room; /* the number of its leaves */
    size_t count;
} tn_calendar;

/* An empty calendar for at most `events` at once. Sets arena->failed if memory runs out. */
tn_calendar tn_calendar_create(size_t events, tn_arena *arena);

void tn_calendar_clear(tn_calendar *calendar);

TN_INLINE void tn_calendar_set(tn_calendar *calendar, uint32_t slot, double time)
{
    tn_match *tree = calendar->tree;
    tn_match winner = {tn_bits_of_double(time), slot};
    size_t node = calendar->leaves + slot;
    tree[node] = winner;
    for (size_t root = calendar->root; node != root; node /= 2) {
        tn_match rival = tree[node ^ 1];
        uint64_t loses = -(uint64_t)(rival.bits < winner.bits);
        winner.slot ^= (winner.slot ^ rival.slot) & loses;
        winner.bits = rival.bits < winner.bits ? rival.bits : winner.bits;
        tree[node / 2] = winner;
    }
}

/* Returns the event's slot. */
TN_INLINE uint32_t tn_calendar_add(tn_calendar *calendar, uint32_t item, double time)
{
    if (calendar->count == calendar->room) {
        calendar->room *= 2;
        calendar->root /= 2;
    }
    uint32_t slot = calendar->free[calendar->count++];
    calendar->item[slot] = item;
    tn_calendar_set(calendar, slot, time);
    return slot;
}

TN_INLINE double tn_calendar_time(const tn_calendar *calendar, uint32_t slot)
{
    return tn_double_of_bits(calendar->tree[calendar->leaves + slot].bits);
}

TN_INLINE void tn_calendar_remove(tn_calendar *calendar, uint32_t slot)
{
    calendar->free[--calendar->count] = slot;
    tn_calendar_set(calendar, slot, INFINITY);
}

/* Infinite when there is no event. */
TN_INLINE double tn_calendar_first_time(const tn_calendar *calendar)
{
    return tn_double_of_bits(calendar->tree[calendar->root].bits);
}

TN_INLINE uint32_t tn_calendar_first_slot(const tn_calendar *calendar)
{
    return (uint32_t)calendar->tree[calendar->root].slot;
}

TN_INLINE uint32_t tn_calendar_first_item(const tn_calendar *calendar)
{
    return calendar->item[tn_calendar_first_slot(calendar)];
}

/* Removes the first event, and returns its item. */
TN_INLINE uint32_t tn_calendar_pop(tn_calendar *calendar)
{
    uint32_t slot = tn_calendar_first_slot(calendar);
    tn_calendar_remove(calendar, slot);
    return calendar->item[slot];
}

#endif
