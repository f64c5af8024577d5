#include "kernels/event_list.h"

#include "net/rules.h"

/* Brings a share's virtual time up to now, and takes it off the main calendar, to change it. */
static tn_share *open_share(tn_event_list *list, uint32_t id)
{
    tn_share *s = &list->shares[id];
    if (s->members.count > 0) {
        s->work += (list->now - s->since) / tn_sharing_factor(s->cores, s->members.count);
        tn_calendar_remove(&list->main, s->slot);
    } else {
        s->work = 0;
    }
    s->since = list->now;
    return s;
}

static void close_share(tn_event_list *list, uint32_t id)
{
    tn_share *s = &list->shares[id];
    if (s->members.count == 0)
        return;
    double left = fmax(0, tn_calendar_first_time(&s->members) - s->work);
    s->slot = tn_calendar_add(&list->main, TN_FIRST_SHARE_ITEM + id,
                              list->now + left * tn_sharing_factor(s->cores, s->members.count));
}

uint32_t tn_share_add(tn_event_list *list, uint32_t share, uint32_t item, double delay)
{
    tn_share *s = open_share(list, share);
    uint32_t slot = tn_calendar_add(&s->members, item, s->work + delay);
    close_share(list, share);
    return slot;
}

double tn_share_remove(tn_event_list *list, uint32_t share, uint32_t slot)
{
    tn_share *s = open_share(list, share);
    double left = tn_calendar_time(&s->members, slot) - s->work;
    tn_calendar_remove(&s->members, slot);
    close_share(list, share);
    return left;
}

double tn_event_list_remove(tn_event_list *list, uint32_t share, uint32_t slot)
{
    if (share != TN_NONE)
        return tn_larger(tn_share_remove(list, share, slot), 0);
    double left = tn_calendar_time(&list->main, slot) - list->now;
    tn_calendar_remove(&list->main, slot);
    return tn_larger(left, 0);
}
