#include "kernels/calendar.h"

tn_calendar tn_calendar_create(size_t events, tn_arena *arena)
{
    size_t leaves = 1;
    while (leaves < events)
        leaves *= 2;
    tn_calendar calendar = {.tree = TN_ARRAY(arena, tn_match, 2 * leaves),
                            .item = TN_ARRAY(arena, uint32_t, leaves),
                            .free = TN_ARRAY(arena, uint32_t, leaves),
                            .leaves = leaves,
                            .room = leaves};
    if (!arena->failed)
        tn_calendar_clear(&calendar);
    return calendar;
}

void tn_calendar_clear(tn_calendar *calendar)
{
    for (uint32_t slot = 0; slot < calendar->room; slot++)
        calendar->free[slot] = slot;
    for (size_t first = calendar->leaves, width = calendar->room; width > 0; first /= 2, width /= 2)
        for (size_t node = first; node < first + width; node++)
            calendar->tree[node] = (tn_match){tn_bits_of_double(INFINITY), 0};
    calendar->root = calendar->leaves;
    calendar->room = 1;
    calendar->count = 0;
}
