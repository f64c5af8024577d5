/* Neighbouring customers wait alike, so intervals come from batch means: for a point of the CDF,
 * from the share of each batch at or below it; for a quantile, by inverting those (Woodruff). */
#include "study/response_times.h"

#include <math.h>

#include "stats/instant.h"
#include "study/distribution.h"

enum { BATCHES = 20, FEWEST_SOJOURNS = 10 * BATCHES };

typedef struct {
    tn_estimator estimator;
    const tn_sojourn *sojourns;
    size_t count;
    double blur; /* a sojourn is the difference of two late times, and so rounded */
} batched_sample;

static tn_estimate chance_by(const tn_estimator *estimator, double time)
{
    const batched_sample *s = (const batched_sample *)estimator;
    tn_moments shares = {0};
    size_t size = s->count / BATCHES;
    for (const tn_sojourn *sojourn = s->sojourns; sojourn < s->sojourns + s->count;) {
        size_t below = 0;
        for (const tn_sojourn *end = sojourn + size; sojourn < end; sojourn++)
            below += sojourn->length <= tn_end_of_instant(time) + s->blur;
        tn_moments_add(&shares, (double)below / (double)size);
    }
    tn_estimate chance = tn_estimate_mean(&shares, estimator->confidence);
    /* Never narrower than for independent customers, as it would be where all batches agree. */
    tn_estimate independent = tn_estimate_share(round(chance.value * (double)s->count),
                                                (double)s->count, estimator->confidence);
    return tn_estimate_within((tn_estimate){chance.value, fmin(chance.low, independent.low),
                                            fmax(chance.high, independent.high)},
                              0, 1);
}

static double time_at(const batched_sample *s, double share)
{
    return share <= 0
               ? 0
               : tn_sample_ranked(s->estimator.sample, (uint64_t)ceil(share * (double)s->count));
}

static tn_estimate quantile(const tn_estimator *estimator, double p)
{
    const batched_sample *s = (const batched_sample *)estimator;
    double time = time_at(s, p);
    double half_width = tn_half_width(chance_by(estimator, time));
    return (tn_estimate){time, time_at(s, p - half_width), time_at(s, p + half_width)};
}

/* The band of independent values, widened as much as the interval of the median is. */
static double band_of(const batched_sample *s)
{
    double confidence = s->estimator.confidence;
    double count = (double)s->count;
    tn_estimate middle = chance_by(&s->estimator, time_at(s, 0.5));
    double widening =
        tn_half_width(middle) /
        tn_half_width(tn_estimate_share(round(middle.value * count), count, confidence));
    return widening * tn_cdf_band(count, confidence);
}

tn_status tn_estimate_response_times(const tn_sojourn_sample *sojourns, double warm_up,
                                     const tn_options *options, tn_arena *arena,
                                     tn_measured *response, tn_error *err)
{
    size_t first = 0;
    while (first < sojourns->count && sojourns->kept[first].left_at <= warm_up)
        first++;
    first += (sojourns->count - first) % BATCHES;
    if (sojourns->count - first < FEWEST_SOJOURNS)
        return TN_OK;

    tn_sample sample = {0};
    batched_sample s = {{&sample, options->confidence, 0, quantile, chance_by},
                        sojourns->kept + first,
                        sojourns->count - first,
                        1e-15 * sojourns->kept[sojourns->count - 1].left_at};
    tn_status status = TN_OK;
    for (size_t i = 0; status == TN_OK && i < s.count; i++)
        status = tn_sample_add(&sample, &s.sojourns[i].length, 1, err);
    if (status == TN_OK)
        status = tn_sample_close(&sample, err);
    if (status == TN_OK) {
        s.estimator.band = band_of(&s);
        response->distribution =
            tn_estimate_distribution(&s.estimator, response->mean, options, arena);
    }
    tn_sample_free(&sample);
    return status;
}
