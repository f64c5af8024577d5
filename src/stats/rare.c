#include "stats/rare.h"

#include <math.h>

#include "stats/special.h"

#define NEGLIGIBLE_SHARE 0.05 /* of a half-width */

double tn_rare_allowance(tn_estimate mean, double jump, double count, double confidence)
{
    double tail = (1 - confidence) / 2;
    double sd = tn_half_width(mean) * sqrt(count) / -tn_normal_quantile(tail);
    double allowance = -log(tail) * (jump - TN_COMMON_JUMP * sd) / count;
    return allowance > NEGLIGIBLE_SHARE * tn_half_width(mean) ? allowance : 0;
}

tn_estimate tn_allow_for_jumps(tn_estimate mean, double down, double up, double count,
                               double confidence)
{
    return (tn_estimate){mean.value, mean.low - tn_rare_allowance(mean, down, count, confidence),
                         mean.high + tn_rare_allowance(mean, up, count, confidence)};
}

tn_estimate tn_allow_for_skewness(tn_estimate mean, double skewness, double confidence)
{
    double tail = (1 - confidence) / 2;
    double allowance = log(tail) / tn_normal_quantile(tail) * skewness * tn_half_width(mean);
    return (tn_estimate){mean.value, mean.low + fmin(0, allowance), mean.high + fmax(0, allowance)};
}

static double lognormal_excess(double sigma, double count)
{
    double z = -tn_normal_quantile(1 / (count + 1));
    return (count + 1) * erfc((z - sigma) / M_SQRT2) / 2 - exp(sigma * (z - sigma / 2));
}

double tn_law_excess(const tn_law *law, double count)
{
    double power = law->shape;
    switch (law->family) {
    case TN_LOGNORMAL:
        return fmax(law->cv, lognormal_excess(law->shape, count));
    case TN_GAMMA:
        return fmax(law->cv, 1 / law->shape);
    case TN_WEIBULL:
        return fmax(law->cv, law->scale * power * pow(log(count) + power, power - 1));
    case TN_TWO_MOMENT:
        return law->scale;
    case TN_EMPIRICAL:
        return fmax(law->cv, tn_law_longest(law) - 1);
    default:
        return law->cv;
    }
}
