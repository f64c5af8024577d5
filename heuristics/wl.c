/* Weighted Length (Shirazi, Wang and Pathak). docs/heuristics.md says whence the formula comes. */
#include "heuristics/schedule.h"

static void rank_by_weighted_length(tn_planner *planner)
{
    const tn_graph *graph = planner->graph;
    tn_average_means(planner->model, planner->rank);
    for (uint32_t i = planner->tasks; i-- > 0;) {
        tn_task_id task = graph->order[i];
        double longest = 0;
        double sum = 0;
        TN_EACH (edge, graph->outputs, task) {
            double length = tn_lag_of(graph, *edge) + planner->rank[graph->edges.at[*edge].to];
            longest = tn_larger(longest, length);
            sum += length;
        }
        double branching = longest > 0 ? sum / longest : 0;
        planner->rank[task] = planner->rank[task] + longest + branching;
    }
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan)) {
        rank_by_weighted_length(&planner);
        tn_order_by_rank(&planner);
        tn_schedule_in_order(&planner, TN_APPEND);
    }
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_wl = {"wl", "by weighted length to the exit, each where it finishes first",
                            make_plan};
