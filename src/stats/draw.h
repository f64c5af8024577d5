/* Draws from the laws of law.h. */
#ifndef TN_STATS_DRAW_H
#define TN_STATS_DRAW_H

#include "stats/law.h"
#include "stats/strata.h"

double tn_law_draw(const tn_law *law, tn_rng *rng);

/* What is left of a draw that is known to exceed a positive `age`; 0 if none can. */
double tn_law_draw_rest(const tn_law *law, double age, tn_rng *rng);

/* Its mean, to about 1e-5 of itself. */
double tn_law_mean_rest(const tn_law *law, double age);

/* The time that an activity still takes after it has run for `elapsed`. The event loop and the
 * kernels both draw by this, which is why their samples agree. */
static inline double tn_draw_time(const tn_law *law, double mean, double elapsed, tn_rng *rng)
{
    return mean *
           (elapsed > 0 ? tn_law_draw_rest(law, elapsed / mean, rng) : tn_law_draw(law, rng));
}

/* The factors on the means in one replication. The first is the whole run's, and multiplies the
 * others. */
void tn_draw_slowdowns(const tn_law *laws, size_t count, tn_rng_key key, double *factors);

#endif
