#include <stdlib.h>

#include "fit/calibrate.h"
#include "formats/records/find.h"
#include "model/progress.h"
#include "options/times.h"
#include "study/platform.h"
#include "tasknet/model.h"

static tn_status changes_of(const tn_options *options, tn_changes *changes, tn_error *err)
{
    *changes = options->changes;
    changes->speeds = options->speeds.at;
    changes->processors = changes->speeds ? options->speeds.count : (size_t)options->processors;
    if (options->processors && options->processors != changes->processors)
        return tn_fail(err, TN_EINPUT,
                       "--speeds lists %zu processors, but --processors asks for %zu",
                       options->speeds.count, (size_t)options->processors);
    return TN_OK;
}

typedef struct {
    tn_reading reading;
    const tn_options *options;
} loading;

static tn_status load_platform(const tn_reading *reading, tn_model *model,
                               tn_platform_request request, tn_error *err)
{
    return tn_load_platform(model, request, ((const loading *)reading)->options, err);
}

static tn_status read_and_calibrate(tn_model *model, const tn_options *options, tn_error *err)
{
    tn_reading reading = {.overrides = &options->overrides,
                          .listener = &options->listener,
                          .reference_speed = options->platform.reference_speed,
                          .columns = options->columns.at,
                          .column_lists = options->columns.count,
                          .has_other_tables = options->runs.count + options->history.count > 0,
                          .unit =
                              options->platform.path && !options->unit ? TN_SECONDS : options->unit,
                          .working_time = options->working_time};
    loading own = {reading, options};
    own.reading.load_platform = load_platform;
    own.reading.is_calibrated = options->runs.count > 0;
    own.reading.graph = options->graph;
    own.reading.page = options->page;
    own.reading.timing = options->timing;
    own.reading.history = options->history.at;
    own.reading.history_count = options->history.count;
    own.reading.build = (uint32_t)options->build;
    own.reading.is_under_way = !isnan(options->now) && !options->progress;
    TN_TRY(tn_read_model(model, &own.reading, err));
    if (options->unit && options->unit != model->unit)
        tn_warn(&options->listener, tn_at(model->file, 0),
                "--time-unit is not used: its times are %s", tn_unit_name(model->unit));
    TN_TRY(tn_check_record_options(model, &own.reading, err));
    TN_TRY(tn_options_check(options, model, err));
    tn_texts runs = options->runs;
    return runs.count ? tn_calibrate(model, &reading, runs.at, runs.count, err) : TN_OK;
}

/* Last, since running tasks must fit the machine as the options leave it. A record of a running job
 * has progress of its own, which a file replaces. */
static tn_status load_progress(tn_model *model, const tn_options *options, tn_error *err)
{
    if (options->progress)
        return tn_read_progress(model, options->progress, options->now, &options->listener, err);
    if (!isnan(options->now)) {
        if (!model->progress.tasks)
            TN_TRY(tn_reset_progress(model, err));
        model->progress.now = options->now;
    }
    return model->progress.tasks
               ? tn_settle_progress(model, (tn_progress_source){model->file, NULL},
                                    &options->listener, err)
               : TN_OK;
}

static tn_status count_seconds_on_platform(tn_model *model, tn_error *err)
{
    if (model->unit && model->unit != TN_SECONDS)
        return tn_fail_at(err, tn_at(model->file, 0),
                          "its times are %s, but a platform counts seconds",
                          tn_unit_name(model->unit));
    model->unit = TN_SECONDS;
    return TN_OK;
}

/* `options` is a copy. */
static tn_status load(tn_model *model, const char *path, tn_options *options, tn_error *err)
{
    const tn_listener *listener = &options->listener;
    TN_TRY(tn_model_init(model, path, err));
    TN_TRY(read_and_calibrate(model, options, err));
    if (options->platform.path || model->machine.platform)
        TN_TRY(count_seconds_on_platform(model, err));
    TN_TRY(tn_convert_given_times(options, model, true, NULL, err));
    tn_changes changes;
    TN_TRY(changes_of(options, &changes, err));
    if (options->platform.path && !model->machine.platform)
        TN_TRY(tn_load_platform(model, options->platform, options, err));
    if (!model->machine.platform && (options->platform.hosts || options->platform.settings))
        return tn_fail(err, TN_EINPUT, "--hosts and --cfg are for a --platform");
    if (changes.has_law)
        tn_law_warn_if_inexact(&changes.law, options->asked_cv, listener, TN_NOWHERE);
    TN_TRY(tn_model_complete(model, &changes, listener, err));
    if (options->schedule)
        TN_TRY(tn_read_gantt(model, options->schedule, listener, err));
    return load_progress(model, options, err);
}

tn_status tn_model_read(const char *path, const tn_options *options, tn_model **out, tn_error *err)
{
    tn_model *model = calloc(1, sizeof *model);
    tn_options copy = *tn_options_or_defaults(options);
    tn_status status = model ? load(model, path, &copy, err) : tn_no_memory(err);
    if (status != TN_OK)
        tn_model_destroy(model);
    *out = status == TN_OK ? model : NULL;
    return status;
}

void tn_model_destroy(tn_model *model)
{
    if (model)
        tn_model_free(model);
    free(model);
}
