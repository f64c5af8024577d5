/* Heavy Node First (Shirazi, Wang and Pathak, as Lopez-Benitez and Hyon describe it). */
#include "heuristics/schedule.h"

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan)) {
        tn_sort_by_size(&planner, TN_FALLING);
        tn_rank_by_level(planner.graph, planner.rank);
        tn_sort_tasks(&planner, planner.rank, TN_RISING);
        tn_schedule_in_order(&planner, TN_APPEND);
    }
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_hnf = {
    "hnf", "level by level, the heaviest task first, where it finishes first", make_plan};
