/* Kuehn's eqs. 1 to 3, each as the exact distribution of the result, which is then approximated. */
#include <math.h>

#include "analytic/programs/curve.h"

typedef struct {
    tn_survival_function function;
    tn_curve a;
    tn_curve b;
    double chance_of_a;
} pair;

static double least(tn_curve curve)
{
    return curve.knots[0].time;
}

static double greatest(tn_curve curve)
{
    return curve.knots[curve.count - 1].time;
}

/* P(T > time), for a time in the piece that starts at a knot, or that rounding has put beside it.
 */
static double on_piece(const tn_knot *k, double time)
{
    double survival = k->survival - k->density * (time - k->time);
    return survival > k->survival ? k->survival : survival < 0 ? 0 : survival;
}

/* The integral of P(A > time - y) over the distribution of B, in one walk up B and down A. Between
 * the knots of both, the integrand is a straight line. */
static double sum_survival(const tn_survival_function *function, double time)
{
    const pair *p = (const pair *)function;
    if (p->b.count == 1)
        return tn_curve_survival(p->a, time - least(p->b));
    const tn_knot *a = p->a.knots + p->a.count - 1;
    const tn_knot *b = p->b.knots;
    const tn_knot *last = b + p->b.count - 1;
    for (; time - a->time < b->time; a--)
        if (a == p->a.knots)
            return 1;

    for (double total = 0;; b++) {
        double y = b->time;
        total += b->atom * on_piece(a, time - y);
        if (b == last)
            return total;
        for (; time - a->time < b[1].time; a--) {
            double cut = time - a->time;
            total += b->density * (cut - y) * on_piece(a, time - (y + cut) / 2);
            y = cut;
            if (a == p->a.knots)
                return total + on_piece(b, y);
        }
        total += b->density * (b[1].time - y) * on_piece(a, time - (y + b[1].time) / 2);
    }
}

tn_curve tn_curve_sum(tn_curve_builder *builder, tn_curve a, tn_curve b)
{
    if (a.count < b.count)
        return tn_curve_sum(builder, b, a);
    for (const tn_knot *x = a.knots; x < a.knots + a.count; x++)
        for (const tn_knot *y = b.knots; x->atom > 0 && y < b.knots + b.count; y++)
            tn_expect_atom(builder, x->time + y->time, x->atom * y->atom);
    pair p = {{sum_survival, least(a) + least(b), greatest(a) + greatest(b)}, a, b, 0};
    return tn_curve_approximate(builder, &p.function);
}

static void expect_atoms_of(tn_curve_builder *builder, tn_curve curve,
                            const tn_survival_function *within)
{
    for (const tn_knot *k = curve.knots; k < curve.knots + curve.count; k++)
        if (k->time > within->least && k->time < within->greatest)
            tn_expect_atom(builder, k->time, k->atom);
}

static tn_curve approximate_pair(tn_curve_builder *builder, pair p)
{
    expect_atoms_of(builder, p.a, &p.function);
    expect_atoms_of(builder, p.b, &p.function);
    return tn_curve_approximate(builder, &p.function);
}

static double max_survival(const tn_survival_function *function, double time)
{
    const pair *p = (const pair *)function;
    double a = tn_curve_survival(p->a, time);
    return a + (1 - a) * tn_curve_survival(p->b, time);
}

tn_curve tn_curve_max(tn_curve_builder *builder, tn_curve a, tn_curve b)
{
    tn_survival_function function = {max_survival, fmax(least(a), least(b)),
                                     fmax(greatest(a), greatest(b))};
    return approximate_pair(builder, (pair){function, a, b, 0});
}

static double min_survival(const tn_survival_function *function, double time)
{
    const pair *p = (const pair *)function;
    return tn_curve_survival(p->a, time) * tn_curve_survival(p->b, time);
}

tn_curve tn_curve_min(tn_curve_builder *builder, tn_curve a, tn_curve b)
{
    tn_survival_function function = {min_survival, fmin(least(a), least(b)),
                                     fmin(greatest(a), greatest(b))};
    return approximate_pair(builder, (pair){function, a, b, 0});
}

static double either_survival(const tn_survival_function *function, double time)
{
    const pair *p = (const pair *)function;
    double b = tn_curve_survival(p->b, time);
    return b + p->chance_of_a * (tn_curve_survival(p->a, time) - b);
}

tn_curve tn_curve_either(tn_curve_builder *builder, tn_curve a, tn_curve b, double chance_of_a)
{
    tn_survival_function function = {either_survival, fmin(least(a), least(b)),
                                     fmax(greatest(a), greatest(b))};
    return approximate_pair(builder, (pair){function, a, b, chance_of_a});
}
