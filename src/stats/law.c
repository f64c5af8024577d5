#include "stats/law.h"

#include <math.h>
#include <stdio.h>

#include "base/number.h"
#include "base/spelling.h"

/* Beyond these, a draw is constant to rounding, or no affordable run sees the tail. */
#define LEAST_CV 1e-9
#define GREATEST_CV 1e3

static const char *const family_names[TN_FAMILY_COUNT] = {
    "exponential", "deterministic", "normal",     "uniform",   "lognormal", "gamma",
    "erlang",      "weibull",       "two-moment", "empirical", "pert",      "triangular",
};

const char *tn_family_name(tn_family family)
{
    return family_names[family];
}

tn_status tn_family_parse(const char *name, tn_family *family, tn_error *err)
{
    uint32_t index = tn_keyword_index(name, family_names, TN_FAMILY_COUNT);
    if (index == TN_NONE)
        return tn_fail(err, TN_EINPUT, "unknown distribution '%s': %s", name,
                       tn_keyword_advice(name, family_names, TN_FAMILY_COUNT).text);
    *family = (tn_family)index;
    return TN_OK;
}

static double log_gamma(double x)
{
    int sign;
    return lgamma_r(x, &sign);
}

/* The power y for which E^y has this cv, where E is exponential: 1 / Weibull's shape. */
static double weibull_power(double cv)
{
    if (cv < 1e-4) /* the difference below would cancel; this series is good to 1e-8 */
        return cv * sqrt(6) / M_PI * (1 + 0.5698 * cv);
    double low = 0;
    double high = 16;
    for (int step = 0; step < 70; step++) {
        double y = (low + high) / 2;
        if (log_gamma(1 + 2 * y) - 2 * log_gamma(1 + y) < log1p(cv * cv))
            low = y;
        else
            high = y;
    }
    return low;
}

/* On the range from 0 to 1, with the mode at `place`. */
static double unit_mean(tn_family family, double place)
{
    return family == TN_PERT ? tn_pert_parameter(place) / 6 : (1 + place) / 3;
}

static double unit_sd(tn_family family, double place)
{
    double mean = unit_mean(family, place);
    return sqrt(family == TN_PERT ? mean * (1 - mean) / 7 : (1 - place + place * place) / 18);
}

static double greatest_cv(tn_family family)
{
    if (tn_takes_three_points(family)) /* a cv alone gives the symmetric law */
        return 2 * unit_sd(family, 0.5);
    return family == TN_UNIFORM ? sqrt(1. / 3) : family == TN_ERLANG ? 1 : GREATEST_CV;
}

static tn_law with_cv(tn_family family, double cv)
{
    tn_law law = {.family = family, .cv = cv};
    if (family == TN_LOGNORMAL) {
        law.shape = sqrt(log1p(cv * cv));
    } else if (family == TN_GAMMA) {
        law.shape = 1 / (cv * cv);
    } else if (family == TN_ERLANG) {
        law.shape = round(1 / (cv * cv));
        law.cv = 1 / sqrt(law.shape);
    } else if (family == TN_WEIBULL) {
        law.shape = weibull_power(cv);
        law.scale = exp(-log_gamma(1 + law.shape));
    } else if (family == TN_TWO_MOMENT) {
        law.scale = cv <= 1 ? cv : (1 + cv * cv) / 2; /* the mean of the exponential phase */
    } else if (tn_takes_three_points(family)) {
        law.shape = 0.5;
        law.scale = cv / unit_sd(family, 0.5);
    }
    bool includes_exponential = family == TN_GAMMA || family == TN_ERLANG || family == TN_WEIBULL ||
                                family == TN_TWO_MOMENT;
    return includes_exponential && law.cv == 1 ? TN_EXPONENTIAL_LAW : law;
}

tn_status tn_law_make(tn_family family, double cv, tn_law *law, tn_error *err)
{
    const char *name = family_names[family];
    if (family == TN_EXPONENTIAL || family == TN_DETERMINISTIC) {
        *law = family == TN_EXPONENTIAL ? TN_EXPONENTIAL_LAW : TN_CONSTANT_LAW;
        if (fabs(cv - law->cv) > 1e-9)
            return tn_fail(err, TN_EINPUT, "the %s distribution has cv %g, not %g: try gamma", name,
                           law->cv, cv);
        return TN_OK;
    }
    if (family == TN_EMPIRICAL)
        return tn_fail(err, TN_EINPUT, "the empirical distribution needs values, in a model file");
    if (isnan(cv))
        return tn_fail(err, TN_EINPUT, "the %s distribution needs a spread, such as a cv", name);

    double greatest = greatest_cv(family);
    if (cv < 0 || cv > greatest * (1 + 1e-12))
        return tn_fail(err, TN_EINPUT, "the %s distribution needs a cv from 0 to %.6g, not %g",
                       name, greatest, cv);
    *law = cv < LEAST_CV ? TN_CONSTANT_LAW : with_cv(family, fmin(cv, greatest));
    return TN_OK;
}

tn_status tn_law_empirical(const double *values, size_t count, tn_law *law, double *mean,
                           tn_error *err)
{
    if (count == 0)
        return tn_fail(err, TN_EINPUT, "the empirical distribution needs at least one value");
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (values[i] < 0)
            return tn_fail(err, TN_EINPUT, "the time %g is negative", values[i]);
        sum += values[i];
    }
    if (!isfinite(sum))
        return tn_fail(err, TN_EINPUT, "the values are too large to add");
    *mean = sum / (double)count;
    if (*mean == 0) {
        *law = TN_CONSTANT_LAW;
        return TN_OK;
    }
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += (values[i] / *mean - 1) * (values[i] / *mean - 1);
    *law = (tn_law){TN_EMPIRICAL, sqrt(squares / (double)count), 0, 1 / *mean, values, count};
    return TN_OK;
}

tn_status tn_law_of_three_points(tn_family family, tn_three_points points, tn_law *law,
                                 double *mean, tn_error *err)
{
    if (!(0 <= points.min && points.min <= points.mode && points.mode <= points.max))
        return tn_fail(err, TN_EINPUT, "min %g, mode %g and max %g must rise from 0 or more",
                       points.min, points.mode, points.max);
    double range = points.max - points.min;
    *mean = points.mode;
    *law = TN_CONSTANT_LAW;
    if (range <= LEAST_CV * points.max)
        return TN_OK;
    double place = (points.mode - points.min) / range;
    *mean = points.min + range * unit_mean(family, place);
    *law = (tn_law){.family = family,
                    .cv = range / *mean * unit_sd(family, place),
                    .shape = place,
                    .scale = range / *mean};
    return TN_OK;
}

tn_three_points tn_three_points_of(const tn_law *law)
{
    double min = fmax(0, 1 - law->scale * unit_mean(law->family, law->shape));
    return (tn_three_points){min, min + law->scale * law->shape, min + law->scale};
}

static tn_status parse_three_points(tn_family family, const char *text, tn_law *law, tn_error *err)
{
    double points[3];
    for (size_t i = 0; i < TN_LENGTH(points); i++) {
        text = tn_scan_number(text + 1, &points[i]);
        if (!text || (i + 1 < TN_LENGTH(points) ? *text != ':' && *text != ',' : *text != '\0'))
            return tn_fail(err, TN_EINPUT, "expected a cv, or MIN:MODE:MAX as in %s:1:2:6",
                           family_names[family]);
    }
    double mean;
    return tn_law_of_three_points(family, (tn_three_points){points[0], points[1], points[2]}, law,
                                  &mean, err);
}

tn_status tn_law_parse(const char *text, tn_law *law, double *asked_cv, tn_error *err)
{
    const char *colon = strchrnul(text, ':');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)(colon - text), text);
    tn_family family;
    TN_TRY(tn_family_parse(name, &family, err));

    *asked_cv = NAN;
    if (*colon && tn_takes_three_points(family) && strpbrk(colon + 1, ":,"))
        return parse_three_points(family, colon, law, err);
    if (*colon && !tn_parse_number(colon + 1, asked_cv))
        return tn_fail(err, TN_EINPUT, "the cv '%s' is not a number", colon + 1);
    if (!*colon && family != TN_EXPONENTIAL && family != TN_DETERMINISTIC && family != TN_EMPIRICAL)
        return tn_fail(err, TN_EINPUT, "this distribution needs a cv, as in %s:0.5", name);
    return tn_law_make(family, *asked_cv, law, err);
}

bool tn_law_warn_if_inexact(const tn_law *law, double asked_cv, const tn_listener *listener,
                            tn_where where)
{
    double shift = tn_law_mean(law) - 1;
    if (shift > 1e-3) {
        tn_warn(listener, where,
                "a normal time of cv %.3g is drawn again when negative, which raises its mean by "
                "%.2g%%; gamma and lognormal keep the mean",
                law->cv, 100 * shift);
        return true;
    }
    if (law->family != TN_DETERMINISTIC && fabs(law->cv / asked_cv - 1) > 0.01) {
        tn_warn(listener, where,
                "no Erlang distribution has cv %.3g: using cv %.3g; gamma takes any cv", asked_cv,
                law->cv);
        return true;
    }
    return false;
}

bool tn_law_equal(const tn_law *a, const tn_law *b)
{
    return a->family == b->family && a->cv == b->cv && a->shape == b->shape &&
           a->values == b->values && a->value_count == b->value_count;
}

double tn_law_mean(const tn_law *law)
{
    if (law->family != TN_NORMAL)
        return 1;
    double z = 1 / law->cv;
    double density = exp(-z * z / 2) / sqrt(2 * M_PI);
    return 1 + law->cv * density / (erfc(-z / M_SQRT2) / 2);
}

double tn_law_longest(const tn_law *law)
{
    double longest = 0;
    switch (law->family) {
    case TN_DETERMINISTIC:
        return 1;
    case TN_UNIFORM:
        return 1 + sqrt(3) * law->cv;
    case TN_PERT:
    case TN_TRIANGULAR:
        return tn_three_points_of(law).max;
    case TN_EMPIRICAL:
        for (size_t i = 0; i < law->value_count; i++)
            longest = fmax(longest, law->scale * law->values[i]);
        return longest;
    default:
        return INFINITY;
    }
}

bool tn_law_has_atoms(const tn_law *law)
{
    return law->family == TN_DETERMINISTIC || law->family == TN_EMPIRICAL ||
           (law->family == TN_TWO_MOMENT && law->cv > 1);
}
