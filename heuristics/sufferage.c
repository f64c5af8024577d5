/* Sufferage (Maheswaran and others, 1999), over the tasks whose predecessors are placed. */
#include "heuristics/dynamic_list.h"

/* The larger second_finish - finish wins. Sums are compared: a difference magnifies rounding. */
static bool goes_first(const tn_list_candidate *a, const tn_list_candidate *b)
{
    return tn_is_earlier(b->second_finish + a->finish, a->second_finish + b->finish);
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan))
        tn_schedule_dynamically(&planner, TN_FIRST_FINISH, goes_first);
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_sufferage = {
    "sufferage", "the ready task that loses most without its best processor", make_plan};
