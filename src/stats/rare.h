/* What a mean may miss because of events that are too rare in its sample.
 *
 * Student's interval needs each thing that matters to have happened many times. If an event that
 * moves a value by `jump` was seen k times in n, Poisson's upper limit on k exceeds the normal one
 * by at most -ln(the chance in one tail), which is 3.7 at 95%, even for k = 0. */
#ifndef TN_STATS_RARE_H
#define TN_STATS_RARE_H

#include "stats/estimate.h"
#include "stats/law.h"

/* A jump within so many standard deviations is no rare event. */
#define TN_COMMON_JUMP 4

/* How much further an end of the interval must reach. 0 where that would hardly matter. */
double tn_rare_allowance(tn_estimate mean, double jump, double count, double confidence);

/* Moves each end by the allowance for a jump in its direction. */
tn_estimate tn_allow_for_jumps(tn_estimate mean, double down, double up, double count,
                               double confidence);

/* For an estimate whose own distribution has this skewness. A sample shows too little of it just
 * when the mean is too low, so it counts as fully as a jump does. */
tn_estimate tn_allow_for_skewness(tn_estimate mean, double skewness, double confidence);

/* Roughly the mean by which a draw exceeds the largest of `count`, given that it does. For a light
 * tail, the standard deviation. */
double tn_law_excess(const tn_law *law, double count);

#endif
