#include "stats/draw.h"

#include <math.h>

#include "stats/special.h"

static double draw_standard_normal(tn_rng *rng)
{
    return tn_normal_quantile(tn_rng_uniform(rng));
}

static double draw_normal(double cv, tn_rng *rng)
{
    for (;;) {
        double time = 1 + cv * draw_standard_normal(rng);
        if (time > 0)
            return time;
    }
}

/* Marsaglia and Tsang's method, with scale 1. */
static double draw_gamma(double shape, tn_rng *rng)
{
    if (shape < 1) {
        double larger = draw_gamma(shape + 1, rng);
        return larger * exp(-tn_rng_exponential(rng) / shape);
    }
    double d = shape - 1. / 3;
    double c = 1 / sqrt(9 * d);
    for (;;) {
        double x = draw_standard_normal(rng);
        double root = 1 + c * x;
        if (root <= 0)
            continue;
        double v = root * root * root;
        double u = tn_rng_uniform(rng);
        if (u < 1 - 0.0331 * x * x * x * x || tn_log(u) < x * x / 2 + d * (1 - v + tn_log(v)))
            return d * v;
    }
}

static double draw_two_moment(const tn_law *law, tn_rng *rng)
{
    if (law->cv <= 1)
        return 1 - law->cv + law->cv * tn_rng_exponential(rng);
    /* Zero, or with probability 1 / scale an exponential phase; one uniform decides both. */
    double u = tn_rng_uniform(rng) * law->scale;
    return u < 1 ? -law->scale * tn_log(u) : 0;
}

/* The point of a triangular law on 0 to 1 that has this chance above it. */
static double triangle_point(double mode, double above)
{
    return above > 1 - mode ? sqrt((1 - above) * mode) : 1 - sqrt(above * (1 - mode));
}

static double draw_three_point(const tn_law *law, tn_rng *rng)
{
    double min = tn_three_points_of(law).min;
    if (law->family == TN_TRIANGULAR)
        return min + law->scale * triangle_point(law->shape, 1 - tn_rng_uniform(rng));
    double below = draw_gamma(tn_pert_parameter(law->shape), rng);
    double above = draw_gamma(tn_pert_parameter(1 - law->shape), rng);
    return min + law->scale * below / (below + above);
}

double tn_law_draw(const tn_law *law, tn_rng *rng)
{
    switch (law->family) {
    case TN_EXPONENTIAL:
        return tn_rng_exponential(rng);
    case TN_NORMAL:
        return draw_normal(law->cv, rng);
    case TN_UNIFORM:
        return fmax(0, 1 + sqrt(3) * law->cv * (2 * tn_rng_uniform(rng) - 1));
    case TN_LOGNORMAL:
        return exp(law->shape * (draw_standard_normal(rng) - law->shape / 2));
    case TN_GAMMA:
    case TN_ERLANG:
        return draw_gamma(law->shape, rng) / law->shape;
    case TN_WEIBULL:
        return law->scale * pow(tn_rng_exponential(rng), law->shape);
    case TN_TWO_MOMENT:
        return draw_two_moment(law, rng);
    case TN_EMPIRICAL:
        return law->scale * law->values[tn_rng_below(rng, (uint32_t)law->value_count)];
    case TN_PERT:
    case TN_TRIANGULAR:
        return draw_three_point(law, rng);
    default:
        return 1;
    }
}

/* ---- Given that a time has passed an age ---- */

/* Where the tail is too thin for a double, it falls off like an exponential's. */
static double normal_beyond(double z, double share)
{
    double tail = share * erfc(z / M_SQRT2) / 2;
    return isnormal(tail) ? -tn_normal_quantile(tail) : z - tn_log(share) / z;
}

static double gamma_beyond(double shape, double x, double share)
{
    double point = tn_gamma_beyond(x, share, shape);
    return isfinite(point) ? point : x - tn_log(share) / (1 - (shape - 1) / x);
}

static double three_point_beyond(const tn_law *law, double age, double share)
{
    double min = tn_three_points_of(law).min;
    double point = fmax(0, (age - min) / law->scale);
    if (point >= 1)
        return age;
    if (law->family == TN_TRIANGULAR)
        point = triangle_point(law->shape, share * tn_triangle_survival(law->shape, point));
    else
        point = tn_beta_beyond(point, share, tn_pert_parameter(law->shape),
                               tn_pert_parameter(1 - law->shape));
    return min + law->scale * point;
}

static double empirical_beyond(const tn_law *law, double age, double share)
{
    double longer = 0;
    for (size_t i = 0; i < law->value_count; i++)
        longer += law->scale * law->values[i] > age;
    double left = share * longer;
    for (size_t i = 0; i < law->value_count; i++)
        if (law->scale * law->values[i] > age && --left <= 0)
            return law->scale * law->values[i];
    return age;
}

/* The time that is exceeded by this share of the times beyond `age`. */
static double time_beyond(const tn_law *law, double age, double share)
{
    double sigma = law->shape;
    double reach = sqrt(3) * law->cv;
    switch (law->family) {
    case TN_NORMAL:
        return 1 + law->cv * normal_beyond((age - 1) / law->cv, share);
    case TN_UNIFORM:
        return 1 + reach - share * fmin(2 * reach, 1 + reach - age);
    case TN_LOGNORMAL:
        return exp(sigma * (normal_beyond(log(age) / sigma + sigma / 2, share) - sigma / 2));
    case TN_GAMMA:
    case TN_ERLANG:
        return gamma_beyond(law->shape, age * law->shape, share) / law->shape;
    case TN_WEIBULL:
        return law->scale * pow(pow(age / law->scale, 1 / law->shape) - tn_log(share), law->shape);
    case TN_TWO_MOMENT:
        return fmax(age, 1 - law->cv) - law->scale * tn_log(share);
    case TN_EMPIRICAL:
        return empirical_beyond(law, age, share);
    case TN_PERT:
    case TN_TRIANGULAR:
        return three_point_beyond(law, age, share);
    default:
        return 1;
    }
}

double tn_law_draw_rest(const tn_law *law, double age, tn_rng *rng)
{
    if (law->family == TN_EXPONENTIAL)
        return tn_rng_exponential(rng);
    return fmax(0, time_beyond(law, age, tn_rng_uniform(rng)) - age);
}

static double empirical_mean_rest(const tn_law *law, double age)
{
    double sum = 0;
    double longer = 0;
    for (size_t i = 0; i < law->value_count; i++) {
        sum += fmax(0, law->scale * law->values[i] - age);
        longer += law->scale * law->values[i] > age;
    }
    return longer > 0 ? sum / longer : 0;
}

/* The integral over the share, by Takahasi and Mori's tanh-sinh rule. Its points go out to a share
 * of 1e-37, so it follows the heaviest tail. */
double tn_law_mean_rest(const tn_law *law, double age)
{
    enum { STEPS = 16 }; /* in a unit of t */
    if (law->family == TN_EXPONENTIAL)
        return 1;
    if (law->family == TN_EMPIRICAL)
        return empirical_mean_rest(law, age);
    double sum = 0;
    for (int i = -3 * STEPS; i <= 4 * STEPS; i++) {
        double t = (double)i / STEPS;
        double share = 1 / (1 + exp(M_PI * sinh(t)));
        sum += M_PI * cosh(t) * share * (1 - share) * fmax(0, time_beyond(law, age, share) - age);
    }
    return sum / STEPS;
}

void tn_draw_slowdowns(const tn_law *laws, size_t count, tn_rng_key key, double *factors)
{
    for (size_t i = 0; i < count; i++) {
        tn_rng rng = tn_keyed_stream(key, TN_STREAM_SLOWDOWNS + i);
        factors[i] = tn_law_draw(&laws[i], &rng) * (i > 0 ? factors[0] : 1);
    }
}
