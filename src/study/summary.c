#include "study/summary.h"

#include "model/bounds.h"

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

tn_effort tn_summarise_effort(const tn_prepared_model *prepared, uint64_t replications,
                              uint64_t firings)
{
    tn_run_settings settings = tn_options_run_settings(prepared->options, prepared->model);
    return (tn_effort){.engine = tn_engine_names[settings.engine],
                       .seed = settings.seed,
                       .confidence = prepared->options->confidence,
                       .replications = replications,
                       .firings = firings,
                       .partial = tn_is_raised(settings.stop),
                       .reduces_variance =
                           settings.reduces_variance && prepared->question.horizon != TN_LONG_RUN};
}

/* There is room for it. */
static void add(tn_measure_list *measures, const char *name, tn_estimate mean)
{
    measures->at[measures->count++] = (tn_measured){.name = name, .mean = mean};
}

static tn_estimate meter_estimate(const tn_run *run, size_t meter, double confidence)
{
    const double *sums =
        tn_run_detail_sums(run, tn_detail_count(run->replicator.experiment) + meter);
    return tn_estimate_within(tn_estimate_of_sums(sums, (double)run->sample.count, confidence), 0,
                              INFINITY);
}

static void add_meters(tn_measure_list *measures, const tn_platform *platform, const tn_run *run,
                       double confidence, tn_arena *arena)
{
    if (platform->has_host_wattages || platform->has_link_wattages)
        add(measures, "energy", meter_estimate(run, platform->host_count, confidence));
    for (size_t i = 0; i < platform->host_count; i++)
        if (platform->is_metered[i])
            add(measures, tn_measure_name(arena, "energy", platform->hosts[i]),
                meter_estimate(run, i, confidence));
    for (size_t i = 0; i < platform->link_count; i++) {
        tn_estimate bytes = meter_estimate(run, platform->host_count + 1 + i, confidence);
        if (bytes.value > 0)
            add(measures, tn_measure_name(arena, "traffic", platform->links[i]), bytes);
    }
}

tn_measure_list tn_summarise_measures(const tn_prepared_model *prepared, const tn_run *run,
                                      tn_arena *arena)
{
    const tn_question *question = &prepared->question;
    double confidence = prepared->options->confidence;
    /* SimGrid stops at events only, so the meters cannot be read at a chosen time. */
    const tn_platform *metered =
        question->horizon == TN_UNTIL_GOAL ? prepared->experiment.net->platform : NULL;
    size_t meters = metered ? metered->host_count + 1 + metered->link_count : 0;
    tn_measure_list measures = {TN_ARRAY(arena, tn_measured, 1 + question->measure_count + meters),
                                0};
    if (!measures.at)
        return measures;
    if (tn_has_speedup(prepared)) {
        double serial = tn_serial_time(prepared->model);
        tn_estimate mean = tn_estimate_within(tn_run_mean(run, confidence), 0, INFINITY);
        add(&measures, "speedup",
            (tn_estimate){serial / mean.value, serial / mean.high, serial / mean.low});
    }
    for (size_t i = 0; i < question->measure_count; i++)
        add(&measures, tn_arena_copy(arena, question->measures[i].name),
            tn_run_measure(run, i, confidence));
    if (metered)
        add_meters(&measures, metered, run, confidence, arena);
    return measures;
}
