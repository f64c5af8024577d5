/* Product-form weights soon leave the range of a double, so they are kept as logarithms. */
#ifndef TN_ANALYTIC_CLOSED_LOGARITHMS_H
#define TN_ANALYTIC_CLOSED_LOGARITHMS_H

#include <math.h>

#define TN_LOG_OF_ZERO (-(double)INFINITY)

/* log(e^a + e^b) */
static inline double tn_log_sum(double a, double b)
{
    double high = a > b ? a : b;
    double low = a > b ? b : a;
    /* Beyond this gap the smaller is lost in rounding. */
    return low > high - 40 ? high + log1p(exp(low - high)) : high;
}

#endif
