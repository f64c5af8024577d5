#include "sim/native_clock.h"

#include <stdlib.h>

#include "kernels/event_list.h"
#include "net/rules.h"
#include "stats/instant.h"

typedef struct {
    tn_clock methods;
    const tn_net *net;
    tn_event_list events;
    uint32_t *slot;  /* [transitions] */
    uint32_t *sizes; /* [shares]; how many members each can have in this net */
    size_t share_count;
    tn_arena arena;
} native_clock;

static void count_sharers(native_clock *c)
{
    memset(c->sizes, 0, c->share_count * sizeof *c->sizes);
    for (tn_transition_id id = 0; id < c->net->transitions.count; id++) {
        uint32_t share = tn_share_of(c->net, &c->net->transitions.at[id]);
        if (share != TN_NONE)
            c->sizes[share]++;
    }
}

static bool clear_if_it_fits(native_clock *c)
{
    if (c->share_count != c->net->hosts.count + 1 ||
        c->net->transitions.count >= c->events.main.leaves)
        return false;
    count_sharers(c);
    for (uint32_t id = 0; id < c->share_count; id++) {
        tn_share *share = &c->events.shares[id];
        if (c->sizes[id] > share->members.leaves)
            return false;
        if (share->members.leaves > 0)
            tn_calendar_clear(&share->members);
        share->cores = tn_share_cores(c->net, id);
    }
    tn_calendar_clear(&c->events.main);
    return true;
}

static tn_status allocate(native_clock *c, tn_error *err)
{
    size_t shares = c->net->hosts.count + 1;
    tn_arena_free(&c->arena);
    c->events.main = tn_calendar_create(c->net->transitions.count + 1, &c->arena);
    c->events.shares = TN_ARRAY(&c->arena, tn_share, shares);
    c->slot = TN_ARRAY(&c->arena, uint32_t, c->events.main.leaves);
    c->sizes = TN_ARRAY(&c->arena, uint32_t, shares);
    c->share_count = shares;
    if (!c->arena.failed)
        count_sharers(c);
    for (uint32_t id = 0; !c->arena.failed && id < shares; id++)
        if (c->sizes[id] > 0)
            c->events.shares[id] =
                (tn_share){.members = tn_calendar_create(c->sizes[id], &c->arena),
                           .cores = tn_share_cores(c->net, id)};
    c->share_count = c->arena.failed ? 0 : shares;
    return c->arena.failed ? tn_no_memory(err) : TN_OK;
}

static tn_status reset(tn_clock *clock, const tn_net *net, tn_error *err)
{
    native_clock *c = (native_clock *)clock;
    if (net->platform)
        return tn_fail(err, TN_EINPUT,
                       "the native engine cannot run a SimGrid platform: leave out --engine, or "
                       "give --speeds and --bandwidth");
    c->net = net;
    c->events.now = 0;
    return clear_if_it_fits(c) ? TN_OK : allocate(c, err);
}

static void start(tn_clock *clock, tn_transition_id id, double delay)
{
    native_clock *c = (native_clock *)clock;
    uint32_t share = tn_share_of(c->net, &c->net->transitions.at[id]);
    c->slot[id] = tn_event_list_add(&c->events, share, id, delay);
}

static double stop(tn_clock *clock, tn_transition_id id)
{
    native_clock *c = (native_clock *)clock;
    uint32_t share = tn_share_of(c->net, &c->net->transitions.at[id]);
    return tn_event_list_remove(&c->events, share, c->slot[id]);
}

static bool next_ties(const native_clock *c)
{
    double end = tn_calendar_first_time(&c->events.main);
    if (end > tn_end_of_instant(c->events.now))
        return false;
    const tn_transition *next = &c->net->transitions.at[tn_event_list_first(&c->events)];
    return end == c->events.now || tn_law_has_atoms(&c->net->laws.at[next->law]);
}

static size_t advance(tn_clock *clock, double horizon, double *now, tn_transition_id *ended)
{
    native_clock *c = (native_clock *)clock;
    if (tn_calendar_first_time(&c->events.main) > tn_end_of_instant(horizon))
        return 0;
    *now = c->events.now = tn_calendar_first_time(&c->events.main);
    size_t count = 0;
    do
        ended[count++] = tn_event_list_pop(&c->events);
    while (next_ties(c));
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
