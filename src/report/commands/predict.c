#include "report/commands/command.h"
#include "report/csv.h"
#include "report/text/forecast.h"
#include "report/tree.h"

static void put_fit(tn_result *record, const tn_fit_summary *fit)
{
    tn_put_number(record, "start_up", fit->overheads.start_up);
    tn_put_number(record, "per_task", fit->overheads.per_task);
    tn_put_number(record, "per_byte", fit->overheads.per_byte);
    tn_put_number(record, "overhead_share", fit->overhead_share);
    tn_put_number(record, "task_cv", fit->task_cv);
    tn_put_number(record, "kind_slowdown", fit->kind_slowdown);
    tn_put_number(record, "slowdown", fit->slowdown);
    tn_put_flag(record, "spread_assumed", fit->is_spread_assumed);
    tn_put_number(record, "fail", fit->fail);
    tn_put_number(record, "model_error", fit->model_error);
    if (!isnan(fit->pace))
        tn_put_number(record, "pace", fit->pace);
    tn_put_text(record, "times", fit->times);
    tn_put_count(record, "runs", fit->runs);
    tn_put_count(record, "whole_runs", fit->whole_runs);
}

static void put_errors(tn_result *record, tn_error_summary errors)
{
    tn_put_number(record, "median_error", errors.median);
    tn_put_number(record, "p90_error", errors.ninetieth);
}

static void put_backtest(tn_result *record, const tn_backtest *backtest, const char *times)
{
    tn_put_text(record, "times", times);
    tn_result *runs = tn_put_list(record, "runs");
    for (size_t i = 0; i < backtest->runs.count; i++) {
        const tn_backtested_run *run = &backtest->runs.at[i];
        tn_result *row = tn_put_record(runs, NULL);
        tn_put_text(row, "file", run->file);
        if (run->build > 0)
            tn_put_count(row, "build", run->build);
        tn_put_number(row, "recorded", run->recorded);
        tn_put_number(row, "predicted", run->predicted.value);
        tn_put_number(row, "low", run->predicted.low);
        tn_put_number(row, "high", run->predicted.high);
        tn_put_number(row, "baseline", run->baseline);
    }
    put_errors(record, backtest->errors);
    tn_put_number(record, "coverage", backtest->coverage);
    tn_put_number(record, "median_width", backtest->median_width);
    put_errors(tn_put_record(record, "baseline"), backtest->baseline_errors);
}

static void put_saved(tn_result *record, tn_estimate saved)
{
    tn_put_number(record, "saved", saved.value);
    tn_put_pair(record, "ci", saved.low, saved.high);
}

static void put_savings(tn_result *list, const char *key, tn_savings savings)
{
    for (size_t i = 0; i < savings.count; i++) {
        tn_result *row = tn_put_record(list, NULL);
        tn_put_text(row, key, savings.at[i].name);
        if (strcmp(key, "kind") == 0)
            tn_put_count(row, "tasks", savings.at[i].tasks);
        put_saved(row, savings.at[i].saved);
    }
}

static void put_advice(tn_result *record, const tn_advice *advice, double mean)
{
    tn_result *points = tn_put_list(record, "cores");
    for (size_t i = 0; i < advice->cores.count; i++) {
        tn_result *point = tn_put_record(points, NULL);
        tn_put_count(point, "cores", advice->cores.at[i].cores);
        tn_put_number(point, "mean", advice->cores.at[i].mean);
        tn_put_number(point, "median", advice->cores.at[i].median);
    }
    if (advice->cores.count > 0)
        tn_put_count(record, "enough_cores", advice->enough_cores);
    tn_result *order = tn_put_record(record, "order");
    tn_put_text(order, "name", advice->order.name ? advice->order.name : "as it is");
    tn_put_number(order, "mean", mean - advice->order.saved.value);
    put_saved(order, advice->order.saved);
    put_savings(tn_put_list(record, "kinds"), "kind", advice->kinds);
    put_savings(tn_put_list(record, "tasks"), "task", advice->tasks);
}

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    const tn_predict_outcome *forecast = &outcome->predict;
    tn_put_model(result, &outcome->model);
    tn_put_allocation(result, outcome->allocation);
    tn_put_effort(result, &forecast->effort);
    tn_put_times(result, &outcome->model, forecast->completion);
    tn_put_recorded(result, &forecast->recorded);
    if (!isnan(forecast->replay))
        tn_put_number(tn_put_record(result, "replay"), "makespan", forecast->replay);
    put_fit(tn_put_record(result, "runtime"), &forecast->fit);
    if (forecast->backtest.runs.count > 0)
        put_backtest(tn_put_record(result, "backtest"), &forecast->backtest, forecast->fit.times);
    put_advice(tn_put_record(result, "advice"), &forecast->advice,
               forecast->completion->mean.value);
    tn_result *caveats = tn_put_list(result, "caveats");
    for (size_t i = 0; i < forecast->caveats.count; i++)
        tn_put_text(caveats, NULL, forecast->caveats.at[i]);
}

static void write_cdf(tn_page *page, const tn_result *result)
{
    fputs(TN_CDF_COLUMNS "\n", page->stream);
    tn_print_csv_cdfs(page->stream, NULL, result);
}

static void plot(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result)
{
    (void)result;
    tn_plot_forecast(canvas, &outcome->predict);
}

const tn_report tn_predict_report = {.command = "predict",
                                     .tree = put_tree,
                                     .text = tn_print_forecast,
                                     .csv = tn_write_quantities_csv,
                                     .cdf = write_cdf,
                                     .plot = plot,
                                     .sentence = tn_say_forecast};
