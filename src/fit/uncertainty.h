/* From a few observations of a spread to an interval that holds. */
#ifndef TN_FIT_UNCERTAINTY_H
#define TN_FIT_UNCERTAINTY_H

#include <math.h>

#include "stats/special.h"

/* Intervals leave this much out on each side. */
#define TN_FORECAST_TAIL 0.05

/* The half-width of such an interval for a normal law of sd 1. */
#define TN_NORMAL_HALF_WIDTH 1.6448536269514722

/* An assumed sd counts for one observation if there is none, and for ever less after that. */
static inline double tn_weight_of_assumption(double freedom)
{
    return 1 / (1 + freedom);
}

/* `variance` is an estimate with so many degrees of freedom, and may have come out negative. */
static inline double tn_pooled_sd(double variance, double freedom, double assumed_sd)
{
    double weight = tn_weight_of_assumption(freedom);
    return sqrt((freedom * fmax(0, variance) + weight * assumed_sd * assumed_sd) /
                (freedom + weight));
}

/* By how much Student's interval is wider than the normal one, for such an sd. */
static inline double tn_student_factor(double freedom)
{
    return tn_student_quantile(1 - TN_FORECAST_TAIL,
                               freedom + 3 * tn_weight_of_assumption(freedom)) /
           TN_NORMAL_HALF_WIDTH;
}

#endif
