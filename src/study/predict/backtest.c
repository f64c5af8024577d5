#include "study/predict/backtest.h"

#include "fit/makespans.h"
#include "stats/sample.h"

#define TASKS_FOR_EACH_RUN 1e5
enum { FEWEST_REPLICATIONS = 32, MOST_REPLICATIONS = 1024 };

static tn_status predict_run(tn_history *history, size_t index, bool takes_own_times, uint64_t seed,
                             tn_backtested_run *out, tn_error *err)
{
    const tn_instance *run = &history->runs[index];
    tn_run_weights others = tn_weights_without(history, index);
    tn_run_weights whole = tn_only_whole_runs(history, others);
    out->recorded = run->makespan;
    out->baseline = tn_heaviest_run(history, &whole)->makespan;

    tn_forecast forecast;
    tn_status status = tn_fit_forecast(&forecast, history, &others, run, takes_own_times, err);
    if (status == TN_OK)
        status = tn_find_model_error(&forecast, history, &others, run, err);
    if (status == TN_OK) {
        size_t count = tn_affordable(&forecast.fitted, TASKS_FOR_EACH_RUN, FEWEST_REPLICATIONS,
                                     MOST_REPLICATIONS);
        out->predicted = tn_predict_makespan(&forecast, (tn_replications){seed, 0, count});
        status = forecast.fitted.arena.failed ? tn_no_memory(err) : TN_OK;
    }
    tn_forecast_free(&forecast);
    return status;
}

static tn_error_summary summarise_errors(double *errors, size_t count)
{
    return (tn_error_summary){tn_interpolated_quantile(errors, count, 0.5),
                              tn_interpolated_quantile(errors, count, 0.9)};
}

static void summarise(tn_backtest *backtest)
{
    double errors[TN_MOST_RUNS];
    double baseline_errors[TN_MOST_RUNS];
    double widths[TN_MOST_RUNS];
    size_t count = backtest->runs.count;
    size_t covered = 0;
    for (size_t i = 0; i < count; i++) {
        const tn_backtested_run *run = &backtest->runs.at[i];
        errors[i] = fabs(run->predicted.value / run->recorded - 1);
        baseline_errors[i] = fabs(run->baseline / run->recorded - 1);
        widths[i] = run->predicted.high / run->predicted.low;
        covered += run->predicted.low <= run->recorded && run->recorded <= run->predicted.high;
    }
    backtest->errors = summarise_errors(errors, count);
    backtest->baseline_errors = summarise_errors(baseline_errors, count);
    backtest->median_width = tn_interpolated_quantile(widths, count, 0.5);
    backtest->coverage = (double)covered / (double)count;
}

tn_status tn_run_backtest(tn_history *history, bool takes_own_times, uint64_t seed, tn_arena *arena,
                          tn_backtest *backtest, tn_error *err)
{
    size_t whole = 0;
    for (size_t i = 0; i < history->count; i++)
        whole += history->runs[i].makespan > 0;
    if (whole < TN_FEWEST_BACKTESTED)
        return TN_OK;
    backtest->runs.at = TN_ARRAY(arena, tn_backtested_run, whole);
    if (!backtest->runs.at)
        return tn_no_memory(err);
    for (size_t i = 0; i < history->count; i++) {
        const tn_model *model = history->runs[i].model;
        if (history->runs[i].makespan == 0)
            continue;
        tn_backtested_run *run = &backtest->runs.at[backtest->runs.count++];
        run->file = tn_arena_copy(arena, model->file);
        run->build = model->recorded.build_count > 1 ? model->recorded.build : 0;
        TN_TRY(predict_run(history, i, takes_own_times, seed, run, err));
    }
    summarise(backtest);
    return TN_OK;
}
