/* The shape of a random time. Every family is a scale family, so a time is its mean multiplied by
 * a draw from a law of mean 1, and one draw serves any processor. */
#ifndef TN_STATS_LAW_H
#define TN_STATS_LAW_H

#include <stdbool.h>

#include "base/error.h"
#include "stats/rng.h"

typedef enum {
    TN_EXPONENTIAL,
    TN_DETERMINISTIC,
    TN_NORMAL, /* a negative draw is drawn again */
    TN_UNIFORM,
    TN_LOGNORMAL,
    TN_GAMMA,
    TN_ERLANG,
    TN_WEIBULL,
    TN_TWO_MOMENT, /* Kuehn, eq. 8 */
    TN_EMPIRICAL,
    TN_PERT,
    TN_TRIANGULAR,
    TN_FAMILY_COUNT
} tn_family;

typedef struct {
    tn_family family;
    double cv;
    double shape;         /* derived from cv; of an Erlang law, the number of phases */
    double scale;         /* derived from cv; of an empirical law, 1 / the mean of its values */
    const double *values; /* of an empirical law; borrowed */
    size_t value_count;
} tn_law;

/* A three-point estimate. */
typedef struct {
    double min;
    double mode;
    double max;
} tn_three_points;

/* A law of these families has its range for `scale`, and the mode's place in it for `shape`. */
static inline bool tn_takes_three_points(tn_family family)
{
    return family == TN_PERT || family == TN_TRIANGULAR;
}

#define TN_EXPONENTIAL_LAW ((tn_law){.family = TN_EXPONENTIAL, .cv = 1})
#define TN_CONSTANT_LAW ((tn_law){.family = TN_DETERMINISTIC})

const char *tn_family_name(tn_family family);

/* Errors below give the cause alone: add the place with tn_error_explain. */
tn_status tn_family_parse(const char *name, tn_family *family, tn_error *err);

/* A law of any family but the empirical. `cv` is NaN where none was given, which suits the
 * exponential and the deterministic family only. A cv of 0 gives the deterministic law, and a
 * gamma, Erlang, Weibull or two-moment law of cv 1 is the exponential one. An Erlang law takes the
 * nearest whole number of phases, so law->cv may differ from `cv`. */
tn_status tn_law_make(tn_family family, double cv, tn_law *law, tn_error *err);

/* A law that picks one of the values, scaled to mean 1. Sets *mean to their mean. */
tn_status tn_law_empirical(const double *values, size_t count, tn_law *law, double *mean,
                           tn_error *err);

/* A PERT or triangular law. Sets *mean to the mean that the points imply. */
tn_status tn_law_of_three_points(tn_family family, tn_three_points points, tn_law *law,
                                 double *mean, tn_error *err);

/* Those of such a law at mean 1. */
tn_three_points tn_three_points_of(const tn_law *law);

/* Reads "NAME", "NAME:CV" or "NAME:MIN:MODE:MAX", of which only the proportions count. */
tn_status tn_law_parse(const char *text, tn_law *law, double *asked_cv, tn_error *err);

/* Warns, and returns true, if the law misses the mean by over 0.1% or `asked_cv` by over 1%. */
bool tn_law_warn_if_inexact(const tn_law *law, double asked_cv, const tn_listener *listener,
                            tn_where where);

bool tn_law_equal(const tn_law *a, const tn_law *b);

/* 1, except for the normal law, whose redrawing raises it. */
double tn_law_mean(const tn_law *law);

/* The longest time that it can give; infinite for most families. */
double tn_law_longest(const tn_law *law);

/* Whether some value has a positive probability, so that times can tie. */
bool tn_law_has_atoms(const tn_law *law);

/* The parameters of the beta law behind a PERT law are this of `shape`, and of 1 - `shape`. */
static inline double tn_pert_parameter(double place)
{
    return 1 + 4 * place;
}

/* The chance above a point, of a triangular law on 0 to 1. */
static inline double tn_triangle_survival(double mode, double point)
{
    if (point < mode)
        return 1 - point * point / mode;
    return point < 1 ? (1 - point) * (1 - point) / (1 - mode) : 0;
}

#endif
