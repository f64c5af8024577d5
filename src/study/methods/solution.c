#include "study/methods/solution.h"

#include "model/bounds.h"
#include "model/runtime.h"
#include "study/describe.h"
#include "study/distribution.h"
#include "study/methods/method.h"
#include "study/stream.h"

/* Evenly spaced, up to where all but a thousandth of the finite times have passed. */
static tn_status choose_times(const tn_answer *answer, double origin, tn_distribution *d,
                              tn_error *err)
{
    double end = origin;
    if (answer->reached > 0)
        TN_TRY(answer->cdf->quantile(answer->cdf, 0.999 * answer->reached, &end, err));
    d->curve.count = end > origin ? TN_CDF_POINTS : 1;
    for (size_t i = 0; i < d->curve.count; i++)
        d->curve.at[i].time = origin + (end - origin) * (double)i / (TN_CDF_POINTS - 1);
    return TN_OK;
}

static tn_status read_chance(tn_cdf *cdf, tn_chance *chance, tn_error *err)
{
    chance->probability = tn_without_interval(NAN);
    return isnan(chance->time) ? TN_OK
                               : cdf->at(cdf, chance->time, &chance->probability.value, err);
}

/* At the chosen times, or else along the whole curve. */
static tn_status read_cdf(const tn_answer *answer, double origin, tn_distribution *d, tn_error *err)
{
    tn_cdf *cdf = answer->cdf;
    if (d->chosen.count == 0)
        TN_TRY(choose_times(answer, origin, d, err));
    for (size_t i = d->quantiles.count; i-- > 0;) {
        tn_quantile *quantile = &d->quantiles.at[i];
        quantile->time = tn_without_interval(NAN);
        TN_TRY(cdf->quantile(cdf, quantile->level, &quantile->time.value, err));
    }
    for (size_t i = 0; i < d->curve.count; i++)
        TN_TRY(cdf->at(cdf, d->curve.at[i].time, &d->curve.at[i].probability, err));
    for (size_t i = 0; i < d->chosen.count; i++)
        TN_TRY(read_chance(cdf, &d->chosen.at[i], err));
    TN_TRY(read_chance(cdf, &d->deadline, err));
    d->band = cdf->accuracy(cdf);
    return TN_OK;
}

/* With --at, a plot still needs the whole curve. It does without one that is out of reach. */
static tn_status add_curve(const tn_answer *answer, double origin, tn_distribution *d,
                           tn_arena *arena, tn_error *err)
{
    tn_distribution *whole = tn_distribution_create(tn_options_or_defaults(NULL), arena);
    if (!whole)
        return tn_no_memory(err);
    tn_status status = read_cdf(answer, origin, whole, err);
    if (status == TN_OK)
        d->curve = whole->curve;
    return tn_is_beyond_method(status) ? TN_OK : status;
}

/* A CDF that is out of reach is an error only if the user asked for it. */
static tn_status summarise_completion(const tn_answer *answer, double origin,
                                      const tn_options *options, tn_arena *arena,
                                      const tn_distribution **out, tn_error *err)
{
    tn_distribution *d = tn_distribution_create(options, arena);
    if (!d)
        return tn_no_memory(err);
    *out = d;
    d->mean = tn_without_interval(answer->mean);
    d->sd = answer->sd;
    d->reached = tn_without_interval(answer->reached);
    if (answer->cdf) {
        tn_error why;
        tn_status status = read_cdf(answer, origin, d, &why);
        if (status == TN_OK)
            return d->chosen.count > 0 ? add_curve(answer, origin, d, arena, err) : TN_OK;
        if (!tn_is_beyond_method(status) || tn_wants_cdf(options))
            return tn_fail(err, status, "%s", why.message);
        tn_warn(&options->listener, TN_NOWHERE, "no CDF and no quantiles: %s", why.message);
    }
    d->quantiles.count = d->chosen.count = d->curve.count = 0;
    return TN_OK;
}

/* A stream's methods give the distribution of one job's time, which says nothing of a deadline. */
static tn_options options_for_completion(const tn_prepared_model *prepared)
{
    tn_options options = *prepared->options;
    if (prepared->model->arrivals.rate > 0 && prepared->question.horizon == TN_LONG_RUN) {
        if (tn_wants_cdf(&options))
            tn_warn(&options.listener, TN_NOWHERE,
                    "the CDF is that of one job, without its wait: simulate gives that of the "
                    "response time, and the chance of a deadline");
        options.deadline = NAN;
    }
    return options;
}

static bool has_measure(const tn_answer *answer, const char *name)
{
    for (size_t i = 0; i < answer->measures.count; i++)
        if (strcmp(answer->measures.at[i].name, name) == 0)
            return true;
    return false;
}

static tn_measure_list list_measures(const tn_prepared_model *prepared, const tn_answer *answer,
                                     tn_arena *arena)
{
    tn_measure_list list = {TN_ARRAY(arena, tn_measured, 1 + answer->measures.count), 0};
    if (list.at && tn_has_speedup(prepared) && !has_measure(answer, "speedup"))
        list.at[list.count++] = (tn_measured){
            .name = "speedup",
            .mean = tn_without_interval(tn_serial_time(prepared->model) / answer->mean)};
    for (size_t i = 0; list.at && i < answer->measures.count; i++)
        list.at[list.count++] =
            (tn_measured){.name = tn_arena_copy(arena, answer->measures.at[i].name),
                          .mean = tn_without_interval(answer->measures.at[i].value)};
    return list;
}

static tn_task_list list_tasks(const tn_prepared_model *prepared, const tn_answer *answer,
                               tn_arena *arena)
{
    tn_task_list tasks = answer->start ? tn_describe_tasks(prepared, arena) : (tn_task_list){0};
    for (tn_task_id id = 0; id < tasks.count; id++) {
        tasks.at[id].start = tn_without_interval(answer->start[id]);
        tasks.at[id].finish = tn_without_interval(answer->finish[id]);
        tasks.at[id].execution = tn_without_interval(answer->finish[id] - answer->start[id]);
    }
    return tasks;
}

static tn_status confirm_overload(const tn_prepared_model *prepared, tn_solve_outcome *out,
                                  tn_error *err)
{
    tn_stream_load load;
    TN_TRY(tn_find_stream_load(prepared, &load, err));
    out->overloaded = load.overloaded;
    return TN_OK;
}

tn_status tn_summarise_answer(tn_method_id method, const tn_prepared_model *prepared,
                              const tn_answer *answer, tn_arena *arena, tn_solve_outcome *out,
                              tn_error *err)
{
    *out = (tn_solve_outcome){.method = tn_method_names[method],
                              .exact = answer->exact,
                              .how = tn_arena_copy(arena, answer->how),
                              .accuracy = answer->accuracy,
                              .is_stream = prepared->model->arrivals.rate > 0,
                              .overloaded = answer->overloaded,
                              .lacks_capacity = answer->overloaded,
                              .time = prepared->question.time,
                              .measures = list_measures(prepared, answer, arena),
                              .tasks = list_tasks(prepared, answer, arena),
                              .details = prepared->options->details && answer->start};
    TN_SLICE_TAKE(out->effort, arena, answer->effort.count);
    for (size_t i = 0; i < out->effort.count; i++)
        out->effort.at[i] = (tn_named_number){tn_arena_copy(arena, answer->effort.at[i].name),
                                              answer->effort.at[i].value};
    if (answer->overloaded && !answer->exact)
        TN_TRY(confirm_overload(prepared, out, err));
    if (isnan(answer->mean))
        return TN_OK;
    tn_options options = options_for_completion(prepared);
    double origin = prepared->question.goal ? 0 : tn_origin(prepared->model);
    return summarise_completion(answer, origin, &options, arena, &out->completion, err);
}
