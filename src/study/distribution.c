#include "study/distribution.h"

static const double levels[] = {0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99};

/* Keeps them in order, and each once. There is room. */
static void add_level(tn_distribution *d, double level, bool asked)
{
    tn_quantile *all = d->quantiles.at;
    size_t place = 0;
    while (place < d->quantiles.count && all[place].level < level)
        place++;
    if (place == d->quantiles.count || all[place].level > level)
        memmove(all + place + 1, all + place, (d->quantiles.count++ - place) * sizeof *all);
    all[place] = (tn_quantile){.level = level, .asked = asked};
}

tn_distribution *tn_distribution_create(const tn_options *options, tn_arena *arena)
{
    tn_distribution *d = TN_ARRAY(arena, tn_distribution, 1);
    if (!d)
        return NULL;
    d->quantiles.at = TN_ARRAY(arena, tn_quantile, TN_LENGTH(levels) + options->quantiles.count);
    for (size_t i = 0; d->quantiles.at && i < TN_LENGTH(levels); i++)
        add_level(d, levels[i], false);
    for (size_t i = 0; d->quantiles.at && i < options->quantiles.count; i++)
        add_level(d, options->quantiles.at[i], true);
    TN_SLICE_TAKE(d->chosen, arena, options->at.count);
    for (size_t i = 0; i < d->chosen.count; i++)
        d->chosen.at[i].time = options->at.at[i];
    d->deadline.time = options->deadline;
    d->curve.at = TN_ARRAY(arena, tn_cdf_point, TN_CDF_POINTS);
    return arena->failed ? NULL : d;
}

/* At evenly spaced ranks, so that the points follow the distribution, whatever its tail. */
static void add_curve(tn_distribution *d, const tn_sample *sample)
{
    double previous = -1;
    for (size_t i = 0; i < TN_CDF_POINTS; i++) {
        double rank = ceil(sample->finite.count * (double)i / (TN_CDF_POINTS - 1));
        double time = tn_sample_ranked(sample, (uint64_t)fmax(1, rank));
        if (time > previous && isfinite(time))
            d->curve.at[d->curve.count++] =
                (tn_cdf_point){time, tn_sample_below(sample, time) / (double)sample->count};
        previous = time;
    }
}

tn_distribution *tn_estimate_distribution(const tn_estimator *estimator, tn_estimate mean,
                                          const tn_options *options, tn_arena *arena)
{
    tn_distribution *d = tn_distribution_create(options, arena);
    if (!d)
        return NULL;
    d->sampled = true;
    d->mean = mean;
    d->sd = sqrt(tn_moments_variance(&estimator->sample->finite));
    d->band = estimator->band;
    for (size_t i = 0; i < d->quantiles.count; i++)
        d->quantiles.at[i].time = estimator->quantile(estimator, d->quantiles.at[i].level);
    for (size_t i = 0; i < d->chosen.count; i++)
        d->chosen.at[i].probability = estimator->chance_by(estimator, d->chosen.at[i].time);
    if (!isnan(d->deadline.time))
        d->deadline.probability = estimator->chance_by(estimator, d->deadline.time);
    add_curve(d, estimator->sample);
    return d;
}

static tn_estimate independent_quantile(const tn_estimator *estimator, double p)
{
    return tn_sample_quantile(estimator->sample, p, estimator->confidence);
}

static tn_estimate independent_chance(const tn_estimator *estimator, double time)
{
    const tn_sample *sample = estimator->sample;
    return tn_estimate_share(tn_sample_below(sample, time), (double)sample->count,
                             estimator->confidence);
}

tn_distribution *tn_estimate_sample(const tn_sample *sample, tn_estimate mean,
                                    const tn_options *options, tn_arena *arena)
{
    double confidence = options->confidence;
    tn_estimator estimator = {sample, confidence, tn_cdf_band((double)sample->count, confidence),
                              independent_quantile, independent_chance};
    return tn_estimate_distribution(&estimator, mean, options, arena);
}

const tn_distribution *tn_estimate_completion(const tn_run *run, const tn_options *options,
                                              tn_arena *arena)
{
    const tn_sample *sample = &run->sample;
    double confidence = options->confidence;
    tn_distribution *d = tn_estimate_sample(sample, tn_run_mean(run, confidence), options, arena);
    if (d && isinf(d->mean.value)) {
        d->sd = INFINITY;
        d->reached = tn_estimate_share(sample->finite.count, (double)sample->count, confidence);
    }
    return d;
}
