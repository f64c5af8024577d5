/* Min-Min (Ibarra and Kim, 1977), over the tasks whose predecessors are placed. */
#include "heuristics/auction.h"

static bool outbids(const tn_bid *a, const tn_bid *b)
{
    return tn_is_earlier(a->finish, b->finish);
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan))
        tn_hold_auction(&planner, TN_FIRST_FINISH, outbids);
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_min_min = {"min-min", "the ready task that can finish first", make_plan};
