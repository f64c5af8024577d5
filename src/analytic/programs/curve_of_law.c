#include <math.h>

#include "analytic/programs/curve.h"
#include "stats/draw.h"
#include "stats/special.h"

/* From this shape on, Wilson and Hilferty's cube root is within 1e-8, and far quicker. */
#define NEARLY_NORMAL_SHAPE 1e6

typedef struct {
    tn_survival_function function;
    const tn_law *law;
    double scale;
} scaled_law;

static double normal_survival(double z)
{
    return erfc(z / M_SQRT2) / 2;
}

static double gamma_survival(double shape, double x)
{
    if (shape < NEARLY_NORMAL_SHAPE)
        return 1 - tn_gamma_cdf(x * shape, shape);
    return normal_survival((cbrt(x) - 1 + 1 / (9 * shape)) * 3 * sqrt(shape));
}

static double empirical_survival(const tn_law *law, double x)
{
    size_t count = 0;
    for (size_t i = 0; i < law->value_count; i++)
        count += law->scale * law->values[i] > x;
    return (double)count / (double)law->value_count;
}

static double three_point_survival(const tn_law *law, double x)
{
    double point = fmax(0, fmin(1, (x - tn_three_points_of(law).min) / law->scale));
    if (law->family == TN_TRIANGULAR)
        return tn_triangle_survival(law->shape, point);
    return tn_beta_cdf(1 - point, tn_pert_parameter(1 - law->shape), tn_pert_parameter(law->shape));
}

/* P(X > x) for the X of tn_law_draw, and x >= 0. */
static double law_survival(const tn_law *law, double x)
{
    switch (law->family) {
    case TN_EXPONENTIAL:
        return exp(-x);
    case TN_NORMAL:
        return normal_survival((x - 1) / law->cv) / normal_survival(-1 / law->cv);
    case TN_UNIFORM:
        return fmax(0, fmin(1, 0.5 - (x - 1) / (2 * sqrt(3) * law->cv)));
    case TN_LOGNORMAL:
        return normal_survival(log(x) / law->shape + law->shape / 2);
    case TN_GAMMA:
    case TN_ERLANG:
        return gamma_survival(law->shape, x);
    case TN_WEIBULL:
        return exp(-pow(x / law->scale, 1 / law->shape));
    case TN_TWO_MOMENT:
        return law->cv <= 1 ? exp(-fmax(0, x - 1 + law->cv) / law->cv)
                            : exp(-x / law->scale) / law->scale;
    case TN_EMPIRICAL:
        return empirical_survival(law, x);
    case TN_PERT:
    case TN_TRIANGULAR:
        return three_point_survival(law, x);
    default:
        return x < 1;
    }
}

static double survival(const tn_survival_function *function, double time)
{
    const scaled_law *s = (const scaled_law *)function;
    return law_survival(s->law, time / s->scale);
}

/* A knot on a corner saves the many that would close in on it. */
static double least_of(const tn_law *law)
{
    if (tn_takes_three_points(law->family))
        return tn_three_points_of(law).min;
    if (law->family == TN_UNIFORM)
        return fmax(0, 1 - sqrt(3) * law->cv);
    return law->family == TN_TWO_MOMENT || law->family == TN_DETERMINISTIC ? fmax(0, 1 - law->cv)
                                                                           : 0;
}

static double greatest_of(const tn_law *law)
{
    if (tn_takes_three_points(law->family))
        return tn_three_points_of(law).max;
    double reach = sqrt(3) * law->cv;
    while (reach > 0 && law_survival(law, 1 + reach) > 1e-16)
        reach *= 2;
    return 1 + reach;
}

tn_curve tn_curve_of_law(tn_curve_builder *builder, double scale, const tn_law *law)
{
    for (size_t i = 0; i < law->value_count; i++)
        tn_expect_atom(builder, scale * law->scale * law->values[i], 1 / (double)law->value_count);
    scaled_law s = {{survival, scale * least_of(law), scale * greatest_of(law)}, law, scale};
    return tn_curve_approximate(builder, &s.function);
}
