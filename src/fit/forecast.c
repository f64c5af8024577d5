#include "fit/forecast.h"

#include "fit/overheads.h"
#include "fit/pace.h"
#include "stats/weighted.h"

/* A law must not be constant, or a task that has overrun would have no time left. */
#define LEAST_CV 0.005
#define MOST_CV 3.0

/* A running task that is more sds past its mean has shown that its sd is larger. */
#define MOST_SDS_LATE 2

/* No more digits are known, and a written model is easier to read without them. */
static double rounded(double cv)
{
    return round(1000 * fmin(cv, MOST_CV)) / 1000;
}

static double cv_of(double log_sd)
{
    return rounded(sqrt(expm1(log_sd * log_sd)));
}

static tn_law law_of(double cv)
{
    tn_law law = TN_CONSTANT_LAW;
    tn_law_make(TN_LOGNORMAL, rounded(fmax(cv, LEAST_CV)), &law, NULL);
    return law;
}

/* Each kind has a law for tasks whose own mean is known, and one for those that borrow theirs. */
static tn_list laws_of(const tn_instance *job, tn_task_id task, tn_time_source source)
{
    return (tn_list){1 + 2 * tn_kind_of(job, task) + (source > TN_FROM_SAME_TASK), 1};
}

/* A mean that was measured is itself off by chance, so the next run differs from it by more than
 * from the true one. */
static void widen(tn_time_spread *spread, size_t kinds, double noise)
{
    spread->run *= sqrt(1 + noise);
    spread->kind *= sqrt(1 + noise);
    for (size_t kind = 0; kind < kinds; kind++)
        spread->task[kind] *= sqrt(1 + noise);
}

static void describe_times(tn_forecast *forecast, const tn_model *job, const tn_task_time *times)
{
    tn_weighted noise = {0};
    for (tn_task_id task = 0; task < job->graph.tasks.count; task++) {
        if (tn_has_finished(job, task))
            continue;
        forecast->sources[times[task].source]++;
        tn_weighted_add(&noise, times[task].mean, times[task].noise);
    }
    forecast->noise = noise.weight > 0 ? tn_weighted_mean(&noise) : 0;
    forecast->is_of_recorded_run = forecast->sources[TN_FROM_JOB] > 0 && forecast->noise > 0;
}

static bool is_running(const tn_model *model, tn_task_id task)
{
    return tn_has_started(model, task) && !tn_has_finished(model, task);
}

static void find_late_task(tn_forecast *forecast, const tn_instance *job, const tn_task_time *times)
{
    for (tn_task_id task = 0; task < job->model->graph.tasks.count; task++) {
        double late_by = tn_work_so_far(job, task) - times[task].mean;
        if (is_running(job->model, task) && times[task].source <= TN_FROM_SAME_TASK &&
            late_by > forecast->late_by) {
            forecast->late_task = task;
            forecast->late_by = late_by;
            forecast->usual_time = times[task].mean;
        }
    }
}

/* Under its kind's law, a task that is far past its mean would always be about to end. */
static void widen_late_tasks(tn_graph *graph, const tn_instance *job, const tn_task_time *times)
{
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        if (!is_running(job->model, task) || times[task].mean == 0)
            continue;
        double cv =
            cv_of(fmax(0, log(tn_work_so_far(job, task) / times[task].mean)) / MOST_SDS_LATE);
        tn_list *laws = &graph->tasks.at[task].laws;
        if (cv > graph->laws.at[laws->first].cv) {
            *laws = (tn_list){(uint32_t)graph->laws.count++, 1};
            graph->laws.at[laws->first] = law_of(cv);
        }
    }
}

/* One for the graph, two for each kind, and room for one for each running task. */
static void make_laws(tn_scenario *fitted, size_t kinds)
{
    tn_graph *graph = &fitted->model.graph;
    size_t running = 0;
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        running += is_running(&fitted->model, task);
    graph->laws.count = 1 + 2 * kinds;
    graph->laws.at = TN_ARRAY(&fitted->arena, tn_law, graph->laws.count + running);
    for (size_t i = 0; graph->laws.at && i < graph->laws.count; i++)
        graph->laws.at[i] = TN_CONSTANT_LAW;
}

static void set_tasks(tn_forecast *forecast, const tn_instance *job, const tn_task_time *times,
                      const tn_time_spread *spread)
{
    tn_graph *graph = &forecast->fitted.model.graph;
    tn_weighted cv = {0};
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        tn_task_profile *profile = &graph->profiles.at[task];
        tn_list laws = laws_of(job, task, times[task].source);
        tn_law *law = &graph->laws.at[laws.first];
        if (law->family != TN_LOGNORMAL)
            *law = law_of(fmax(times[task].cv, cv_of(spread->task[tn_kind_of(job, task)])));
        graph->tasks.at[task].laws = laws;
        tn_set_mean(&forecast->fitted, task, times[task].mean);
        tn_weighted_add(&cv, times[task].mean, law->cv);
        profile->is_untimed = false;
        if (job->model->recorded.tool || times[task].fail > 0)
            profile->fail = isnan(times[task].fail) ? 0 : times[task].fail;
    }
    forecast->task_cv = cv.weight > 0 ? tn_weighted_mean(&cv) : 0;
    graph->laws.at[0] = law_of(forecast->task_cv);
}

/* Tasks that borrow one mean share its error. */
static void set_slowdowns(tn_forecast *forecast, const tn_task_time *times,
                          const tn_time_spread *spread, tn_arena *scratch)
{
    const tn_model *model = &forecast->fitted.model;
    tn_graph *graph = &forecast->fitted.model.graph;
    size_t kinds = graph->kinds.list.count;
    tn_weighted *errors = TN_ARRAY(scratch, tn_weighted, kinds);
    if (!errors)
        return;
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        const tn_task_time *time = &times[task];
        double noise = time->source == TN_FROM_ALL_TASKS ? 1 : time->noise;
        if (!tn_has_finished(model, task))
            tn_weighted_add(&errors[graph->profiles.at[task].kind], time->mean,
                            time->cv * sqrt(noise));
    }
    forecast->kind_cv = cv_of(spread->kind);
    graph->slowdown = cv_of(spread->run);
    for (size_t kind = 0; kind < kinds; kind++) {
        double error = errors[kind].weight > 0 ? tn_weighted_mean(&errors[kind]) : 0;
        graph->kind_slowdowns.at[kind] = rounded(hypot(forecast->kind_cv, error));
    }
}

static tn_status fit_times(tn_forecast *forecast, const tn_history *history,
                           const tn_run_weights *weights, const tn_instance *job, bool takes_own,
                           tn_arena *scratch, tn_error *err)
{
    tn_graph *graph = &forecast->fitted.model.graph;
    tn_task_time *times = tn_fit_task_times(history, weights, job, takes_own, scratch);
    const tn_instance *like = tn_heaviest_run(history, weights);
    bool knows_input = (takes_own && tn_is_timed(job, 0)) || !like ||
                       tn_is_same_input(job->conditions.bytes, like->conditions.bytes);
    tn_time_spread spread = tn_fit_spread(history, weights, knows_input, scratch);
    make_laws(&forecast->fitted, history->kinds.list.count);
    if (scratch->failed || !graph->laws.at)
        return tn_no_memory(err);
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        if (isnan(times[task].mean))
            return tn_fail_at(err, tn_at(job->model->file, 0),
                              "no task has a time yet: give earlier runs with --history");
    describe_times(forecast, job->model, times);
    forecast->is_spread_assumed = spread.is_assumed;
    widen(&spread, history->kinds.list.count, forecast->noise);
    find_late_task(forecast, job, times);
    forecast->pace = tn_learn_pace(history, job, times, &spread, scratch);
    set_tasks(forecast, job, times, &spread);
    widen_late_tasks(graph, job, times);
    set_slowdowns(forecast, times, &spread, scratch);
    return scratch->failed ? tn_no_memory(err) : TN_OK;
}

tn_status tn_fit_forecast(tn_forecast *forecast, tn_history *history, const tn_run_weights *weights,
                          const tn_instance *job, bool takes_own_times, tn_error *err)
{
    *forecast = (tn_forecast){0};
    TN_TRY(tn_scenario_copy(&forecast->fitted, &job->scenario, err));
    tn_run_weights whole = tn_only_whole_runs(history, *weights);
    tn_runtime overheads = tn_fit_overheads(history, &whole);
    tn_runtime *runtime = &forecast->fitted.model.machine.runtime;
    overheads.start_up *= tn_counts_start_up(job->model);
    overheads.max_running = runtime->max_running;
    if (tn_heaviest_run(history, &whole))
        *runtime = overheads;

    /* A log under way has only the times of tasks that are over. */
    bool takes_own = takes_own_times && job->model->recorded.state != TN_RUN_UNDER_WAY;
    tn_arena scratch = {0};
    tn_status status = fit_times(forecast, history, weights, job, takes_own, &scratch, err);
    tn_arena_free(&scratch);
    return status;
}

tn_status tn_find_model_error(tn_forecast *forecast, tn_history *history,
                              const tn_run_weights *weights, const tn_instance *job, tn_error *err)
{
    tn_scenario *fitted = &forecast->fitted;
    TN_TRY(tn_check_scenario(fitted, err));
    tn_runtime *runtime = &fitted->model.machine.runtime;
    tn_runtime kept = *runtime;
    double now = fitted->model.progress.now;
    tn_point_forecast rest = {.makespan = tn_replay(fitted, NULL) - now};
    *runtime = (tn_runtime){.max_running = kept.max_running};
    rest.bare = tn_replay(fitted, NULL) - now;
    *runtime = kept;

    tn_run_weights whole = tn_only_whole_runs(history, *weights);
    forecast->beyond = tn_extrapolation_of(history, &whole, &job->conditions);
    forecast->rest = rest.makespan;
    if (rest.makespan > 0) {
        forecast->overhead_share = tn_overhead_share(rest);
        forecast->model_error = tn_model_error(history, &whole, rest, forecast->beyond);
    }
    return fitted->arena.failed || tn_history_failed(history) ? tn_no_memory(err) : TN_OK;
}

void tn_forecast_free(tn_forecast *forecast)
{
    tn_scenario_free(&forecast->fitted);
}
