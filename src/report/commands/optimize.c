#include <string.h>

#include "report/commands/command.h"
#include "report/csv.h"
#include "report/svg/plots.h"
#include "report/text/sentence.h"
#include "report/text/text.h"
#include "report/tree.h"

static void put_objective(tn_result *record, const tn_optimize_outcome *search)
{
    if (!isnan(search->level)) {
        tn_put_text(record, "kind", "quantile");
        tn_put_number(record, "level", search->level);
    } else if (!isnan(search->deadline)) {
        tn_put_text(record, "kind", "deadline");
        tn_put_number(record, "time", search->deadline);
    } else {
        tn_put_text(record, "kind", "mean");
    }
    tn_put_estimate(record, "before", search->before.objective);
    tn_put_estimate(record, "after", search->after.objective);
}

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    const tn_optimize_outcome *search = &outcome->optimize;
    tn_put_model(result, &outcome->model);
    tn_put_effort(result, &search->effort);
    tn_result *start = tn_put_record(result, "start");
    tn_put_text(start, "heuristic", search->heuristic);
    tn_put_text(start, "dispatch", tn_dispatch_names[search->before.dispatch]);
    tn_put_text(result, "dispatch", tn_dispatch_names[search->after.dispatch]);
    tn_put_flag(result, "changed", search->changed);
    put_objective(tn_put_record(result, "objective"), search);
    tn_put_estimate(result, "gain", search->gain);
    tn_put_completion(result, "before", &outcome->model, search->before.completion);
    tn_put_completion(result, "after", &outcome->model, search->after.completion);
    tn_put_now(result, &outcome->model);
    tn_result *remaining = outcome->model.is_under_way ? tn_put_record(result, "remaining") : NULL;
    tn_put_remaining(remaining, "before", &outcome->model, search->before.completion);
    tn_put_remaining(remaining, "after", &outcome->model, search->after.completion);
    tn_put_plan(result, &search->plan, false);
    tn_put_count(result, "budget", search->budget);
    tn_put_count(result, "evaluations", search->evaluations);
}

static bool is_kind(const tn_result *objective, const char *kind)
{
    return strcmp(tn_text_of(objective, "kind"), kind) == 0;
}

static void add_estimate(tn_table *table, const tn_result *estimate)
{
    tn_estimate_cells(table, tn_number_of(estimate, "mean"), tn_result_get(estimate, "ci"));
}

static void add_objective(tn_table *table, const tn_result *result)
{
    const tn_result *objective = tn_result_get(result, "objective");
    if (is_kind(objective, "quantile"))
        tn_cell(table, "quantile %.10g", tn_number_of(objective, "level"));
    else if (is_kind(objective, "deadline"))
        tn_cell(table, "P(T <= %.10g)", tn_number_of(objective, "time"));
    else
        tn_cell(table, "MTTC");
    add_estimate(table, tn_result_get(objective, "before"));
    add_estimate(table, tn_result_get(objective, "after"));
    add_estimate(table, tn_result_get(result, "gain"));
}

static void add_chances(tn_table *table, const tn_result *result, size_t point, double time)
{
    tn_cell(table, "P(T <= %.10g)", time);
    tn_chance_cells(table, tn_result_get(result, "before"), point);
    tn_chance_cells(table, tn_result_get(result, "after"), point);
    tn_cells(table, "|");
}

static void add_means(tn_table *table, const char *name, const tn_result *sides)
{
    tn_cell(table, "%s", name);
    add_estimate(table, tn_result_get(sides, "before"));
    add_estimate(table, tn_result_get(sides, "after"));
    tn_cells(table, "|");
}

static void add_quantiles(tn_table *table, const tn_result *result, double level)
{
    tn_cell(table, "quantile %.10g", level);
    tn_quantile_cells(table, tn_result_get(result, "before"), level);
    tn_quantile_cells(table, tn_result_get(result, "after"), level);
    tn_cells(table, "|");
}

static void print_comparison(tn_page *page, const tn_result *result)
{
    const tn_result *objective = tn_result_get(result, "objective");
    const tn_result *before = tn_result_get(result, "before");
    const tn_result *deadline = tn_result_get(before, "deadline");
    const tn_result *at = tn_result_get(before, "at");
    tn_table table = {.page = page, .columns = "lrlrlrl"};
    tn_cells(&table, "|before||after||gain|");
    add_objective(&table, result);
    if (!is_kind(objective, "mean"))
        add_means(&table, "MTTC", result);
    if (tn_result_get(result, "remaining"))
        add_means(&table, "mean remaining", tn_result_get(result, "remaining"));
    TN_EACH_MEMBER (level, tn_result_get(before, "levels"))
        if (level->number != tn_number_of(objective, "level"))
            add_quantiles(&table, result, level->number);
    for (size_t i = 0; i < tn_result_count(at); i++)
        add_chances(&table, result, i, tn_number_at(at, i));
    if (deadline && !is_kind(objective, "deadline"))
        add_chances(&table, result, TN_AT_DEADLINE, tn_number_of(deadline, "time"));
    tn_table_print(&table);
}

static void print_verdict(FILE *stream, const tn_result *result)
{
    const tn_result *objective = tn_result_get(result, "objective");
    const tn_result *gain = tn_result_get(result, "gain");
    if (!tn_flag_of(result, "changed"))
        fputs("\nNothing better was found, so the start is kept.\n", stream);
    else if (!(tn_number_at(tn_result_get(gain, "ci"), 0) > 0))
        fputs("\nThese replications cannot tell the result from the start.\n", stream);
    else if (is_kind(objective, "deadline"))
        fprintf(stream, "\nThe deadline is met more often, by %.1f percentage points.\n",
                100 * tn_number_of(gain, "mean"));
    else
        fprintf(stream, "\nThe result is %.1f%% shorter than the start.\n",
                100 * tn_number_of(gain, "mean") /
                    tn_number_of(tn_result_get(objective, "before"), "mean"));
}

static void write_text(tn_page *page, const tn_result *result)
{
    const tn_result *start = tn_result_get(result, "start");
    const char *heuristic = tn_text_of(start, "heuristic");
    tn_print_model(page, result);
    tn_print_count(page->stream, "", result, "evaluations", "evaluation");
    fprintf(page->stream, ", starting from %s under %s dispatch\n",
            strcmp(heuristic, "file") == 0 ? "the given allocation" : heuristic,
            tn_text_of(start, "dispatch"));
    tn_print_run(page, result);

    tn_table table = {.page = page, .columns = "llr"};
    tn_cells(&table, "task|processor|priority");
    TN_EACH_MEMBER (task, tn_result_get(result, "tasks")) {
        tn_cell(&table, "%s", tn_text_of(task, "id"));
        tn_cell(&table, "%s", tn_text_of(task, "processor"));
        tn_cell(&table, "%.10g", tn_number_of(task, "priority"));
    }
    tn_table_print(&table);
    print_comparison(page, result);
    print_verdict(page->stream, result);
}

static void write_side(FILE *stream, const tn_result *result, const char *side)
{
    const tn_result *remaining = tn_result_get(tn_result_get(result, "remaining"), side);
    if (remaining)
        tn_print_csv_quantity(stream, "remaining.", side, tn_number_of(remaining, "mean"),
                              tn_result_get(remaining, "ci"));
    TN_EACH_MEMBER (level, tn_result_get(tn_result_get(result, side), "levels"))
        tn_print_csv_quantile(stream, side, tn_result_get(result, side), level->number);
}

static void write_csv(tn_page *page, const tn_result *result)
{
    const tn_result *objective = tn_result_get(result, "objective");
    const tn_result *rows[] = {tn_result_get(objective, "before"),
                               tn_result_get(objective, "after"), tn_result_get(result, "gain")};
    fputs("quantity,value,low,high\n", page->stream);
    for (size_t i = 0; i < TN_LENGTH(rows); i++)
        tn_print_csv_quantity(page->stream, "", rows[i]->key, tn_number_of(rows[i], "mean"),
                              tn_result_get(rows[i], "ci"));
    tn_print_csv_now(page->stream, result);
    const tn_result *reached = tn_result_get(tn_result_get(result, "after"), "reached");
    if (reached)
        tn_print_csv_quantity(page->stream, "", "reached", tn_number_of(reached, "probability"),
                              tn_result_get(reached, "ci"));
    write_side(page->stream, result, "before");
    write_side(page->stream, result, "after");
}

static void plot(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result)
{
    (void)result;
    tn_cdf_plot cdfs = tn_cdf_plot_on(canvas, TN_STYLES);
    tn_add_cdf(&cdfs, "before", outcome->optimize.before.completion);
    tn_add_cdf(&cdfs, "after", outcome->optimize.after.completion);
    tn_plot_cdfs(&cdfs, "time to completion", outcome->optimize.effort.confidence);
}

static void say(tn_page *page, const tn_result *result, const char *unit)
{
    FILE *stream = page->stream;
    const tn_result *objective = tn_result_get(result, "objective");
    if (is_kind(objective, "deadline")) {
        fprintf(stream, "The chance of finishing by %.6g%s is ", tn_number_of(objective, "time"),
                unit);
        unit = "";
    } else if (is_kind(objective, "quantile")) {
        fprintf(stream, "The %.6g%% quantile of the time to completion is ",
                100 * tn_number_of(objective, "level"));
    } else {
        fputs("The mean time to completion is ", stream);
    }
    tn_say_mean(stream, tn_result_get(objective, "after"), unit);
    fputs(" after the search, and was ", stream);
    tn_say_mean(stream, tn_result_get(objective, "before"), unit);
}

const tn_report tn_optimize_report = {.command = "optimize",
                                      .tree = put_tree,
                                      .text = write_text,
                                      .csv = write_csv,
                                      .plot = plot,
                                      .sentence = say};
