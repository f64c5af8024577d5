#include "search/objective.h"

#include "base/names.h"
#include "base/number.h"

/* A band reaches this far towards the nearer end of the distribution. Its middle stays out of the
 * last part, where too few replications would count. */
#define BAND_REACH 0.8
#define LAST_PART 0.02

tn_status tn_objective_parse(const char *text, tn_objective *objective, tn_error *err)
{
    double percent;
    if (tn_same_keyword(text, "mean"))
        *objective = (tn_objective){.kind = TN_LEAST_MEAN};
    else if (tn_same_keyword(text, "deadline"))
        *objective = (tn_objective){.kind = TN_MEET_DEADLINE};
    else if ((*text == 'p' || *text == 'P') && tn_parse_number(text + 1, &percent) && percent > 0 &&
             percent < 100)
        *objective = (tn_objective){.kind = TN_LEAST_QUANTILE, .level = percent / 100};
    else
        return tn_fail(
            err, TN_EINPUT,
            "expected mean, deadline, or a percentile above p0 and below p100, such as p95");
    return TN_OK;
}

static double quantile(const tn_sample *sample, double level)
{
    return tn_sample_ranked(sample, (uint64_t)fmax(1, ceil(level * (double)sample->count)));
}

double tn_objective_score(const tn_objective *objective, const tn_sample *sample)
{
    double mean = tn_moments_mean(&sample->finite);
    if (objective->kind == TN_LEAST_MEAN)
        return mean;
    if (objective->kind == TN_LEAST_QUANTILE)
        return quantile(sample, objective->level);
    double misses = (double)sample->count - tn_sample_below(sample, objective->deadline);
    double below_one = mean > 0 ? mean / (2 * mean + objective->deadline) : 0;
    return (misses + below_one) / (double)sample->count;
}

tn_focus tn_objective_focus(const tn_objective *objective, const tn_sample *sample)
{
    if (objective->kind == TN_LEAST_MEAN)
        return TN_NO_FOCUS;
    double level = objective->kind == TN_LEAST_QUANTILE
                       ? objective->level
                       : tn_sample_below(sample, objective->deadline) / (double)sample->count;
    if (level == 0) /* the deadline is out of sight, and the mean shows the way best */
        return TN_NO_FOCUS;
    level = fmin(fmax(level, LAST_PART), 1 - LAST_PART);
    double reach = BAND_REACH * fmin(level, 1 - level);
    tn_focus band = {quantile(sample, level - reach), quantile(sample, level + reach), 2 * reach};
    return band.low < band.high ? band : TN_NO_FOCUS;
}
