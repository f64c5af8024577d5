/* Future events, some of which share processors or a bus.
 *
 * The members of a share all advance at one speed, so their order never changes. They wait in a
 * calendar of their own, under a virtual time that runs at that speed, and only the first of them
 * stands in the main calendar. So a change in their number costs nothing for each. */
#ifndef TN_KERNELS_EVENT_LIST_H
#define TN_KERNELS_EVENT_LIST_H

#include "kernels/calendar.h"

/* Items lie below this. In the main calendar, those from here on stand for shares. */
#define TN_FIRST_SHARE_ITEM UINT32_C(0xF0000000)

typedef struct {
    tn_calendar members;
    uint32_t cores;
    double work;   /* that each has been given: the virtual time */
    double since;  /* the time at which `work` was true */
    uint32_t slot; /* in the main calendar, while it has members */
} tn_share;

/* The main calendar needs room for the shares too. */
typedef struct {
    double now;
    tn_calendar main;
    tn_share *shares;
} tn_event_list;

/* These two are for an item with a share. */
uint32_t tn_share_add(tn_event_list *list, uint32_t share, uint32_t item, double delay);
double tn_share_remove(tn_event_list *list, uint32_t share, uint32_t slot);

/* Adds an item that takes `delay` if it is alone. `share` may be TN_NONE. Returns its slot. */
TN_INLINE uint32_t tn_event_list_add(tn_event_list *list, uint32_t share, uint32_t item,
                                     double delay)
{
    return share == TN_NONE ? tn_calendar_add(&list->main, item, list->now + delay)
                            : tn_share_add(list, share, item, delay);
}

/* Returns what was left of its delay. */
double tn_event_list_remove(tn_event_list *list, uint32_t share, uint32_t slot);

TN_INLINE uint32_t tn_event_list_first(const tn_event_list *list)
{
    uint32_t item = tn_calendar_first_item(&list->main);
    return item < TN_FIRST_SHARE_ITEM
               ? item
               : tn_calendar_first_item(&list->shares[item - TN_FIRST_SHARE_ITEM].members);
}

/* Removes the first item, and returns it. The time does not move. */
TN_INLINE uint32_t tn_event_list_pop(tn_event_list *list)
{
    uint32_t item = tn_calendar_first_item(&list->main);
    if (item < TN_FIRST_SHARE_ITEM)
        return tn_calendar_pop(&list->main);
    uint32_t share = item - TN_FIRST_SHARE_ITEM;
    const tn_calendar *members = &list->shares[share].members;
    item = tn_calendar_first_item(members);
    tn_share_remove(list, share, tn_calendar_first_slot(members));
    return item;
}

#endif
