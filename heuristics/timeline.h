/* When the cores of each processor are idle, in a schedule that is being built. */
#ifndef TN_HEURISTICS_TIMELINE_H
#define TN_HEURISTICS_TIMELINE_H

#include "model/machine.h"

/* The two trees are of idle intervals, from all the processor's cores together. */
typedef struct {
    double free_at;  /* from then on, one core has nothing to do */
    double longest;  /* no gap has room for more, and */
    double latest;   /* none ends later */
    uint32_t gaps;   /* before and between tasks */
    uint32_t tails;  /* after the last task of each core that has one */
    uint32_t unused; /* the number of cores that have none */
} tn_timeline;

typedef struct {
    tn_timeline *of;           /* [processors] */
    struct tn_idle *intervals; /* the nodes of all trees; 0 is the empty tree */
    uint32_t interval_count;
    double least_gap; /* shorter gaps are forgotten, so INFINITY rules insertion out */
} tn_timelines;

/* With room for `tasks` bookings. Sets arena->failed if memory runs out. */
tn_timelines tn_timelines_create(const tn_machine *machine, size_t tasks, double least_gap,
                                 tn_arena *arena);

/* Forgets all bookings. */
void tn_timelines_clear(tn_timelines *lines, const tn_machine *machine, double least_gap);

/* The earliest start in a gap, or INFINITY. O(log gaps). */
double tn_start_in_gap(const tn_timelines *lines, tn_processor_id on, double ready,
                       double duration);

/* The first time from `ready` on at which one core is idle for `duration`. */
static inline double tn_earliest_start(const tn_timelines *lines, tn_processor_id on, double ready,
                                       double duration)
{
    const tn_timeline *line = &lines->of[on];
    double start = tn_larger(ready, line->free_at);
    if (duration > line->longest || ready + duration > line->latest || start == ready)
        return start;
    double in_gap = tn_start_in_gap(lines, on, ready, duration);
    return in_gap < start ? in_gap : start;
}

/* Takes a core at the earliest start, and returns that. O(log bookings). */
double tn_book(tn_timelines *lines, tn_processor_id on, double ready, double duration);

#endif
