#include <string.h>

#include "report/text/text.h"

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

static void print_comparison(tn_page *page, const tn_result *result)
{
    const tn_result *objective = tn_result_get(result, "objective");
    const tn_result *before = tn_result_get(result, "before");
    const tn_result *deadline = tn_result_get(before, "deadline");
    const tn_result *at = tn_result_get(before, "at");
    tn_table table = {.page = page, .columns = "lrlrlrl"};
    tn_cells(&table, "|before||after||gain|");
    add_objective(&table, result);
    if (!is_kind(objective, "mean")) {
        tn_cell(&table, "MTTC");
        add_estimate(&table, before);
        add_estimate(&table, tn_result_get(result, "after"));
        tn_cells(&table, "|");
    }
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

void tn_write_optimize_text(tn_page *page, const tn_result *result)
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
