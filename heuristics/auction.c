#include "heuristics/auction.h"

#include <math.h>

/* What does not change once a task's predecessors are placed. */
typedef struct {
    double ready;
    double duration;
} terms;

typedef struct {
    tn_bid bid;
    tn_task_id task;
    tn_processor_id best;
    tn_processor_id second;
    terms *on; /* [processors] */
} bidder;

typedef struct {
    tn_timetable schedule;
    tn_preference preference;
    uint32_t *waiting; /* [tasks]; its predecessors that are not placed */
    bidder *bidders;   /* [tasks]; in file order. Those past `count` keep their `on` for reuse. */
    uint32_t count;
} auction;

typedef struct {
    double start;
    double finish;
    tn_processor_id on;
} slot;

static bool is_better(tn_preference preference, slot a, slot b)
{
    if (preference == TN_FIRST_START && tn_is_earlier(a.start, b.start))
        return true;
    return tn_is_earlier(a.finish, b.finish) &&
           (preference == TN_FIRST_FINISH || !tn_is_earlier(b.start, a.start));
}

static void make_bid(const auction *a, bidder *b)
{
    const tn_planner *planner = a->schedule.planner;
    slot best = {INFINITY, INFINITY, 0};
    slot second = best;
    for (tn_processor_id on = 0; on < planner->processors; on++) {
        double start = tn_larger(b->on[on].ready, a->schedule.lines.of[on].free_at);
        slot here = {start, start + b->on[on].duration, on};
        if (!is_better(a->preference, here, second))
            continue;
        second = here;
        if (is_better(a->preference, here, best)) {
            second = best;
            best = here;
        }
    }
    b->best = best.on;
    b->second = second.on;
    b->bid = (tn_bid){planner->rank[b->task], best.start, best.finish,
                      planner->processors > 1 ? second.finish : best.finish};
}

static void admit(auction *a, tn_task_id task)
{
    tn_planner *planner = a->schedule.planner;
    bidder b = {.task = task, .on = a->bidders[a->count].on};
    if (!b.on && !(b.on = TN_ARRAY(&planner->arena, terms, planner->processors)))
        return;
    for (tn_processor_id on = 0; on < planner->processors; on++)
        b.on[on] =
            (terms){tn_ready_on(&a->schedule, task, on), tn_duration(&a->schedule, task, on)};
    make_bid(a, &b);
    uint32_t at = a->count++;
    for (; at > 0 && a->bidders[at - 1].task > task; at--)
        a->bidders[at] = a->bidders[at - 1];
    a->bidders[at] = b;
}

static bidder take_winner(auction *a, tn_outbids *outbids)
{
    uint32_t at = 0;
    for (uint32_t i = 1; i < a->count; i++)
        if (outbids(&a->bidders[i].bid, &a->bidders[at].bid))
            at = i;
    bidder winner = a->bidders[at];
    memmove(&a->bidders[at], &a->bidders[at + 1], (--a->count - at) * sizeof winner);
    a->bidders[a->count] = winner;
    return winner;
}

/* The winner's processor only gets worse, so a bid that did not count on it stands. */
static void award(auction *a, bidder winner)
{
    const tn_graph *graph = a->schedule.planner->graph;
    tn_assign(&a->schedule, winner.task, winner.best);
    for (uint32_t i = 0; i < a->count; i++)
        if (a->bidders[i].best == winner.best || a->bidders[i].second == winner.best)
            make_bid(a, &a->bidders[i]);
    TN_EACH (edge, graph->outputs, winner.task)
        if (--a->waiting[graph->edges.at[*edge].to] == 0)
            admit(a, graph->edges.at[*edge].to);
}

void tn_hold_auction(tn_planner *planner, tn_preference preference, tn_outbids *outbids)
{
    if (planner->model->machine.unlimited) {
        tn_put_parents_first(planner);
        tn_schedule_in_order(planner, TN_APPEND);
        return;
    }
    auction a = {.preference = preference,
                 .waiting = TN_ARRAY(&planner->arena, uint32_t, planner->tasks),
                 .bidders = TN_ARRAY(&planner->arena, bidder, planner->tasks)};
    if (!tn_schedule_start(&a.schedule, planner, TN_APPEND))
        return;
    for (tn_task_id task = 0; task < planner->tasks; task++) {
        a.waiting[task] = tn_group_size(planner->graph->inputs, task);
        if (a.waiting[task] == 0)
            admit(&a, task);
    }
    while (a.count > 0)
        award(&a, take_winner(&a, outbids));
    if (!planner->arena.failed)
        tn_schedule_finish(&a.schedule);
}
