/* Earliest Task First (Hwang, Chow, Anger and Lee, 1989). */
#include "heuristics/dynamic_list.h"

static bool goes_first(const tn_list_candidate *a, const tn_list_candidate *b)
{
    return tn_is_earlier(a->start, b->start) ||
           (!tn_is_earlier(b->start, a->start) && tn_is_earlier(b->rank, a->rank));
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan)) {
        tn_average_means(model, planner.rank);
        tn_rank_upward(&model->graph, (tn_route_cost){0}, planner.rank);
        tn_schedule_dynamically(&planner, TN_FIRST_START, goes_first);
    }
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_etf = {"etf", "the ready task that can start first", make_plan};
