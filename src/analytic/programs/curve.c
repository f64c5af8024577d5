#include "analytic/programs/curve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Times closer than this share are one: more than rounding, and less than TN_TIE_TOLERANCE. */
#define BLUR 1e-12
#define ALMOST_ZERO 1e-290
#define NEGLIGIBLE 1e-17

void tn_curve_builder_free(tn_curve_builder *builder)
{
    tn_arena_free(&builder->arena);
    free(builder->knots.at);
    free(builder->atoms.at);
}

/* ---- Placing the knots ---- */

void tn_expect_atom(tn_curve_builder *builder, double time, double mass)
{
    if (mass > NEGLIGIBLE)
        builder->arena.failed |= !TN_PUSH(builder->atoms, (tn_atom){time, mass});
}

static int by_time(const void *left, const void *right)
{
    const tn_atom *a = left;
    const tn_atom *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

static int by_falling_mass(const void *left, const void *right)
{
    const tn_atom *a = left;
    const tn_atom *b = right;
    return a->mass != b->mass ? (a->mass < b->mass) - (a->mass > b->mass) : by_time(a, b);
}

static double just_after(double time)
{
    return time * (1 + BLUR) + ALMOST_ZERO;
}

static bool are_apart(double earlier, double later)
{
    return later - earlier > 4 * (BLUR * later + ALMOST_ZERO);
}

static void merge_atoms(tn_curve_builder *p)
{
    tn_atom *atoms = p->atoms.at;
    qsort(atoms, p->atoms.count, sizeof *atoms, by_time);
    size_t last = 0;
    for (size_t i = 1; i < p->atoms.count; i++) {
        if (are_apart(atoms[last].time, atoms[i].time))
            atoms[++last] = atoms[i];
        else
            atoms[last].mass += atoms[i].mass;
    }
    p->atoms.count = last + 1;
}

/* Keeps about as many atoms as a smooth curve has knots. Returns the heaviest of the others. */
static double thin_atoms(tn_curve_builder *p)
{
    size_t most = 2 + (size_t)(1 / sqrt(p->tolerance));
    if (p->atoms.count <= most)
        return 0;
    qsort(p->atoms.at, p->atoms.count, sizeof *p->atoms.at, by_falling_mass);
    p->atoms.count = most;
    qsort(p->atoms.at, most, sizeof *p->atoms.at, by_time);
    return p->atoms.at[most].mass;
}

typedef struct {
    tn_curve_builder *builder;
    const tn_survival_function *function;
    double roughness; /* of the jumps that are smoothed over, which bisection must not chase */
} approximation;

typedef struct {
    double time;
    double survival;
} point;

static void add_knot(const approximation *p, point at, double atom)
{
    tn_curve_builder *builder = p->builder;
    builder->arena.failed |= !TN_PUSH(builder->knots, (tn_knot){at.time, atom, at.survival, 0});
}

static double between(point left, point right, double survival)
{
    return fmax(right.survival, fmin(left.survival, survival));
}

/* Adds the knots between two points. A symmetric bend passes through the middle of its chord, so
 * the interval that this one is half of must have been nearly straight too. */
static void bisect(const approximation *p, point left, point right, double outer_bend)
{
    if (!(left.survival - right.survival > NEGLIGIBLE) || !are_apart(left.time, right.time))
        return;
    point middle = {(left.time + right.time) / 2, 0};
    middle.survival = between(left, right, p->function->survival(p->function, middle.time));

    double bend = middle.survival - (left.survival + right.survival) / 2;
    double tail = fmax(1e-12, fmin(middle.survival, 1 - middle.survival));
    /* The middle becomes a knot, which leaves about a quarter of the bend. */
    double allowed = fmax(4 * p->builder->tolerance * sqrt(2 * tail), p->roughness);
    if (fabs(bend) <= allowed && fabs(outer_bend) <= 16 * allowed) {
        /* Chords all err to one side, and such errors add up over many tasks. With the knot moved
         * so, the area under the two is that of Simpson's rule. */
        add_knot(p, (point){middle.time, between(left, right, middle.survival + bend / 3)}, 0);
        return;
    }
    bisect(p, left, middle, bend);
    add_knot(p, middle, 0);
    bisect(p, middle, right, bend);
}

static void add_knots(const approximation *p)
{
    const tn_curve_builder *builder = p->builder;
    point last = {0, 1};
    for (size_t i = 0; i < builder->atoms.count; i++) {
        double time = builder->atoms.at[i].time;
        point before = {time, 1};
        if (i > 0) {
            before.survival =
                fmin(last.survival, p->function->survival(p->function, time * (1 - BLUR)));
            bisect(p, last, before, 1);
        }
        double after =
            i + 1 < builder->atoms.count ? p->function->survival(p->function, just_after(time)) : 0;
        last = (point){time, fmin(before.survival, after)};
        add_knot(p, last, before.survival - last.survival);
    }
}

/* Without the ends in which nothing happens, which would grow with every sum. */
static tn_curve keep_knots(tn_curve_builder *builder)
{
    static const tn_knot zero = {0, 1, 0, 0};
    const tn_knot *first = builder->knots.at;
    size_t count = builder->arena.failed ? 0 : builder->knots.count;
    while (count > 1 && first[count - 2].survival <= NEGLIGIBLE)
        count--;
    for (; count > 1 && first[1].survival + first[1].atom >= 1; count--)
        first++;
    tn_knot *knots = count ? TN_ARRAY(&builder->arena, tn_knot, count) : NULL;
    if (!knots)
        return (tn_curve){&zero, 1};
    memcpy(knots, first, count * sizeof *knots);
    knots[count - 1].survival = 0;
    for (tn_knot *k = knots; k + 1 < knots + count; k++)
        k->density = fmax(0, k->survival - k[1].survival - k[1].atom) / (k[1].time - k->time);
    return (tn_curve){knots, count};
}

tn_curve tn_curve_approximate(tn_curve_builder *builder, const tn_survival_function *function)
{
    tn_expect_atom(builder, function->least, INFINITY);
    tn_expect_atom(builder, function->greatest, INFINITY);
    if (!builder->arena.failed) {
        merge_atoms(builder);
        add_knots(&(approximation){builder, function, 2 * thin_atoms(builder)});
    }
    tn_curve curve = keep_knots(builder);
    builder->knots.count = builder->atoms.count = 0;
    return curve;
}

/* ---- Reading ---- */

double tn_curve_survival(tn_curve curve, double time)
{
    const tn_knot *k = curve.knots;
    if (time < k->time)
        return 1;
    for (size_t count = curve.count; count > 1; count -= count / 2)
        if (k[count / 2].time <= time)
            k += count / 2;
    return k->density > 0 ? fmax(0, k->survival - k->density * (time - k->time)) : k->survival;
}

double tn_curve_quantile(tn_curve curve, double p)
{
    /* Rounding must not carry a level that an atom just reaches over to the next. */
    double rest = 1 - p + 1e-14;
    const tn_knot *k = curve.knots;
    for (; k->survival > rest; k++)
        if (k[1].survival + k[1].atom <= rest && k->density > 0)
            return fmin(k[1].time, k->time + (k->survival - rest) / k->density);
    return k->time;
}

double tn_curve_moment(tn_curve curve, double origin, int power)
{
    double sum = 0;
    for (size_t i = 0; i < curve.count; i++) {
        const tn_knot *k = &curve.knots[i];
        double x = k->time - origin;
        double width = i + 1 < curve.count ? k[1].time - k->time : 0;
        double middle = x + width / 2;
        double mass = k->density * width;
        sum += power == 1 ? k->atom * x + mass * middle
                          : k->atom * x * x + mass * (middle * middle + width * width / 12);
    }
    return sum;
}
