#include "study/predict/caveats.h"

#include "study/predict/backtest.h"

enum { MOST_CAVEATS = 16 };

/* Smaller steps beyond the history widen the interval, but are not worth a line. */
#define NOTABLE_RATIO 1.25
#define NOTABLE_SHARE 0.1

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

static void note_history(const notes *n, const tn_fit_summary *fit, size_t dropped)
{
    if (fit->whole_runs == 0)
        note(
            n,
            "No whole run is known, so no overhead was fitted: the forecast may be far too short.");
    if (fit->is_spread_assumed && fit->runs > 1)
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
    if (dropped > 0)
        note(n, "Only the %zu runs that are most like the job were used, of %zu.", fit->runs,
             fit->runs + dropped);
}

static void note_beyond(const notes *n, double ratio, double own, const char *noun, double notable)
{
    if (fabs(log(ratio)) > log(notable))
        note(n, "Outside the history: no run had %s than %.0f %s, and this has %.0f.",
             ratio > 1 ? "more" : "fewer", own / ratio, noun, own);
}

static void note_job(const notes *n, const tn_history *history, const tn_forecast *forecast)
{
    const tn_conditions *job = &history->job.conditions;
    if (history->job.model->recorded.lacks_later_edges)
        note(n, "The order of the tasks that have not begun is unknown, so the forecast is likely "
                "to be early.");
    note_beyond(n, forecast->beyond.cores, job->cores, "cores", 1);
    note_beyond(n, forecast->beyond.tasks, job->tasks, "tasks", NOTABLE_RATIO);
    if (forecast->beyond.on_other_machines)
        note(n, "Outside the history: no run was on any of these machines.");
    if (forecast->sources[TN_FROM_SAME_KIND] > 0)
        note(n, "Tasks that no run has timed take the mean of their kind: %zu of them.",
             forecast->sources[TN_FROM_SAME_KIND]);
    if (forecast->sources[TN_FROM_ALL_TASKS] > 0)
        note(n, "Tasks of kinds that no run has timed take the mean of all: %zu of them.",
             forecast->sources[TN_FROM_ALL_TASKS]);
}

static void note_backtest(const notes *n, const tn_backtest *backtest)
{
    if (backtest->runs.count > 0 && backtest->baseline_errors.median < backtest->errors.median)
        note(n, "In the backtest, repeating the most similar run did better than the model.");
    if (backtest->runs.count > 0 && backtest->coverage < 0.75)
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
    note_job(&n, history, forecast);
    note_history(&n, &outcome->fit, dropped_runs);
    note_backtest(&n, &outcome->backtest);
    note(&n, "More cores do not slow a task here, though on a real machine they may.");
}
