/* Opportunistic Load Balancing (as Braun and others, 2001, describe it). */
#include "heuristics/schedule.h"

/* With needs, no core is free for good: a processor is free when it has room for the task. */
static double free_at(const tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    if (!schedule->has_needs)
        return schedule->lines.of[on].free_at;
    return tn_start_on(schedule, task, on, tn_ready_on(schedule, task, on),
                       tn_duration(schedule, task, on));
}

static tn_processor_id first_free(const tn_timetable *schedule, tn_task_id task)
{
    tn_processor_id best = 0;
    double earliest = INFINITY;
    for (tn_processor_id on = 0; on < schedule->planner->processors; on++) {
        double time = free_at(schedule, task, on);
        if (tn_is_earlier(time, earliest)) {
            best = on;
            earliest = time;
        }
    }
    return best;
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    tn_timetable schedule;
    if (tn_planner_start(&planner, model, rng, plan) &&
        tn_schedule_start(&schedule, &planner, TN_APPEND)) {
        tn_put_parents_first(&planner);
        tn_schedule_each(&schedule, first_free);
    }
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_olb = {"olb", "tasks in file order, each on the processor that is free first",
                             make_plan};
