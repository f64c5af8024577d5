/* Max-Min (Ibarra and Kim, 1977), over the tasks whose predecessors are placed. */
#include "heuristics/dynamic_list.h"

static bool goes_first(const tn_list_candidate *a, const tn_list_candidate *b)
{
    return tn_is_earlier(b->finish, a->finish);
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan))
        tn_schedule_dynamically(&planner, TN_FIRST_FINISH, goes_first);
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_max_min = {"max-min", "the ready task whose earliest finish is latest",
                                 make_plan};
