/* The paper's sums of factorials overflow for orders above a hundred or so. They are values of the
 * incomplete beta function, which does not. */
#include "analytic/contention/erlang_pair.h"

#include <math.h>

#include "stats/special.h"

typedef struct {
    double order;
    double phase; /* the mean of each */
} erlang;

static erlang fit(tn_random_time span)
{
    double order = span.variance > 0 ? fmax(1, round(span.mean * span.mean / span.variance)) : 1;
    return (erlang){order, span.mean / order};
}

/* E[a^power; a < b]. Weighting an Erlang density by its argument adds a phase. */
static double moment_if_shorter(erlang a, erlang b, int power)
{
    double moment = 1;
    for (int i = 0; i < power; i++)
        moment *= (a.order + i) * a.phase;
    return moment * tn_beta_cdf(b.phase / (a.phase + b.phase), a.order + power, b.order);
}

double tn_chance_is_shorter(tn_random_time a, tn_random_time b)
{
    if (a.mean == 0 || b.mean == 0)
        return b.mean > 0;
    return moment_if_shorter(fit(a), fit(b), 0);
}

tn_random_time tn_random_time_max(tn_random_time a, tn_random_time b)
{
    if (a.mean == 0 || b.mean == 0)
        return tn_random_time_sum(a, b);
    erlang x = fit(a);
    erlang y = fit(b);
    double mean = a.mean + b.mean - moment_if_shorter(x, y, 1) - moment_if_shorter(y, x, 1);
    double change = a.mean * a.mean + b.mean * b.mean - mean * mean - moment_if_shorter(x, y, 2) -
                    moment_if_shorter(y, x, 2);
    /* Eq. 16 adds the given variances to moments of the fitted laws, which can end below 0. */
    double variance = a.variance + b.variance + change;
    return (tn_random_time){mean,
                            variance > 0 ? variance : a.mean * x.phase + b.mean * y.phase + change};
}
