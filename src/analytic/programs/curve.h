/* The distribution of a time, as a broken line with jumps, and Kuehn's operations on it (eqs. 1-3).
 *
 * Each curve has knots of its own, placed by bisection until the line is within a tolerance of the
 * truth. That tolerance shrinks towards both tails. So one curve can hold atoms, very different
 * scales and a heavy tail, where an even grid could not. */
#ifndef TN_ANALYTIC_PROGRAMS_CURVE_H
#define TN_ANALYTIC_PROGRAMS_CURVE_H

#include "base/memory.h"
#include "stats/law.h"

typedef struct {
    double time;
    double atom;     /* P(T = time) */
    double survival; /* P(T > time) */
    double density;  /* up to the next knot */
} tn_knot;

/* T lies from the first knot to the last. */
typedef struct {
    const tn_knot *knots;
    size_t count;
} tn_curve;

typedef struct {
    double time;
    double mass;
} tn_atom;

/* Makes curves, and owns them. Start from {.tolerance = ...}, and look at arena.failed at the end:
 * once memory has run out, every curve is the constant 0. */
typedef struct {
    double tolerance; /* in probability */
    tn_arena arena;
    TN_VECTOR(tn_knot) knots;
    TN_VECTOR(tn_atom) atoms;
} tn_curve_builder;

void tn_curve_builder_free(tn_curve_builder *builder);

typedef struct tn_survival_function tn_survival_function;

/* The P(T > time) that a curve is to approximate. Its own struct begins with this one. */
struct tn_survival_function {
    double (*survival)(const tn_survival_function *function, double time);
    double least;
    double greatest;
};

/* Says where the next curve may jump, and about how far. The lightest of too many such jumps are
 * smoothed over. */
void tn_expect_atom(tn_curve_builder *builder, double time, double mass);
tn_curve tn_curve_approximate(tn_curve_builder *builder, const tn_survival_function *function);

/* P(T > time). O(log knots). */
double tn_curve_survival(tn_curve curve, double time);

/* The least time at which the CDF reaches p. */
double tn_curve_quantile(tn_curve curve, double p);

/* E[(T - origin)^power], for the powers 1 and 2. */
double tn_curve_moment(tn_curve curve, double origin, int power);

/* curve_of_law.c */

tn_curve tn_curve_of_law(tn_curve_builder *builder, double scale, const tn_law *law);

/* operations.c. A sum takes O(knots^2), and the others O(knots log knots). */

tn_curve tn_curve_sum(tn_curve_builder *builder, tn_curve a, tn_curve b);
tn_curve tn_curve_max(tn_curve_builder *builder, tn_curve a, tn_curve b);
tn_curve tn_curve_min(tn_curve_builder *builder, tn_curve a, tn_curve b);
tn_curve tn_curve_either(tn_curve_builder *builder, tn_curve a, tn_curve b, double chance_of_a);

#endif
