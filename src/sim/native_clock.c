/* Activities that share a host or the bus all advance at one speed, so their order never changes.
 * They wait in a calendar of their own, under a virtual time that runs at that speed, and only the
 * first of them stands in the main calendar. So a change in their number costs nothing for each. */
#include "sim/native_clock.h"

#include <stdlib.h>

#include "kernels/calendar.h"
#include "net/rules.h"
#include "stats/instant.h"

typedef struct {
    tn_calendar members;
    double work;   /* that each has been given: the virtual time */
    double since;  /* the time at which `work` was true */
    uint32_t slot; /* in the main calendar, while it has members */
    uint32_t size; /* how many it can have in this net */
} share;

typedef struct {
    tn_clock methods;
    const tn_net *net;
    double now;
    tn_calendar main; /* of transitions, and after them shares */
    uint32_t *slot;   /* [transitions]; in the main calendar or its share's */
    share *shares;    /* [hosts + 1] */
    size_t share_count;
    tn_arena arena;
} native_clock;

static void count_sharers(native_clock *c)
{
    for (size_t id = 0; id < c->share_count; id++)
        c->shares[id].size = 0;
    for (tn_transition_id id = 0; id < c->net->transitions.count; id++) {
        uint32_t group = tn_share_of(c->net, &c->net->transitions.at[id]);
        if (group != TN_NONE)
            c->shares[group].size++;
    }
}

static bool clear_if_it_fits(native_clock *c)
{
    if (c->share_count != c->net->hosts.count + 1 || c->net->transitions.count >= c->main.leaves)
        return false;
    count_sharers(c);
    for (share *s = c->shares; s < c->shares + c->share_count; s++) {
        if (s->size > s->members.leaves)
            return false;
        if (s->members.leaves > 0)
            tn_calendar_clear(&s->members);
    }
    tn_calendar_clear(&c->main);
    return true;
}

static tn_status reset(tn_clock *clock, const tn_net *net, tn_error *err)
{
    native_clock *c = (native_clock *)clock;
    if (net->platform)
        return tn_fail(err, TN_EINPUT,
                       "the native engine cannot run a SimGrid platform: leave out --engine, or "
                       "give --speeds and --bandwidth");
    c->net = net;
    c->now = 0;
    if (clear_if_it_fits(c))
        return TN_OK;
    tn_arena_free(&c->arena);
    c->main = tn_calendar_create(net->transitions.count + 1, &c->arena);
    c->slot = TN_ARRAY(&c->arena, uint32_t, c->main.leaves);
    c->shares = TN_ARRAY(&c->arena, share, net->hosts.count + 1);
    c->share_count = c->arena.failed ? 0 : net->hosts.count + 1;
    if (!c->arena.failed)
        count_sharers(c);
    for (share *s = c->shares; !c->arena.failed && s < c->shares + c->share_count; s++)
        if (s->size > 0)
            s->members = tn_calendar_create(s->size, &c->arena);
    c->share_count = c->arena.failed ? 0 : c->share_count;
    return c->arena.failed ? tn_no_memory(err) : TN_OK;
}

/* Brings a share's virtual time up to now, and takes it off the main calendar, to change it. */
static share *open_share(native_clock *c, uint32_t id)
{
    share *s = &c->shares[id];
    if (s->members.count > 0) {
        s->work += (c->now - s->since) / tn_slowdown(c->net, id, s->members.count);
        tn_calendar_remove(&c->main, s->slot);
    } else {
        s->work = 0;
    }
    s->since = c->now;
    return s;
}

static void close_share(native_clock *c, uint32_t id)
{
    share *s = &c->shares[id];
    if (s->members.count == 0)
        return;
    double left = fmax(0, tn_calendar_first_time(&s->members) - s->work);
    s->slot = tn_calendar_add(&c->main, (uint32_t)c->net->transitions.count + id,
                              c->now + left * tn_slowdown(c->net, id, s->members.count));
}

static void start(tn_clock *clock, tn_transition_id id, double delay)
{
    native_clock *c = (native_clock *)clock;
    uint32_t group = tn_share_of(c->net, &c->net->transitions.at[id]);
    if (group == TN_NONE) {
        c->slot[id] = tn_calendar_add(&c->main, id, c->now + delay);
        return;
    }
    share *s = open_share(c, group);
    c->slot[id] = tn_calendar_add(&s->members, id, s->work + delay);
    close_share(c, group);
}

static double stop(tn_clock *clock, tn_transition_id id)
{
    native_clock *c = (native_clock *)clock;
    uint32_t group = tn_share_of(c->net, &c->net->transitions.at[id]);
    share *s = group == TN_NONE ? NULL : open_share(c, group);
    tn_calendar *calendar = s ? &s->members : &c->main;
    double left = tn_calendar_time(calendar, c->slot[id]) - (s ? s->work : c->now);
    tn_calendar_remove(calendar, c->slot[id]);
    if (s)
        close_share(c, group);
    return left > 0 ? left : 0;
}

static tn_transition_id first_to_end(const native_clock *c)
{
    uint32_t item = tn_calendar_first_item(&c->main);
    size_t transitions = c->net->transitions.count;
    return item < transitions ? item
                              : tn_calendar_first_item(&c->shares[item - transitions].members);
}

static bool next_ties(const native_clock *c)
{
    double end = tn_calendar_first_time(&c->main);
    return end <= tn_end_of_instant(c->now) &&
           (end == c->now ||
            tn_law_has_atoms(&c->net->laws.at[c->net->transitions.at[first_to_end(c)].law]));
}

static size_t advance(tn_clock *clock, double horizon, double *now, tn_transition_id *ended)
{
    native_clock *c = (native_clock *)clock;
    if (tn_calendar_first_time(&c->main) > tn_end_of_instant(horizon))
        return 0;
    *now = c->now = tn_calendar_first_time(&c->main);
    size_t count = 0;
    do {
        if (tn_calendar_first_item(&c->main) < c->net->transitions.count)
            ended[count] = tn_calendar_pop(&c->main);
        else
            stop(clock, ended[count] = first_to_end(c));
        count++;
    } while (next_ties(c));
    return count;
}

tn_clock *tn_native_clock_create(void)
{
    native_clock *c = calloc(1, sizeof *c);
    if (!c)
        return NULL;
    c->methods = (tn_clock){.reset = reset, .start = start, .stop = stop, .advance = advance};
    return &c->methods;
}

void tn_native_clock_destroy(tn_clock *clock)
{
    if (clock)
        tn_arena_free(&((native_clock *)clock)->arena);
    free(clock);
}
