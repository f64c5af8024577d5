/* ProM passes its parameters to Apache Commons Math, and pm4py to SciPy. Both draw a negative time
 * again. */
#include "formats/nets/stochastic_laws.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

enum { MOST_PARAMETERS = 3 };

/* A law begins this little before 0, relative to its mean, only by the rounding of a fit. */
static const double NEGLIGIBLE_SHIFT = 1e-6;

typedef struct {
    double mean, sd;
    double shift; /* a constant that is added to it */
} moments;

static moments constant(const double *p)
{
    return (moments){p[0], 0, 0};
}

static moments exponential_of_mean(const double *p)
{
    return (moments){p[0], p[0], 0};
}

static moments exponential_of_rate(const double *p)
{
    return (moments){1 / p[0], 1 / p[0], 0};
}

static moments normal(const double *p)
{
    return (moments){p[0], p[1], 0};
}

static moments uniform_between(const double *p)
{
    double low = fmax(p[0], 0);
    return (moments){(low + p[1]) / 2, (p[1] - low) / sqrt(12), 0};
}

static moments uniform_of_width(const double *p)
{
    return uniform_between((const double[]){p[0], p[0] + p[1]});
}

static moments lognormal_of_logs(const double *p)
{
    double mean = exp(p[0] + p[1] * p[1] / 2);
    return (moments){mean, copysign(mean * sqrt(expm1(p[1] * p[1])), p[1]), 0};
}

static moments shifted_lognormal(const double *p)
{
    moments m = lognormal_of_logs((const double[]){log(p[2]), p[0]});
    return (moments){m.mean, m.sd, p[1]};
}

static moments gamma_of_scale(const double *p)
{
    return (moments){p[0] * p[1], sqrt(p[0]) * p[1], 0};
}

static moments shifted_gamma(const double *p)
{
    return (moments){p[0] * p[2], sqrt(p[0]) * p[2], p[1]};
}

typedef struct {
    const char *parameters; /* their names, as the file separates them */
    moments (*moments_of)(const double *p);
} reading;

/* A type is also the name of our family. */
static const struct {
    const char *type;
    reading prom, pm4py;
} laws[] = {
    {"DETERMINISTIC", {"time", constant}, {"time", constant}},
    {"EXPONENTIAL", {"mean", exponential_of_mean}, {"rate", exponential_of_rate}},
    {"NORMAL", {"mean;sd", normal}, {"mean;sd", normal}},
    {"UNIFORM", {"low;high", uniform_between}, {"low;width", uniform_of_width}},
    {"LOGNORMAL", {"mu;sigma", lognormal_of_logs}, {"sigma;shift;scale", shifted_lognormal}},
    {"GAMMA", {"shape;scale", gamma_of_scale}, {"shape;shift;scale", shifted_gamma}},
};

static size_t find_law(const char *type)
{
    size_t i = 0;
    while (i < TN_LENGTH(laws) && !tn_same_keyword(type, laws[i].type))
        i++;
    return i;
}

/* A last ';' ends the list. */
static size_t count_items(const char *list)
{
    size_t count = list && *list;
    for (; list && *list; list++)
        count += *list == ';' && list[1];
    return count;
}

bool tn_is_law_of_pm4py(tn_field type, tn_field parameters)
{
    return type.text && find_law(type.text) < TN_LENGTH(laws) &&
           count_items(parameters.text) == MOST_PARAMETERS;
}

static bool read_numbers(const char *list, size_t count, double *numbers)
{
    if (count_items(list) != count)
        return false;
    for (size_t i = 0; i < count; i++) {
        list = tn_scan_number(tn_skip_space(list), &numbers[i]);
        list = list ? tn_skip_space(list) : "?";
        if (*list && *list++ != ';')
            return false;
    }
    return true;
}

static tn_field digits(tn_draft *draft, tn_where where, double number)
{
    return tn_draft_format(draft, where, "%s", tn_exact_digits(number).text);
}

static tn_status take_moments(tn_draft *draft, tn_field type, moments m, tn_draft_transition *t)
{
    if (m.mean == 0 && m.sd == 0 && m.shift == 0) {
        t->immediate = true;
        return TN_OK;
    }
    if (!(m.mean > 0 && m.sd >= 0 && isfinite(m.mean + m.sd)))
        return tn_fail(draft->err, TN_EINPUT,
                       "its %s time needs a positive mean and a spread of 0 or more", type.text);
    if (m.shift < -NEGLIGIBLE_SHIFT * m.mean)
        return tn_fail(draft->err, TN_EINPUT, "a %s time that begins below 0 is not supported",
                       type.text);
    t->family = type;
    t->mean = digits(draft, type.where, m.mean);
    t->cv = digits(draft, type.where, m.sd / m.mean);
    t->shift = m.shift > NEGLIGIBLE_SHIFT * m.mean ? m.shift : 0;
    return TN_OK;
}

static tn_status take_sample(tn_draft *draft, tn_field list, tn_draft_transition *t)
{
    if (!list.text)
        return tn_fail(draft->err, TN_EINPUT, "its distributionParameters hold no times");
    char *values = tn_arena_copy(&draft->arena, list.text);
    if (!values)
        return tn_no_memory(draft->err);
    for (char *c = values; (c = strchr(c, ';'));)
        *c = ' ';
    values = tn_trim(values);
    t->immediate = *values && !values[strspn(values, "0. ")];
    if (t->immediate)
        return TN_OK;
    t->sample = t->node.id;
    return TN_DRAFT_ADD(draft, samples, ((tn_draft_sample){t->node.id, {values, list.where}}));
}

tn_status tn_take_stochastic_law(tn_draft *draft, bool is_pm4py, tn_field type, tn_field parameters,
                                 tn_draft_transition *t, bool *is_unsmoothed)
{
    static const char *const sampled[] = {"HISTOGRAM", "GAUSSIAN_KERNEL", "LOGSPLINE"};
    uint32_t estimator = tn_keyword_index(type.text, sampled, TN_LENGTH(sampled));
    if (estimator != TN_NONE) {
        *is_unsmoothed |= estimator > 0;
        return take_sample(draft, parameters, t);
    }
    size_t law = find_law(type.text);
    if (law == TN_LENGTH(laws))
        return tn_fail(draft->err, TN_EINPUT, "the distributionType '%s' is not supported",
                       type.text);

    reading how = is_pm4py ? laws[law].pm4py : laws[law].prom;
    if (how.moments_of == exponential_of_rate && parameters.text &&
        tn_same_keyword(parameters.text, "UNDEFINED")) /* its word for the rate of a mean of 0 */
        return take_moments(draft, type, (moments){0}, t);
    double numbers[MOST_PARAMETERS] = {0};
    if (!read_numbers(parameters.text, count_items(how.parameters), numbers))
        return tn_fail(draft->err, TN_EINPUT, "%s takes the numbers '%s', not '%.60s'", type.text,
                       how.parameters, parameters.text ? parameters.text : "");
    return take_moments(draft, type, how.moments_of(numbers), t);
}
