/* Opportunistic Load Balancing (as Braun and others, 2001, describe it). */
#include "heuristics/schedule.h"

static tn_processor_id first_free(const tn_timetable *schedule, tn_task_id task)
{
    (void)task;
    tn_processor_id best = 0;
    for (tn_processor_id on = 1; on < schedule->planner->processors; on++)
        if (tn_is_earlier(schedule->lines.of[on].free_at, schedule->lines.of[best].free_at))
            best = on;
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
