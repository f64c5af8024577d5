/* Stochastic HEFT: HEFT with every time taken as its mean plus its standard deviation. */
#include "heuristics/schedule.h"

static void rank_cautiously(const tn_timetable *schedule)
{
    tn_planner *planner = schedule->planner;
    for (tn_task_id task = 0; task < planner->tasks; task++)
        planner->rank[task] = tn_average_duration(schedule, task);
    tn_route_cost route = tn_average_route(planner->model);
    route.latency *= tn_transfer_margin(schedule);
    route.packet_time *= tn_transfer_margin(schedule);
    tn_rank_upward(planner->graph, route, planner->rank);
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    tn_timetable schedule;
    if (tn_planner_start(&planner, model, rng, plan) &&
        tn_schedule_start(&schedule, &planner, TN_INSERT)) {
        schedule.cautious = true;
        rank_cautiously(&schedule);
        tn_order_by_rank(&planner);
        tn_schedule_each(&schedule, tn_first_to_finish);
    }
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_sheft = {
    "sheft", "as heft, with each time at its mean plus its standard deviation", make_plan};
