#include "options/options.h"

#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "heuristics/added.h"

static const tn_options defaults = {.engine = TN_ENGINE_COUNT,
                                    .confidence = 0.95,
                                    .seed = 1,
                                    .instructions = TN_INSTRUCTION_SETS,
                                    .deadline = NAN,
                                    .now = NAN,
                                    .method = TN_METHOD_COUNT};

const tn_options *tn_options_or_defaults(const tn_options *options)
{
    return options ? options : &defaults;
}

tn_options tn_options_for(const tn_options *options, const char *command)
{
    tn_options copy = *tn_options_or_defaults(options);
    const tn_option *option;
    for (size_t i = 0; (option = tn_option_at(i)); i++)
        if (!tn_option_applies(option, command))
            memcpy((char *)&copy + option->field, (const char *)&defaults + option->field,
                   option->size);
    copy.command = command;
    if (copy.alone)
        copy.team = (tn_team){0};
    if (!tn_command_stops(command))
        copy.stop = NULL;
    return copy;
}

tn_options *tn_options_create(void)
{
    tn_options *options = malloc(sizeof *options);
    if (options)
        *options = defaults;
    return options;
}

tn_options *tn_options_derive(const tn_options *options)
{
    tn_options *copy = malloc(sizeof *copy);
    if (!copy)
        return NULL;
    *copy = *options;
    copy->arena = (tn_arena){0};
    copy->overrides = (tn_parameters){0};
    for (uint32_t i = 0; i < options->overrides.values.count; i++) {
        if (!tn_parameters_set(&copy->overrides, tn_name(&options->overrides.names, i),
                               options->overrides.values.at[i])) {
            tn_options_destroy(copy);
            return NULL;
        }
    }
    return copy;
}

void tn_options_destroy(tn_options *options)
{
    if (!options)
        return;
    tn_parameters_free(&options->overrides);
    tn_arena_free(&options->arena);
    free(options);
}

/* Into a new list, because a copy of the options may share the old one. */
static tn_status note_given(tn_options *options, const tn_option *option, const char *value,
                            tn_error *err)
{
    size_t count = options->given.count;
    tn_given_option *longer = TN_ARRAY(&options->arena, tn_given_option, count + 1);
    const char *copy = tn_arena_copy(&options->arena, value);
    if (!longer || !copy)
        return tn_no_memory(err);
    for (size_t i = 0; i < count; i++)
        longer[i] = options->given.at[i];
    longer[count] = (tn_given_option){option, copy};
    options->given = (tn_given_options){longer, count + 1};
    return TN_OK;
}

tn_status tn_options_set(tn_options *options, const char *name, const char *value, tn_error *err)
{
    const tn_option *option = tn_option_find(name);
    if (!option)
        return tn_fail(err, TN_EINPUT, "unknown option --%s", name);
    if (option->argument && !(value && *value))
        return tn_fail(err, TN_EINPUT, "--%s needs a value: %s", name, option->argument);
    if (!option->argument && value)
        return tn_fail(err, TN_EINPUT, "--%s takes no value", name);

    tn_status status = option->parse(options, option, value, err);
    if (status == TN_OK)
        status = note_given(options, option, value ? value : "", err);
    if (status != TN_OK)
        tn_error_explain(err, TN_NOWHERE, "--%s %.200s", name, value ? value : "");
    return status;
}

tn_status tn_options_set_number(tn_options *options, const char *name, double value, tn_error *err)
{
    return tn_options_set(options, name, tn_exact_digits(value).text, err);
}

tn_status tn_options_add_heuristic(tn_options *options, const char *name,
                                   tn_heuristic_function *function, void *context, tn_error *err)
{
    if (!name || !*name || !function)
        return tn_fail(err, TN_EINPUT, "a heuristic needs a name and a function");
    if (name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-_")])
        return tn_fail(err, TN_EINPUT,
                       "heuristic '%s': a name is of lower-case letters, digits, - and _", name);
    const tn_heuristic *heuristic;
    if (strcmp(name, TN_GIVEN_ALLOCATION) == 0 ||
        tn_heuristic_find_among(&options->added, name, &heuristic, NULL) == TN_OK)
        return tn_fail(err, TN_EINPUT, "heuristic '%s': that name is taken", name);
    return tn_append_heuristic(&options->added, name, function, context, &options->arena, err);
}

tn_format tn_options_format(const tn_options *options)
{
    return tn_options_or_defaults(options)->format;
}

void tn_options_on_warning(tn_options *options, tn_warning_handler *handler, void *context)
{
    options->listener.warning = handler;
    options->listener.warning_context = context;
}

void tn_options_on_progress(tn_options *options, tn_progress_handler *handler, void *context)
{
    options->listener.progress = handler;
    options->listener.progress_context = context;
}

void tn_options_stop_when(tn_options *options, const volatile sig_atomic_t *flag)
{
    options->stop = flag;
}

void tn_options_join_team(tn_options *options, size_t rank, size_t size, tn_exchange *exchange,
                          void *context)
{
    options->team = (tn_team){rank, size, exchange, context};
}

bool tn_options_alone(const tn_options *options)
{
    return tn_options_or_defaults(options)->alone;
}

static bool is_given(const tn_options *options, const tn_option *option)
{
    for (size_t i = 0; i < options->given.count; i++)
        if (options->given.at[i].option == option)
            return !options->command || tn_option_applies(option, options->command);
    return false;
}

tn_status tn_options_check(const tn_options *options, const tn_model *model, tn_error *err)
{
    const tn_option *option;
    for (size_t i = 0; (option = tn_option_at(i)); i++)
        if (!tn_model_has(model, option->needs) && is_given(options, option))
            return tn_fail_at(err, tn_at(model->file, 0), "--%s means nothing for %s", option->name,
                              tn_model_description(model));
    return TN_OK;
}

bool tn_wants_cdf(const tn_options *options)
{
    return options->at.count > 0 || options->quantiles.count > 0 || !isnan(options->deadline) ||
           options->cdf;
}

tn_run_settings tn_options_run_settings(const tn_options *options, const tn_model *model)
{
    tn_engine usual = tn_model_has(model, TN_HAS_NET) ? TN_ENGINE_NATIVE : TN_ENGINE_SIMGRID;
    bool any_instructions = options->instructions == TN_INSTRUCTION_SETS;
    return (tn_run_settings){
        .engine = options->engine == TN_ENGINE_COUNT ? usual : options->engine,
        .seed = options->seed,
        .reduces_variance = options->reduces_variance,
        .team = options->team,
        .stop = options->stop,
        .workers = options->jobs ? (size_t)options->jobs : tn_available_cores(),
        .instructions = any_instructions ? tn_best_instruction_set() : options->instructions};
}
