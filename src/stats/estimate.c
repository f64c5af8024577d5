#include "stats/estimate.h"

#include <float.h>
#include <math.h>

#include "stats/special.h"

double tn_relative_error(tn_estimate estimate)
{
    return isfinite(estimate.value) && estimate.value != 0
               ? tn_half_width(estimate) / fabs(estimate.value)
               : 0;
}

double tn_moments_mean(const tn_moments *moments)
{
    return moments->origin + moments->sum / moments->count;
}

double tn_moments_variance(const tn_moments *moments)
{
    if (moments->count < 2)
        return NAN;
    double spread = moments->squares - moments->sum * moments->sum / moments->count;
    return fmax(0, spread) / (moments->count - 1);
}

double tn_moments_skewness(const tn_moments *moments)
{
    double mean = moments->sum / moments->count;
    double square = moments->squares / moments->count;
    double third = moments->cubes / moments->count - mean * (3 * square - 2 * mean * mean);
    double skewness = third / pow(square - mean * mean, 1.5);
    return isfinite(skewness) ? skewness : 0;
}

static tn_estimate student_interval(double mean, double variance, double count, double confidence)
{
    double half_width = INFINITY;
    if (count >= 2)
        half_width = tn_student_quantile((1 + confidence) / 2, count - 1) * sqrt(variance / count);
    return (tn_estimate){mean, mean - half_width, mean + half_width};
}

tn_estimate tn_estimate_mean(const tn_moments *moments, double confidence)
{
    return student_interval(tn_moments_mean(moments), tn_moments_variance(moments), moments->count,
                            confidence);
}

/* A variance from raw sums, whose difference `spread` may be nothing but rounding. */
static double variance_of(double spread, double squares, double count)
{
    return spread > 16 * DBL_EPSILON * sqrt(count) * squares ? spread / (count - 1) : 0;
}

tn_estimate tn_estimate_of_sums(const double *sums, double count, double confidence)
{
    double mean = sums[TN_SUM_Y] / count;
    double spread = sums[TN_SUM_YY] - mean * sums[TN_SUM_Y];
    return student_interval(mean, variance_of(spread, sums[TN_SUM_YY], count), count, confidence);
}

tn_estimate tn_estimate_ratio(const double *sums, const tn_moments *times, double confidence)
{
    double count = times->count;
    double time = tn_moments_mean(times);
    double ratio = sums[TN_SUM_Y] / count / time;
    double time_squares = times->squares + times->origin * (2 * times->sum + count * times->origin);
    double spread = sums[TN_SUM_YY] - 2 * ratio * sums[TN_SUM_YT] + ratio * ratio * time_squares;
    double variance = variance_of(spread, sums[TN_SUM_YY], count) / (time * time);
    return student_interval(ratio, variance, count, confidence);
}

tn_estimate tn_estimate_share(double hits, double count, double confidence)
{
    double tail = (1 - confidence) / 2;
    return (tn_estimate){hits / count,
                         hits > 0 ? tn_beta_quantile(tail, hits, count - hits + 1) : 0,
                         hits < count ? tn_beta_quantile(1 - tail, hits + 1, count - hits) : 1};
}

static double clamp(double value, double least, double greatest)
{
    return value < least ? least : value > greatest ? greatest : value;
}

tn_estimate tn_estimate_within(tn_estimate estimate, double least, double greatest)
{
    return (tn_estimate){clamp(estimate.value, least, greatest),
                         clamp(estimate.low, least, greatest),
                         clamp(estimate.high, least, greatest)};
}

double tn_cdf_band(double count, double confidence)
{
    return sqrt(log(2 / (1 - confidence)) / (2 * count));
}
