#include <stdlib.h>

#include "fit/makespans.h"
#include "formats/formats.h"
#include "model/runtime.h"
#include "study/command.h"
#include "study/describe.h"
#include "study/distribution.h"
#include "study/pictures/picture.h"
#include "study/predict/advice.h"
#include "study/predict/backtest.h"
#include "study/predict/caveats.h"
#include "study/predict/replay.h"
#include "study/predict/runs.h"

/* The error of a simulation this long is far below that of the model. */
#define TASKS_TO_SIMULATE 4e6
enum { FEWEST_REPLICATIONS = 96, USUAL_REPLICATIONS = 10000, MOST_REPLICATIONS = TN_EXACT_SAMPLE };

/* Beyond this, the moments of a forecast overflow. */
#define MOST_MODEL_ERROR 20

typedef struct {
    const tn_command *command;
    tn_predict_outcome *out;
    tn_runs runs;
    tn_history history;
    tn_forecast forecast;
    tn_sample sample;
    tn_arena scratch;
} prediction;

static tn_status check_request(const tn_model *job, const tn_options *options, tn_error *err)
{
    tn_where where = tn_at(job->file, 0);
    TN_TRY(tn_options_check(options, job, err));
    if (!tn_has_one_job(job))
        return tn_fail_at(err, where, "predict is for one job, not for a stream");
    if (job->recorded.state == TN_RUN_TIMES_ONLY)
        return tn_fail_at(err, where,
                          "it has times but no edges: name the job's graph, and give this file as "
                          "--history");
    if (options->engine == TN_ENGINE_SIMGRID)
        return tn_fail(err, TN_EINPUT,
                       "predict runs on the native engine: simulate its --output on SimGrid");
    if (options->replications > MOST_REPLICATIONS)
        return tn_fail(err, TN_EINPUT, "predict takes at most %d --replications",
                       MOST_REPLICATIONS);
    return TN_OK;
}

/* One processor takes its tasks in the job's own order, unless a heuristic is named. */
static tn_status allocate(prediction *p, tn_error *err)
{
    const tn_command *command = p->command;
    tn_scenario *fitted = &p->forecast.fitted;
    tn_prepared_model prepared = {.model = &fitted->model,
                                  .options = command->options,
                                  .allocation = fitted->allocation,
                                  .compiling = {.dispatch = fitted->model.graph.dispatch}};
    if (fitted->model.machine.processors.count > 1 || command->options->heuristic)
        TN_TRY(tn_allocate_in_place(&prepared, err));
    command->outcome->model = tn_describe_model(&prepared, command->arena);
    command->outcome->allocation = tn_describe_allocation(&prepared, command->arena);
    return TN_OK;
}

static void take_tools_order(tn_history *history)
{
    tn_model *job = &history->job.scenario.model;
    const tn_recorded_run *like = tn_reference_run(history);
    bool has_order = job->graph.dispatch != TN_DISPATCH_PRIORITY || tn_has_own_order(job);
    if (job->recorded.tool || (like->tool && !has_order))
        job->graph.dispatch = job->recorded.tool ? job->recorded.dispatch : like->dispatch;
}

static tn_status check_fit(const tn_forecast *forecast, tn_error *err)
{
    const tn_model *model = &forecast->fitted.model;
    if (forecast->rest <= 0 && !model->progress.tasks)
        return tn_fail_at(err, tn_at(model->file, 0),
                          "no task takes any time, so there is nothing to forecast");
    if (!(forecast->model_error < MOST_MODEL_ERROR))
        return tn_fail(err, TN_EINPUT,
                       "the runs of the history are too unlike each other, or the job, for a "
                       "forecast: check that they are of one tool, and in one unit");
    return TN_OK;
}

static tn_status fit(prediction *p, tn_error *err)
{
    const tn_options *options = p->command->options;
    tn_history *history = &p->history;
    TN_TRY(tn_read_runs(&p->runs, p->command->model, options, err));
    TN_TRY(tn_history_init(history, p->command->model, p->runs.at, p->runs.count, err));
    if (!options->changes.has_dispatch && !options->heuristic)
        take_tools_order(history);
    tn_run_weights weights = tn_weights_for_job(history);
    TN_TRY(tn_fit_forecast(&p->forecast, history, &weights, &history->job,
                           options->times == TN_OWN_TIMES, err));
    p->forecast.is_of_recorded_run &= !p->runs.has_job && !p->command->model->progress.tasks;
    TN_TRY(allocate(p, err));
    TN_TRY(tn_find_model_error(&p->forecast, history, &weights, &history->job, err));
    return check_fit(&p->forecast, err);
}

static tn_fit_summary summarise_fit(const prediction *p)
{
    const tn_forecast *forecast = &p->forecast;
    const tn_model *model = &forecast->fitted.model;
    tn_fit_summary summary = {
        .runs = p->history.count,
        .times = tn_times_names[forecast->sources[TN_FROM_JOB] ? TN_OWN_TIMES : TN_HISTORY_TIMES],
        .overheads = model->machine.runtime,
        .overhead_share = forecast->overhead_share,
        .is_spread_assumed = forecast->is_spread_assumed,
        .task_cv = forecast->task_cv,
        .kind_slowdown = forecast->kind_cv,
        .slowdown = model->graph.slowdown,
        .model_error = forecast->model_error,
        .pace = model->progress.tasks ? forecast->pace : NAN};
    for (size_t i = 0; i < p->history.count; i++)
        summary.whole_runs += p->history.runs[i].makespan > 0;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        summary.fail += tn_profile_of(&model->graph, task).fail / (double)model->graph.tasks.count;
    return summary;
}

static size_t count_replications(prediction *p)
{
    const tn_options *options = p->command->options;
    size_t usual = tn_affordable(&p->forecast.fitted, TASKS_TO_SIMULATE, FEWEST_REPLICATIONS,
                                 USUAL_REPLICATIONS);
    if (options->precision == 0)
        return options->replications ? options->replications : usual;
    tn_estimate pilot =
        tn_predict_makespan(&p->forecast, (tn_replications){options->seed, 0, FEWEST_REPLICATIONS});
    /* The interval of one run is over three sd wide, which leaves a margin. */
    double needed = pow((pilot.high - pilot.low) / pilot.value / options->precision, 2);
    double most = options->replications ? (double)options->replications : MOST_REPLICATIONS;
    return (size_t)fmin(fmax(needed, (double)usual), most);
}

static tn_status sample_makespans(prediction *p, tn_error *err)
{
    const tn_options *options = p->command->options;
    size_t count = count_replications(p);
    double *times = TN_ARRAY(&p->scratch, double, count);
    if (!times)
        return tn_no_memory(err);
    double firings =
        tn_sample_makespans(&p->forecast, (tn_replications){options->seed, 0, count}, times);
    if (p->forecast.fitted.arena.failed)
        return tn_no_memory(err);
    TN_TRY(tn_sample_add(&p->sample, times, count, err));
    TN_TRY(tn_sample_close(&p->sample, err));
    p->out->effort = (tn_effort){.engine = tn_engine_names[TN_ENGINE_NATIVE],
                                 .seed = options->seed,
                                 .confidence = options->confidence,
                                 .replications = count,
                                 .firings = (uint64_t)firings};
    p->out->completion =
        tn_estimate_sample(&p->sample, tn_estimate_mean(&p->sample.finite, options->confidence),
                           options, p->command->arena);
    return p->out->completion ? TN_OK : tn_no_memory(err);
}

static void advise(prediction *p)
{
    const tn_options *options = p->command->options;
    tn_arena *arena = p->command->arena;
    double median = tn_sample_quantile(&p->sample, 0.5, options->confidence).value;
    if (median <= p->forecast.fitted.model.progress.now)
        return;
    tn_advise_on_cores(&p->forecast, median, p->out->completion->mean.value, options->seed, arena,
                       &p->out->advice);
    tn_advise_on_tasks(&p->forecast, median, options->seed, options->confidence, arena,
                       &p->out->advice);
}

static tn_status predict(prediction *p, tn_error *err)
{
    const tn_command *command = p->command;
    const tn_options *options = command->options;
    tn_predict_outcome *out = p->out;
    const tn_scenario *fitted = &p->forecast.fitted;
    TN_TRY(check_request(command->model, options, err));
    TN_TRY(fit(p, err));
    out->cores = (uint64_t)p->history.job.conditions.cores;
    out->recorded = tn_describe_recorded(command->model, command->arena);
    out->fit = summarise_fit(p);
    TN_TRY(sample_makespans(p, err));
    TN_TRY(tn_replay_record(command->model, options->plot || options->report, command->arena, out,
                            err));
    TN_TRY(tn_run_backtest(&p->history, p->forecast.sources[TN_FROM_JOB] > 0, options->seed,
                           command->arena, &out->backtest, err));
    advise(p);
    tn_list_caveats(&p->history, &p->forecast, p->runs.dropped, command->arena, out);
    for (size_t i = 0; !command->outcome->model.unit && i < p->runs.count; i++)
        command->outcome->model.unit = command->outcome->pictures.unit = p->runs.at[i]->unit;
    return command->output
               ? tn_write_model(&fitted->model, &fitted->allocation, command->output, err)
               : TN_OK;
}

static tn_status run(const tn_command *command, tn_prepared_model *unused, tn_error *err)
{
    (void)unused;
    prediction *p = calloc(1, sizeof *p);
    if (!p)
        return tn_no_memory(err);
    p->command = command;
    p->out = &command->outcome->predict;
    tn_status status = predict(p, err);
    tn_arena_free(&p->scratch);
    tn_sample_free(&p->sample);
    tn_forecast_free(&p->forecast);
    tn_history_free(&p->history);
    tn_runs_free(&p->runs);
    free(p);
    return status;
}

tn_status tn_predict(const tn_model *model, const tn_options *options, tn_result **out,
                     tn_error *err)
{
    static const tn_command_type type = {"predict", TN_HAS_GRAPH, NULL, run};
    return tn_run_command(&type, model, options, out, err);
}
