#include "study/build_question.h"

#include "compile/builder.h"
#include "model/runtime.h"
#include "net/measure_text.h"
#include "study/token_distribution.h"

/* A replication that fires more than this is taken never to end. */
enum { DEFAULT_MOST_FIRINGS = 10000000 };

static bool is_deadlock(const char *until)
{
    return tn_same_keyword(until, "deadlock");
}

bool tn_asks_by_name(const tn_options *options)
{
    return options->measures.count > 0 || (options->until && !is_deadlock(options->until));
}

static tn_status choose_horizon(tn_prepared_model *prepared, tn_error *err)
{
    const tn_options *options = prepared->options;
    tn_question *question = &prepared->question;
    if (options->time > 0 && options->until)
        return tn_fail(err, TN_EINPUT,
                       "give --time or --until, not both: with --until, --at T gives the "
                       "probability that the condition has held by T");
    double now = prepared->model->progress.now;
    if (options->time > 0 && options->time < now)
        return tn_fail(err, TN_EINPUT,
                       "--time %g has passed: times count from the job's start, and it is now %g",
                       options->time, now);
    if (options->time > 0) {
        question->horizon = TN_AT_TIME;
        question->time = options->time;
    } else {
        question->horizon =
            options->until || tn_has_one_job(prepared->model) || prepared->compiling.one_job
                ? TN_UNTIL_GOAL
                : TN_LONG_RUN;
        question->since = fmin(now, tn_origin(prepared->model));
    }
    if (!options->until || is_deadlock(options->until))
        return TN_OK;
    tn_scope scope = {.parameters = &prepared->model->parameters,
                      .places = &prepared->experiment.net->place_names};
    tn_status status =
        tn_expr_compile(options->until, &scope, &prepared->arena, &question->goal, err);
    if (status != TN_OK)
        tn_error_explain(err, TN_NOWHERE, "--until %s", options->until);
    return status;
}

static tn_status check_options_fit(const tn_prepared_model *prepared, tn_error *err)
{
    const tn_options *options = prepared->options;
    bool has_times = prepared->question.horizon == TN_UNTIL_GOAL;
    bool has_responses =
        prepared->question.horizon == TN_LONG_RUN && tn_followed_count(&prepared->question) > 0;
    if (!has_times && ((tn_wants_cdf(options) && !has_responses) || options->samples))
        return tn_fail(err, TN_EINPUT,
                       "--at, --deadline, --quantiles, --cdf and --samples are about a time to "
                       "completion: give --until CONDITION or --until deadlock");
    if (options->details && !(tn_runs_whole_job(prepared) && tn_is_allocated(prepared)))
        return tn_fail(err, TN_EINPUT, "--details is about whole runs of an allocated task graph");
    return TN_OK;
}

static tn_status add_users_measure(tn_prepared_model *prepared, const char *text, tn_error *err)
{
    const tn_net *net = prepared->experiment.net;
    const tn_parameters *parameters = &prepared->model->parameters;
    tn_distribution_request distribution;
    TN_TRY(tn_distribution_parse(text, net, parameters, &prepared->arena, &distribution, err));
    if (distribution.place != TN_NONE)
        return tn_add_token_distribution(prepared, tn_name_in_measure(text, &prepared->arena),
                                         distribution, err);
    tn_measure measure;
    TN_TRY(tn_measure_parse(text, net, parameters, &prepared->arena, &measure, err));
    if (measure.accumulates && prepared->question.horizon == TN_LONG_RUN)
        return tn_fail(err, TN_EINPUT, "a total needs an end: give --time or --until");
    measure.watched = true;
    return TN_PUSH(prepared->measures, measure) ? TN_OK : tn_no_memory(err);
}

static tn_status add_users_measures(tn_prepared_model *prepared, tn_error *err)
{
    const tn_options *options = prepared->options;
    for (size_t i = 0; i < options->measures.count; i++) {
        tn_status status = add_users_measure(prepared, options->measures.at[i], err);
        if (status != TN_OK) {
            tn_error_explain(err, TN_NOWHERE, "--measure %s", options->measures.at[i]);
            return status;
        }
    }
    prepared->question.asked_count = prepared->measures.count;
    return TN_OK;
}

static void add_measure(tn_prepared_model *prepared, tn_measure measure)
{
    measure.watched &= prepared->options->measures.count == 0;
    prepared->arena.failed |= !TN_PUSH(prepared->measures, measure);
}

/* Compilers list ratios last, so leaving them out renumbers nothing. */
static void add_compiled_measures(tn_prepared_model *prepared)
{
    uint32_t before = (uint32_t)prepared->measures.count;
    for (size_t i = 0; i < prepared->compiled.measures.count; i++) {
        tn_measure measure = prepared->compiled.measures.at[i];
        if (measure.kind == TN_MEASURE_RATIO && prepared->question.horizon != TN_LONG_RUN)
            return;
        if (measure.kind == TN_MEASURE_RATIO) {
            measure.subject += before;
            measure.divisor += before;
        }
        add_measure(prepared, measure);
    }
}

static bool is_asked(const tn_prepared_model *prepared, const char *name)
{
    for (size_t i = 0; i < prepared->question.asked_count; i++)
        if (strcmp(prepared->measures.at[i].name, name) == 0)
            return true;
    return false;
}

/* The user's measure replaces one of the same name in the file. */
static void add_net_measures(tn_prepared_model *prepared)
{
    const tn_net *net = prepared->model->net;
    for (size_t i = 0; i < net->measure_count; i++)
        if (!is_asked(prepared, net->measures[i].name))
            add_measure(prepared, net->measures[i]);
    for (size_t i = 0; i < net->places.count + net->transitions.count; i++) {
        bool is_place = i < net->places.count;
        uint32_t id = (uint32_t)(is_place ? i : i - net->places.count);
        tn_measure measure = is_place ? tn_tokens_of(id) : tn_throughput_of(id);
        measure.name =
            is_place ? tn_measure_name(&prepared->arena, "tokens", tn_place_name(net, id))
                     : tn_measure_name(&prepared->arena, "throughput", tn_transition_name(net, id));
        add_measure(prepared, measure);
    }
}

/* These are added to the result, and are no measures of the net. */
static bool is_reserved(const tn_prepared_model *prepared, const char *name)
{
    size_t kind = strcspn(name, ".");
    bool is_meter = (kind == strlen("energy") && strncmp(name, "energy", kind) == 0) ||
                    strncmp(name, "traffic.", strlen("traffic.")) == 0;
    return (is_meter && prepared->model->machine.platform) ||
           (tn_runs_whole_job(prepared) && strcmp(name, "speedup") == 0);
}

static tn_status check_names_differ(const tn_prepared_model *prepared, tn_error *err)
{
    for (size_t i = 0; i < prepared->question.asked_count; i++) {
        const char *name = prepared->measures.at[i].name;
        bool taken = is_reserved(prepared, name);
        for (size_t later = i + 1; later < prepared->measures.count; later++)
            taken = taken || strcmp(name, prepared->measures.at[later].name) == 0;
        if (taken)
            return tn_fail(err, TN_EINPUT, "there are two measures named '%s'", name);
    }
    return TN_OK;
}

tn_status tn_build_question(tn_prepared_model *prepared, tn_error *err)
{
    const tn_options *options = prepared->options;
    prepared->experiment.most_firings = options->events ? options->events : DEFAULT_MOST_FIRINGS;
    TN_TRY(choose_horizon(prepared, err));

    TN_TRY(add_users_measures(prepared, err));
    if (tn_model_has(prepared->model, TN_HAS_NET))
        add_net_measures(prepared);
    else
        add_compiled_measures(prepared);
    if (prepared->arena.failed)
        return tn_no_memory(err);
    prepared->question.measures = prepared->measures.at;
    prepared->question.measure_count = prepared->measures.count;
    TN_TRY(check_options_fit(prepared, err));
    return check_names_differ(prepared, err);
}
