#include "options/times.h"

#include <string.h>

#include "options/values.h"

static double *time_set_by(tn_options *options, const char *name, bool of_model)
{
    if (strcmp(name, of_model ? "now" : "deadline") == 0)
        return of_model ? &options->now : &options->deadline;
    if (strcmp(name, of_model ? "latency" : "time") == 0)
        return of_model ? &options->changes.latency : &options->time;
    return NULL;
}

/* Without "/s" it is bytes in a unit of the model's time already. */
static tn_status read_bandwidth(const char *text, tn_time_scale *scale, double *rate, tn_error *err)
{
    TN_TRY(tn_read_bytes(text, true, rate, err));
    if (!strchr(text, 's') || !scale->unit)
        return TN_OK;
    scale->met |= 1U << TN_SECONDS;
    return tn_convert_time(rate, scale->unit, TN_SECONDS, scale->working, err);
}

static tn_status read_again(tn_options *options, tn_given_option given, bool of_model,
                            tn_time_scale *scale, tn_arena *arena, tn_error *err)
{
    const char *name = given.option->name;
    double *time = time_set_by(options, name, of_model);
    if (time)
        return tn_read_duration(given.value, scale, time, err);
    if (of_model && strcmp(name, "bandwidth") == 0)
        return read_bandwidth(given.value, scale, &options->changes.bandwidth, err);
    if (!of_model && strcmp(name, "at") == 0)
        return tn_read_durations(given.value, scale, arena, &options->at, err);
    return TN_OK;
}

static void warn_of_assumptions(const tn_options *options, tn_given_option given,
                                const tn_time_scale *scale)
{
    if (!scale->unit && scale->met >> 1 != 0)
        tn_warn(&options->listener, TN_NOWHERE,
                "--%s %.200s: the model's times have no unit, and are taken as seconds: "
                "--time-unit gives them one",
                given.option->name, given.value);
    if (scale->unit >= TN_DAYS &&
        tn_assumes_whole_days(scale->met | 1U << scale->unit, scale->working))
        tn_warn(&options->listener, TN_NOWHERE, "--%s %.200s: " TN_WHOLE_DAYS_WARNING,
                given.option->name, given.value);
}

tn_status tn_convert_given_times(tn_options *copy, const tn_model *model, bool of_model,
                                 tn_arena *arena, tn_error *err)
{
    for (size_t i = 0; i < copy->given.count; i++) {
        tn_given_option given = copy->given.at[i];
        if (copy->command && !tn_option_applies(given.option, copy->command))
            continue;
        tn_time_scale scale = {model->unit, model->working_time, 0};
        tn_status status = read_again(copy, given, of_model, &scale, arena, err);
        if (status != TN_OK) {
            tn_error_explain(err, TN_NOWHERE, "--%s %.200s", given.option->name, given.value);
            return status;
        }
        warn_of_assumptions(copy, given, &scale);
    }
    return TN_OK;
}
