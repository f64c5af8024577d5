#include <math.h>

#include "base/number.h"
#include "model/bounds.h"
#include "study/methods/method.h"
#include "study/summary.h"

/* What a CDF is asked for: it is gathered first, because any of it may be out of reach. */
typedef struct {
    double quantiles[TN_LENGTH(tn_quantile_levels)];
    double by_deadline;
    double *times;
    double *probabilities;
    size_t count;
} readings;

/* Evenly spaced, up to where all but a thousandth of the finite times have passed. */
static tn_status choose_times(const tn_answer *answer, readings *r, tn_error *err)
{
    double end = 0;
    if (answer->reached > 0)
        TN_TRY(answer->cdf->quantile(answer->cdf, 0.999 * answer->reached, &end, err));
    r->count = end > 0 ? r->count : 1;
    for (size_t i = 0; i < r->count; i++)
        r->times[i] = end * (double)i / (TN_CDF_POINTS - 1);
    return TN_OK;
}

static tn_status read_cdf(const tn_answer *answer, const tn_options *options, readings *r,
                          tn_error *err)
{
    tn_cdf *cdf = answer->cdf;
    for (size_t i = 0; i < options->at.count; i++)
        r->times[i] = options->at.at[i];
    if (options->at.count == 0)
        TN_TRY(choose_times(answer, r, err));
    for (size_t i = TN_LENGTH(r->quantiles); i-- > 0;)
        TN_TRY(cdf->quantile(cdf, tn_quantile_levels[i], &r->quantiles[i], err));
    for (size_t i = 0; i < r->count; i++)
        TN_TRY(cdf->at(cdf, r->times[i], &r->probabilities[i], err));
    return isnan(options->deadline) ? TN_OK : cdf->at(cdf, options->deadline, &r->by_deadline, err);
}

static void put_readings(tn_result *completion, const readings *r, const tn_cdf *cdf,
                         const tn_options *options)
{
    tn_result *quantiles = tn_put_record(completion, "quantiles");
    for (size_t i = 0; i < TN_LENGTH(r->quantiles); i++)
        tn_put_number(quantiles, tn_exact_digits(tn_quantile_levels[i]).text, r->quantiles[i]);
    if (!isnan(options->deadline)) {
        tn_result *deadline = tn_put_record(completion, "deadline");
        tn_put_number(deadline, "time", options->deadline);
        tn_put_number(deadline, "probability", r->by_deadline);
    }
    tn_put_number(completion, "cdf_band", cdf->accuracy(cdf));
    tn_put_chosen_times(completion, options);
    tn_result *points = tn_put_list(completion, "cdf");
    for (size_t i = 0; i < r->count; i++)
        tn_put_pair(points, NULL, r->times[i], r->probabilities[i]);
}

/* With --at, a plot still needs the whole curve. It does without one that is out of reach. */
static tn_status put_whole_curve(tn_result *completion, const tn_answer *answer, tn_error *err)
{
    double times[TN_CDF_POINTS];
    double probabilities[TN_CDF_POINTS];
    readings r = {.times = times, .probabilities = probabilities, .count = TN_CDF_POINTS};
    const tn_options *plain = tn_options_or_defaults(NULL);
    tn_status status = read_cdf(answer, plain, &r, err);
    if (status == TN_OK)
        put_readings(tn_put_aside(completion), &r, answer->cdf, plain);
    return tn_is_beyond_method(status) ? TN_OK : status;
}

/* A CDF that is out of reach is an error only if the user asked for it. */
static tn_status put_distribution(tn_result *completion, const tn_answer *answer,
                                  const tn_options *options, tn_error *err)
{
    tn_arena scratch = {0};
    readings r = {.count = options->at.count ? options->at.count : TN_CDF_POINTS};
    r.times = TN_ARRAY(&scratch, double, r.count);
    r.probabilities = TN_ARRAY(&scratch, double, r.count);
    tn_error why;
    tn_status status = scratch.failed ? tn_no_memory(&why) : read_cdf(answer, options, &r, &why);
    if (status == TN_OK)
        put_readings(completion, &r, answer->cdf, options);
    tn_arena_free(&scratch);
    if (status == TN_OK && options->at.count > 0)
        status = put_whole_curve(completion, answer, &why);
    if (tn_is_beyond_method(status) && !tn_wants_cdf(options)) {
        tn_warn(&options->listener, TN_NOWHERE, "no CDF and no quantiles: %s", why.message);
        return TN_OK;
    }
    return status == TN_OK ? TN_OK : tn_fail(err, status, "%s", why.message);
}

static tn_status put_completion(tn_result *result, const tn_answer *answer,
                                const tn_options *options, tn_error *err)
{
    tn_result *completion = tn_put_record(result, "completion");
    tn_put_number(completion, "mean", answer->mean);
    tn_put_number(completion, "sd", answer->sd);
    if (isinf(answer->mean))
        tn_put_number(tn_put_record(completion, "reached"), "probability", answer->reached);
    return answer->cdf ? put_distribution(completion, answer, options, err) : TN_OK;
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

static void put_figure(tn_result *result, tn_figure figure)
{
    if (figure.value >= 0 && figure.value < 0x1p53 && figure.value == floor(figure.value))
        tn_put_count(result, figure.name, (uint64_t)figure.value);
    else
        tn_put_number(result, figure.name, figure.value);
}

static bool has_measure(const tn_answer *answer, const char *name)
{
    for (size_t i = 0; i < answer->measures.count; i++)
        if (strcmp(answer->measures.at[i].name, name) == 0)
            return true;
    return false;
}

tn_status tn_put_answer(tn_result *result, tn_method_id method, const tn_prepared_model *prepared,
                        const tn_answer *answer, tn_error *err)
{
    tn_put_text(result, "method", tn_method_names[method]);
    tn_put_flag(result, "exact", answer->exact);
    tn_put_text(result, "how", answer->how);
    tn_put_number(result, "accuracy", answer->accuracy);
    for (size_t i = 0; i < answer->effort.count; i++)
        put_figure(result, answer->effort.at[i]);
    if (prepared->model->arrivals.rate > 0)
        tn_put_flag(result, "overloaded", answer->overloaded);
    tn_put_horizon(result, &prepared->question);
    if (!isnan(answer->mean)) {
        tn_options options = options_for_completion(prepared);
        TN_TRY(put_completion(result, answer, &options, err));
    }

    tn_result *measures = tn_put_record(result, "measures");
    if (tn_runs_whole_job(prepared) && !has_measure(answer, "speedup"))
        tn_put_number(tn_put_record(measures, "speedup"), "mean",
                      tn_serial_time(prepared->model) / answer->mean);
    for (size_t i = 0; i < answer->measures.count; i++)
        tn_put_number(tn_put_record(measures, answer->measures.at[i].name), "mean",
                      answer->measures.at[i].value);

    tn_put_flag(result, "details", prepared->options->details && answer->start);
    tn_result *tasks = tn_put_list(result, "tasks");
    for (tn_task_id id = 0; answer->start && id < prepared->model->graph.tasks.count; id++) {
        tn_result *task = tn_put_task(tasks, prepared, id);
        tn_put_number(task, "start", answer->start[id]);
        tn_put_number(task, "finish", answer->finish[id]);
        tn_put_number(task, "execution", answer->finish[id] - answer->start[id]);
    }
    return TN_OK;
}
