/* When two times are one instant. Rounding must not split an instant: 0.1 + 0.2 ties with 0.3. */
#ifndef TN_STATS_INSTANT_H
#define TN_STATS_INSTANT_H

#include <stdbool.h>

/* Far above the rounding error of a long sum, and far below any difference that a model means. */
#define TN_TIE_TOLERANCE 1e-11

/* The latest time that still belongs to the instant that begins at `time`. */
static inline double tn_end_of_instant(double time)
{
    return time * (1 + TN_TIE_TOLERANCE);
}

/* By more than rounding. */
static inline bool tn_is_earlier(double time, double than)
{
    return tn_end_of_instant(time) < than;
}

static inline bool tn_same_instant(double a, double b)
{
    return !tn_is_earlier(a, b) && !tn_is_earlier(b, a);
}

#endif
