#include "net/question.h"

#include <math.h>

const char *tn_measure_name(tn_arena *arena, const char *kind, const char *id)
{
    return tn_arena_format(arena, "%s%s%s", kind, id ? "." : "", id ? id : "");
}

tn_status tn_reward_rate(const tn_measure *measure, const tn_tokens *marking, double *rate,
                         tn_error *err)
{
    if (measure->kind == TN_MEASURE_TOKENS)
        *rate = measure->offset + measure->factor * marking[measure->subject];
    else
        *rate = measure->kind == TN_MEASURE_REWARD ? tn_expr_value(measure->reward, marking) : 0;
    if (isfinite(*rate))
        return TN_OK;
    return tn_fail(err, TN_EINPUT, "measure '%s' has no finite value in a reachable marking",
                   measure->name);
}

tn_status tn_goal_holds(const tn_expr *goal, const tn_tokens *marking, bool *holds, tn_error *err)
{
    double value = tn_expr_value(goal, marking);
    *holds = value != 0;
    if (isnan(value))
        return tn_fail(err, TN_EINPUT,
                       "the condition of --until has no value in a reachable marking");
    return TN_OK;
}
