#include "study/summary.h"

#include <math.h>

#include "base/number.h"
#include "model/bounds.h"

const double tn_quantile_levels[7] = {0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99};

tn_status tn_start_run(tn_prepared_model *prepared, tn_run *run, tn_error *err)
{
    const tn_options *options = prepared->options;
    TN_TRY(tn_run_init(run, &prepared->experiment,
                       tn_options_run_settings(options, prepared->model), err));
    double *marks = TN_ARRAY(&prepared->arena, double, options->at.count + 1);
    if (!marks)
        return tn_no_memory(err);
    for (size_t i = 0; i < options->at.count; i++)
        marks[i] = options->at.at[i];
    marks[options->at.count] = options->deadline;
    run->sample.marks = marks;
    run->sample.mark_count = options->at.count + (isnan(options->deadline) ? 0 : 1);
    return TN_OK;
}

tn_result *tn_put_estimate(tn_result *parent, const char *key, tn_estimate estimate)
{
    tn_result *record = tn_put_record(parent, key);
    tn_put_number(record, "mean", estimate.value);
    tn_put_pair(record, "ci", estimate.low, estimate.high);
    return record;
}

void tn_put_effort(tn_result *result, const tn_prepared_model *prepared, uint64_t replications,
                   uint64_t firings)
{
    tn_run_settings settings = tn_options_run_settings(prepared->options, prepared->model);
    tn_put_text(result, "engine", tn_engine_names[settings.engine]);
    tn_put_count(result, "seed", settings.seed);
    tn_put_number(result, "confidence", prepared->options->confidence);
    tn_put_count(result, "replications", replications);
    tn_put_count(result, "firings", firings);
    tn_put_flag(result, "partial", tn_is_raised(settings.stop));
    if (settings.reduces_variance && prepared->question.horizon != TN_LONG_RUN)
        tn_put_flag(result, "variance_reduction", true);
}

void tn_put_horizon(tn_result *result, const tn_question *question)
{
    if (question->horizon == TN_AT_TIME)
        tn_put_number(result, "time", question->time);
}

void tn_put_chosen_times(tn_result *completion, const tn_options *options)
{
    tn_result *times = options->at.count ? tn_put_list(completion, "at") : NULL;
    for (size_t i = 0; i < options->at.count; i++)
        tn_put_number(times, NULL, options->at.at[i]);
}

static void put_quantiles(tn_result *completion, const tn_distribution *distribution)
{
    tn_result *values = tn_put_record(completion, "quantiles");
    tn_result *intervals = tn_put_record(completion, "quantile_ci");
    for (size_t i = 0; i < TN_LENGTH(tn_quantile_levels); i++) {
        tn_digits key = tn_exact_digits(tn_quantile_levels[i]);
        tn_estimate quantile = distribution->quantile(distribution, tn_quantile_levels[i]);
        tn_put_number(values, key.text, quantile.value);
        tn_put_pair(intervals, key.text, quantile.low, quantile.high);
    }
}

static void put_chosen_cdf(tn_result *completion, const tn_distribution *distribution,
                           const tn_options *options)
{
    tn_result *points = tn_put_list(completion, "cdf");
    tn_result *intervals = tn_put_list(completion, "cdf_ci");
    for (size_t i = 0; i < options->at.count; i++) {
        tn_estimate chance = distribution->chance_by(distribution, options->at.at[i]);
        tn_put_pair(points, NULL, options->at.at[i], chance.value);
        tn_put_pair(intervals, NULL, chance.low, chance.high);
    }
}

/* At evenly spaced ranks, so that the points follow the distribution, whatever its tail. */
static void put_whole_cdf(tn_result *completion, const tn_sample *sample)
{
    tn_result *points = tn_put_list(completion, "cdf");
    double previous = -1;
    for (size_t i = 0; i < TN_CDF_POINTS; i++) {
        double rank = ceil(sample->finite.count * (double)i / (TN_CDF_POINTS - 1));
        double time = tn_sample_ranked(sample, (uint64_t)fmax(1, rank));
        if (time > previous && isfinite(time))
            tn_put_pair(points, NULL, time, tn_sample_below(sample, time) / (double)sample->count);
        previous = time;
    }
}

static void put_chance(tn_result *record, tn_estimate chance)
{
    tn_put_number(record, "probability", chance.value);
    tn_put_pair(record, "ci", chance.low, chance.high);
}

void tn_put_distribution(tn_result *record, const tn_distribution *distribution,
                         const tn_options *options)
{
    put_quantiles(record, distribution);
    if (!isnan(options->deadline)) {
        tn_result *deadline = tn_put_record(record, "deadline");
        tn_put_number(deadline, "time", options->deadline);
        put_chance(deadline, distribution->chance_by(distribution, options->deadline));
    }
    tn_put_number(record, "cdf_band", distribution->band);
    tn_put_chosen_times(record, options);
    if (options->at.count > 0)
        put_chosen_cdf(record, distribution, options);
    put_whole_cdf(options->at.count > 0 ? tn_put_aside(record) : record, distribution->sample);
}

static tn_estimate independent_quantile(const tn_distribution *distribution, double p)
{
    return tn_sample_quantile(distribution->sample, p, distribution->confidence);
}

static tn_estimate independent_chance(const tn_distribution *distribution, double time)
{
    const tn_sample *sample = distribution->sample;
    return tn_estimate_share(tn_sample_below(sample, time), (double)sample->count,
                             distribution->confidence);
}

void tn_put_completion(tn_result *completion, const tn_run *run, const tn_options *options)
{
    const tn_sample *sample = &run->sample;
    double confidence = options->confidence;
    tn_estimate mean = tn_run_mean(run, confidence);
    tn_put_number(completion, "mean", mean.value);
    tn_put_number(completion, "sd",
                  isinf(mean.value) ? INFINITY : sqrt(tn_moments_variance(&sample->finite)));
    tn_put_pair(completion, "ci", mean.low, mean.high);
    if (isinf(mean.value))
        put_chance(tn_put_record(completion, "reached"),
                   tn_estimate_share(sample->finite.count, (double)sample->count, confidence));
    tn_distribution distribution = {sample, confidence,
                                    tn_cdf_band((double)sample->count, confidence),
                                    independent_quantile, independent_chance};
    tn_put_distribution(completion, &distribution, options);
}

static tn_estimate meter_estimate(const tn_run *run, size_t meter, double confidence)
{
    const double *sums = tn_run_detail_sums(run, run->replicator.experiment->detail_count + meter);
    return tn_estimate_within(tn_estimate_of_sums(sums, (double)run->sample.count, confidence), 0,
                              INFINITY);
}

static tn_status put_meters(tn_result *measures, const tn_platform *platform, const tn_run *run,
                            double confidence, tn_error *err)
{
    tn_arena names = {0};
    if (platform->has_host_wattages || platform->has_link_wattages)
        tn_put_estimate(measures, "energy", meter_estimate(run, platform->host_count, confidence));
    for (size_t i = 0; platform->has_host_wattages && i < platform->host_count; i++)
        tn_put_estimate(measures, tn_measure_name(&names, "energy", platform->hosts[i]),
                        meter_estimate(run, i, confidence));
    for (size_t i = 0; i < platform->link_count; i++) {
        tn_estimate bytes = meter_estimate(run, platform->host_count + 1 + i, confidence);
        if (bytes.value > 0)
            tn_put_estimate(measures, tn_measure_name(&names, "traffic", platform->links[i]),
                            bytes);
    }
    tn_status status = names.failed ? tn_no_memory(err) : TN_OK;
    tn_arena_free(&names);
    return status;
}

tn_status tn_put_summary(tn_result *result, const tn_prepared_model *prepared, tn_run *run,
                         tn_error *err)
{
    const tn_question *question = &prepared->question;
    double confidence = prepared->options->confidence;
    TN_TRY(tn_sample_close(&run->sample, err));
    if (question->horizon == TN_UNTIL_GOAL)
        tn_put_completion(tn_put_record(result, "completion"), run, prepared->options);

    tn_result *measures = tn_put_record(result, "measures");
    if (tn_runs_whole_job(prepared)) {
        double serial = tn_serial_time(prepared->model);
        tn_estimate mean = tn_estimate_within(tn_run_mean(run, confidence), 0, INFINITY);
        tn_put_estimate(measures, "speedup",
                        (tn_estimate){serial / mean.value, serial / mean.high, serial / mean.low});
    }
    for (size_t i = 0; i < question->measure_count; i++)
        tn_put_estimate(measures, question->measures[i].name, tn_run_measure(run, i, confidence));
    const tn_platform *platform = prepared->experiment.net->platform;
    /* SimGrid stops at events only, so the meters cannot be read at a chosen time. */
    return platform && question->horizon == TN_UNTIL_GOAL
               ? put_meters(measures, platform, run, confidence, err)
               : TN_OK;
}
