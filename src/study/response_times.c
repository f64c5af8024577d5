/* Neighbouring customers wait alike, so intervals come from batch means: for a point of the CDF,
 * from the share of each batch at or below it; for a quantile, by inverting those (Woodruff). A
 * share gets the interval of as many independent customers as would vary alike (Korn and Graubard),
 * which suits a tail that only a few busy spells have reached. */
#include "study/response_times.h"

#include <math.h>

#include "stats/instant.h"
#include "stats/special.h"
#include "study/distribution.h"

#define TAIL 0.95
enum { BATCHES = 20, FEWEST_SOJOURNS = 10 * BATCHES };

typedef struct {
    tn_estimator estimator;
    const tn_sojourn *sojourns;
    size_t count;
    double blur;          /* a sojourn is the difference of two late times, and so rounded */
    double count_in_tail; /* the effective one, at the quantile TAIL */
} batched_sample;

static tn_estimate batch_share(const batched_sample *s, double time)
{
    tn_moments shares = {0};
    size_t size = s->count / BATCHES;
    for (const tn_sojourn *sojourn = s->sojourns; sojourn < s->sojourns + s->count;) {
        size_t below = 0;
        for (const tn_sojourn *end = sojourn + size; sojourn < end; sojourn++)
            below += sojourn->length <= tn_end_of_instant(time) + s->blur;
        tn_moments_add(&shares, (double)below / (double)size);
    }
    return tn_estimate_mean(&shares, s->estimator.confidence);
}

static double effective_count(const batched_sample *s, tn_estimate share)
{
    double error = tn_half_width(share) / tn_normal_quantile((1 + s->estimator.confidence) / 2);
    return fmin((double)s->count, share.value * (1 - share.value) / (error * error));
}

/* A far tail that few batches have reached says little of how long its spells are. */
static tn_estimate chance_by(const tn_estimator *estimator, double time)
{
    const batched_sample *s = (const batched_sample *)estimator;
    tn_estimate share = batch_share(s, time);
    double count = effective_count(s, share);
    if (share.value > TAIL)
        count = fmin(count, s->count_in_tail);
    return tn_estimate_share(share.value * count, count, estimator->confidence);
}

static double time_at(const batched_sample *s, double share)
{
    return share <= 0 ? 0
           : share > 1
               ? INFINITY
               : tn_sample_ranked(s->estimator.sample, (uint64_t)ceil(share * (double)s->count));
}

static tn_estimate quantile(const tn_estimator *estimator, double p)
{
    const batched_sample *s = (const batched_sample *)estimator;
    double time = time_at(s, p);
    tn_estimate share = chance_by(estimator, time);
    double reach = fmax(share.high - share.value, share.value - share.low);
    return (tn_estimate){time, time_at(s, p - reach), time_at(s, p + reach)};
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
                        1e-15 * sojourns->kept[sojourns->count - 1].left_at,
                        0};
    tn_status status = TN_OK;
    for (size_t i = 0; status == TN_OK && i < s.count; i++)
        status = tn_sample_add(&sample, &s.sojourns[i].length, 1, err);
    if (status == TN_OK)
        status = tn_sample_close(&sample, err);
    if (status == TN_OK) {
        s.count_in_tail = effective_count(&s, batch_share(&s, time_at(&s, TAIL)));
        s.estimator.band = band_of(&s);
        response->distribution =
            tn_estimate_distribution(&s.estimator, response->mean, options, arena);
    }
    tn_sample_free(&sample);
    return status;
}
