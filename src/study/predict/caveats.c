#include "study/predict/caveats.h"

#include "fit/uncertainty.h"
#include "study/predict/backtest.h"

enum { MOST_CAVEATS = 24 };

/* With fewer, each tail of the interval has under two. */
enum { FEWEST_FOR_AN_INTERVAL = 40 };

/* Smaller steps beyond the history widen the interval, but are not worth a line. */
#define NOTABLE_RATIO 1.25
#define NOTABLE_SHARE 0.1

/* Of the time of a run whose starts show that its tool was not waiting to begin. */
#define SUSPECT_OVERHEAD_SHARE 0.25

/* It alone makes high / low about 10. */
#define USELESS_MODEL_ERROR 0.7

typedef struct {
    tn_name_list *caveats;
    tn_arena *arena;
} notes;

TN_PRINTF(2, 3) static void note(const notes *n, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    n->caveats->at[n->caveats->count++] = tn_arena_vformat(n->arena, format, arguments);
    va_end(arguments);
}

static void note_record(const notes *n, const tn_predict_outcome *outcome)
{
    static const char *const flaws[TN_RUN_STATES] = {
        [TN_RUN_FAILED] = "This run failed, so the forecast is only of the tasks that it reached.",
        [TN_RUN_FRAGMENT] =
            "This is a fragment of a run, so the forecast is only of the tasks in it.",
        [TN_RUN_MISMATCHED] = "The graph does not match this run, so edges may be missing."};
    if (flaws[outcome->recorded.state])
        note(n, "%s", flaws[outcome->recorded.state]);
    if (outcome->replay > (1 + NOTABLE_SHARE) * outcome->recorded.makespan)
        note(n, "The replay is longer than the run: its graph, order or cores were not as read.");
}

static bool has_begun(const tn_model *job)
{
    bool begun = false;
    for (tn_task_id task = 0; task < job->graph.tasks.count; task++)
        begun |= tn_has_started(job, task);
    return begun;
}

static void note_progress(const notes *n, const tn_model *job, const tn_forecast *forecast)
{
    double now = job->progress.now;
    if (job->recorded.may_have_failed)
        note(n, "This build may have failed or been stopped: its log cannot show that. For a whole "
                "one, give --build N.");
    if (now > 0 && !has_begun(job))
        note(n, "No task has begun, so the whole job is still to run: --progress says what has.");
    if (forecast->late_by > fmax(forecast->usual_time, NOTABLE_SHARE * now))
        note(n,
             "Task '%s' has run for over twice its usual time. If it hangs, or the run was "
             "killed, no forecast holds.",
             tn_name(&job->graph.names, forecast->late_task));
}

static void note_history(const notes *n, const tn_fit_summary *fit, size_t dropped)
{
    if (fit->whole_runs == 0)
        note(
            n,
            "No whole run is known, so no overhead was fitted: the forecast may be far too short.");
    if (fit->runs == 0)
        note(n, "With no history, the times come from the tasks that have begun, and the spread is "
                "assumed.");
    else if (fit->is_spread_assumed && fit->runs > 1)
        note(n, "No run repeats a task of another, so the spread of times is assumed.");
    else if (fit->is_spread_assumed)
        note(n, "One record cannot show how runs differ, as by caches, load or changed inputs: the "
                "spread is assumed.");
    if (fit->whole_runs < TN_FEWEST_BACKTESTED)
        note(n, "Nothing has tested this forecast: give --history %d or more whole runs.",
             TN_FEWEST_BACKTESTED);
    if (fit->whole_runs > 0 && fit->whole_runs < fit->runs)
        note(n, "Runs that are not whole gave only their tasks' times: %zu of %zu.",
             fit->runs - fit->whole_runs, fit->runs);
    if (fit->model_error > USELESS_MODEL_ERROR)
        note(n,
             "The model explains these runs poorly, or they are unlike the job: the forecast says "
             "little.");
    if (dropped > 0)
        note(n, "Only the %zu runs that are most like the job were used, of %zu.", fit->runs,
             fit->runs + dropped);
}

static void note_beyond(const notes *n, double ratio, double own, const char *noun, double notable)
{
    if (fabs(log(ratio)) > log(notable))
        note(n, "Outside the history: no run had %s than %.0f %s%s, and this has %.0f.",
             ratio > 1 ? "more" : "fewer", own / ratio, noun, own / ratio < 1.5 ? "" : "s", own);
}

/* The job's tasks and kinds have the first keys. */
static bool shares_nothing(const tn_history *history)
{
    const tn_graph *job = &history->job.scenario.model.graph;
    for (const tn_instance *run = history->runs; run < history->runs + history->count; run++)
        for (tn_task_id task = 0; task < run->model->graph.tasks.count; task++)
            if (run->task_keys[task] < job->tasks.count ||
                tn_kind_of(run, task) < job->kinds.list.count)
                return false;
    return history->count > 0;
}

static void note_job(const notes *n, const tn_history *history, const tn_forecast *forecast)
{
    const tn_conditions *job = &history->job.conditions;
    if (history->job.model->recorded.lacks_later_edges)
        note(n, "The order of the tasks that have not begun is unknown, so the forecast is likely "
                "to be early.");
    if (history->job.model->recorded.start && forecast->overhead_share > SUSPECT_OVERHEAD_SHARE)
        note(n, "Much of the time is in no task, and is taken for overhead. If edges or tasks are "
                "missing, the advice is wrong.");
    if (shares_nothing(history))
        note(n, "Outside the history: no run has a task or a kind of this job.");
    note_beyond(n, forecast->beyond.cores, job->cores, "core", 1);
    note_beyond(n, forecast->beyond.tasks, job->tasks, "task", NOTABLE_RATIO);
    if (forecast->beyond.on_other_machines)
        note(n, "Outside the history: no run was on any of these machines.");
    if (forecast->sources[TN_FROM_SAME_KIND] > 0)
        note(n, "Tasks that no run has timed take the mean of their kind: %zu of them.",
             forecast->sources[TN_FROM_SAME_KIND]);
    if (forecast->sources[TN_FROM_ALL_TASKS] > 0)
        note(n, "Tasks of kinds that no run has timed take the mean of all: %zu of them.",
             forecast->sources[TN_FROM_ALL_TASKS]);
}

/* That true 90% intervals hold as seldom as these did, or more so: a binomial tail. */
static double chance_of_coverage(const tn_backtest *backtest)
{
    double runs = (double)backtest->runs.count;
    double missed = round((1 - backtest->coverage) * runs);
    return missed == 0 ? 1 : tn_beta_cdf(2 * TN_FORECAST_TAIL, missed, runs - missed + 1);
}

static void note_backtest(const notes *n, const tn_backtest *backtest, bool has_own_times)
{
    if (backtest->runs.count == 0)
        return;
    if (has_own_times)
        note(n,
             "The backtest knew each run's task times, and the baseline did not: --times history "
             "tests a true forecast.");
    if (backtest->baseline_errors.median < backtest->errors.median)
        note(n, "In the backtest, repeating the most similar run did better than the model.");
    if (chance_of_coverage(backtest) < 0.05)
        note(n, "In the backtest, the intervals were too narrow.");
}

void tn_list_caveats(const tn_history *history, const tn_forecast *forecast, size_t dropped_runs,
                     tn_arena *arena, tn_predict_outcome *outcome)
{
    notes n = {&outcome->caveats, arena};
    outcome->caveats.at = TN_ARRAY(arena, const char *, MOST_CAVEATS);
    if (!outcome->caveats.at)
        return;
    note_record(&n, outcome);
    note_progress(&n, history->job.model, forecast);
    note_job(&n, history, forecast);
    note_history(&n, &outcome->fit, dropped_runs);
    note_backtest(&n, &outcome->backtest, forecast->sources[TN_FROM_JOB] > 0);
    if (outcome->effort.replications < FEWEST_FOR_AN_INTERVAL)
        note(&n, "So few replications cannot give the interval.");
    note(&n, "More cores do not slow a task here, though on a real machine they may.");
}
