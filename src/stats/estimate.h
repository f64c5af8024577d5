/* Estimates with confidence intervals. */
#ifndef TN_STATS_ESTIMATE_H
#define TN_STATS_ESTIMATE_H

#include <stddef.h>

/* An interval that the data cannot bound has an infinite end. */
typedef struct {
    double value;
    double low;
    double high;
} tn_estimate;

static inline double tn_half_width(tn_estimate estimate)
{
    return (estimate.high - estimate.low) / 2;
}

/* The half-width as a share of the value; 0 if the value is 0 or not finite. */
double tn_relative_error(tn_estimate estimate);

/* Sums for three moments. They are taken about the first value, so that nothing cancels
 * and a constant has a variance of exactly 0. Start from {0}. */
typedef struct {
    double count;
    double origin;
    double sum;
    double squares;
    double cubes;
} tn_moments;

static inline void tn_moments_add(tn_moments *moments, double value)
{
    if (moments->count++ == 0)
        moments->origin = value;
    double offset = value - moments->origin;
    moments->sum += offset;
    moments->squares += offset * offset;
    moments->cubes += offset * offset * offset;
}

double tn_moments_mean(const tn_moments *moments);
double tn_moments_variance(const tn_moments *moments); /* NaN for fewer than two values */

double tn_moments_skewness(const tn_moments *moments); /* 0 where it has no value */

/* Student's interval for the mean of independent values. */
tn_estimate tn_estimate_mean(const tn_moments *moments, double confidence);

/* Sums over pairs (y, t), such as a processor's busy time and the job's completion time. */
enum { TN_SUM_Y, TN_SUM_YY, TN_SUM_YT, TN_SUMS };

static inline void tn_sums_add(double *sums, double y, double t)
{
    sums[TN_SUM_Y] += y;
    sums[TN_SUM_YY] += y * y;
    sums[TN_SUM_YT] += y * t;
}

/* E[y], from `count` pairs. */
tn_estimate tn_estimate_of_sums(const double *sums, double count, double confidence);

/* E[y] / E[t], by the delta method. `times` holds the same t's. NaN if they are all 0. */
tn_estimate tn_estimate_ratio(const double *sums, const tn_moments *times, double confidence);

/* Clopper and Pearson's interval for a probability. */
tn_estimate tn_estimate_share(double hits, double count, double confidence);

/* Cuts an estimate to the values that its quantity can take. */
tn_estimate tn_estimate_within(tn_estimate estimate, double least, double greatest);

/* The half-width of a band that holds the whole true CDF around an empirical one, for any
 * distribution: the inequality of Dvoretzky, Kiefer and Wolfowitz with Massart's constant. */
double tn_cdf_band(double count, double confidence);

#endif
