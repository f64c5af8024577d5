/* The list-scheduling core: a schedule at mean times, built task by task. Every network that takes
 * time is reckoned as p2p. A task may be asked about, or placed, once its predecessors are.
 *
 * All that a runtime adds is reckoned here, so a heuristic need only avoid an infinite duration.
 * Tasks that have started are in place from the beginning. */
#ifndef TN_HEURISTICS_SCHEDULE_H
#define TN_HEURISTICS_SCHEDULE_H

#include "heuristics/planner.h"
#include "heuristics/resource_profile.h"
#include "heuristics/timeline.h"
#include "model/runtime.h"
#include "stats/instant.h"

/* Where tasks need more than a core, no core is theirs in particular, and both fill gaps. */
typedef enum {
    TN_APPEND, /* a task goes after the last one of a core */
    TN_INSERT, /* or into a gap that is long enough */
} tn_placement;

typedef struct {
    tn_planner *planner;
    bool has_needs;                /* more than a core for each task, or a launcher */
    tn_timelines lines;            /* these stay empty if it has */
    tn_resource_profiles profiles; /* if it has */
    double origin;
    tn_route_cost route;        /* between any two processors, unless there are links */
    tn_processor_id *processor; /* [tasks]; the plan's */
    double *start;              /* [tasks] */
    double *finish;             /* [tasks] */
    bool cautious;              /* each time counts as its mean plus its standard deviation */
} tn_timetable;

/* As tn_duration, if the planner is plain. */
static inline double tn_plain_duration(const tn_timetable *schedule, tn_task_id task,
                                       tn_processor_id on)
{
    const tn_model *model = schedule->planner->model;
    double mean = tn_task_mean(model, task, on);
    return schedule->cautious ? mean * (1 + tn_task_law(model, task, on)->cv) : mean;
}

/* What a schedule allows for a task; INFINITY where it may not run. */
TN_INLINE double tn_duration(const tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    if (tn_is_plain(schedule->planner))
        return tn_plain_duration(schedule, task, on);
    const tn_model *model = schedule->planner->model;
    double time = tn_time_on(schedule->planner, task, on);
    double cv = schedule->cautious && !isinf(time) ? tn_task_law(model, task, on)->cv : 0;
    return cv > 0 ? time + cv * (time - tn_launch_time(model, task)) : time;
}

/* Over the processors that a task may run on. */
double tn_average_duration(const tn_timetable *schedule, tn_task_id task);

/* What it multiplies the mean of a transfer by. */
static inline double tn_transfer_margin(const tn_timetable *schedule)
{
    return schedule->cautious ? 1 + tn_model_transfer_law(schedule->planner->model).cv : 1;
}

/* An empty schedule in the planner's arena. False if memory has run out. */
bool tn_schedule_start(tn_timetable *schedule, tn_planner *planner, tn_placement placement);

/* When a task's inputs would all be on a processor. O(parents). */
double tn_ready_on(const tn_timetable *schedule, tn_task_id task, tn_processor_id on);

double tn_start_with_needs(const tn_timetable *schedule, tn_task_id task, tn_processor_id on,
                           double ready, double duration);

/* When a task that is ready then, and takes so long, would start on a processor. */
static inline double tn_start_on(const tn_timetable *schedule, tn_task_id task, tn_processor_id on,
                                 double ready, double duration)
{
    return schedule->has_needs ? tn_start_with_needs(schedule, task, on, ready, duration)
                               : tn_earliest_start(&schedule->lines, on, ready, duration);
}

/* When a task would finish on a processor, or INFINITY. O(parents + log tasks). */
double tn_finish_on(const tn_timetable *schedule, tn_task_id task, tn_processor_id on);

/* Where a task would finish first; the earlier processor among equals. */
tn_processor_id tn_first_to_finish(const tn_timetable *schedule, tn_task_id task);

void tn_assign(tn_timetable *schedule, tn_task_id task, tn_processor_id on);

/* Call once all tasks are placed. Sorts the planner's order by start, and sets the plan's makespan
 * to the length of an in-order run at mean times. */
void tn_schedule_finish(tn_timetable *schedule);

typedef tn_processor_id tn_processor_rule(const tn_timetable *schedule, tn_task_id task);

/* Puts each task of the planner's order, which must be topological, where the rule says, and
 * finishes. A task that may not run there goes where it finishes first. */
void tn_schedule_each(tn_timetable *schedule, tn_processor_rule *rule);

/* All of the above, with each task where it finishes first. */
void tn_schedule_in_order(tn_planner *planner, tn_placement placement);

#endif
