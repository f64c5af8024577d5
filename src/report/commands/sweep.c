#include "report/sweep.h"
#include "report/commands/command.h"
#include "report/csv.h"
#include "report/svg/plots.h"
#include "report/text/sentence.h"
#include "report/text/text.h"
#include "report/tree.h"

static void put_point(tn_result *record, const tn_sweep_point *point)
{
    tn_result *values = tn_put_record(record, "values");
    for (size_t i = 0; i < point->values.count; i++) {
        const tn_varied_value *value = &point->values.at[i];
        if (value->text)
            tn_put_text(values, value->name, value->text);
        else
            tn_put_number(values, value->name, value->number);
    }
    tn_put_text(record, "command", point->outcome->command);
    (point->solved ? tn_solve_report : tn_simulate_report).tree(record, point->outcome);
}

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    const tn_sweep_outcome *sweep = &outcome->sweep;
    tn_result *points = tn_put_list(result, "points");
    for (size_t i = 0; i < sweep->points.count; i++)
        put_point(tn_put_record(points, NULL), &sweep->points.at[i]);
    tn_put_flag(result, "partial", outcome->partial);
    tn_result *asked = tn_put_list(result, "asked");
    for (size_t i = 0; i < sweep->asked.count; i++)
        tn_put_text(asked, NULL, sweep->asked.at[i]);
}

static void write_text(tn_page *page, const tn_result *result)
{
    const tn_result *points = tn_result_get(result, "points");
    const tn_result *first = tn_result_at(points, 0);
    tn_print_plain(page->stream, tn_text_of(tn_result_get(first, "model"), "name"));
    if (tn_result_text(tn_result_get(tn_result_get(first, "values"), "method")))
        fputs(": by each method\n", page->stream);
    else if (tn_result_get(first, "method"))
        fprintf(page->stream, ": by %s\n", tn_text_of(first, "method"));
    else
        fprintf(page->stream, ": simulated, with %g%% intervals\n",
                100 * tn_number_of(first, "confidence"));

    if (tn_flag_of(result, "partial"))
        fputs("PARTIAL: the sweep was interrupted\n", page->stream);
    bool may_fail = false;
    TN_EACH_MEMBER (point, points)
        may_fail |= tn_result_get(tn_result_get(point, "model"), "success") != NULL;
    if (may_fail)
        fputs("retries can run out: all figures but `reached` are given success\n", page->stream);

    tn_names names = tn_sweep_quantities(page, result, true);
    tn_add_further_columns(page, &names, result);
    char columns[TN_MOST_COLUMNS + 1] = "";
    size_t axes = tn_result_count(tn_result_get(first, "values"));
    size_t shown = (TN_MOST_COLUMNS - 1 - axes) / 2 < names.list.count
                       ? (TN_MOST_COLUMNS - 1 - axes) / 2
                       : names.list.count;
    for (size_t i = 0; i < axes + 2 * shown; i++)
        columns[i] = i >= axes && (i - axes) % 2 ? 'l' : 'r';
    columns[axes + 2 * shown] = 'l';

    tn_table table = {.page = page, .columns = columns};
    TN_EACH_MEMBER (value, tn_result_get(first, "values"))
        tn_cell(&table, "%s", value->key);
    for (uint32_t i = 0; i < shown; i++) {
        tn_cell(&table, "%s", tn_name(&names, i));
        tn_cell(&table, "%s", "");
    }
    tn_cell(&table, "%s", "");
    TN_EACH_MEMBER (point, points) {
        TN_EACH_MEMBER (value, tn_result_get(point, "values"))
            tn_cell(&table, "%s",
                    value->kind == TN_TEXT ? value->text : tn_rounded(value->number, 0).text);
        for (uint32_t i = 0; i < shown; i++) {
            tn_quantity quantity = tn_quantity_at(point, tn_name(&names, i));
            tn_estimate_cells(&table, quantity.value, quantity.interval);
        }
        tn_cell(&table, "%s", tn_note_on(point));
    }
    tn_table_print(&table);
    tn_names_free(&names);
}

static void add_headings(FILE *stream, const tn_names *names)
{
    for (uint32_t i = 0; i < 3 * names->list.count; i++) {
        fputc(',', stream);
        tn_print_csv_text(stream, (const char *[]){"", "low.", "high."}[i % 3],
                          tn_name(names, i / 3));
    }
}

static void add_quantities(FILE *stream, const tn_result *point, const tn_names *names)
{
    for (uint32_t i = 0; i < names->list.count; i++) {
        tn_quantity quantity = tn_quantity_at(point, tn_name(names, i));
        tn_add_csv_estimate(stream, quantity.value, quantity.interval);
    }
}

/* The further columns follow the note, so that --at moves none. */
static void write_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    const tn_result *points = tn_result_get(result, "points");
    tn_names names = tn_sweep_quantities(page, result, false);
    tn_names further = {0};
    tn_add_further_columns(page, &further, result);
    const tn_result *axes = tn_result_get(tn_result_at(points, 0), "values");
    TN_EACH_MEMBER (axis, axes) {
        fputs(axis == tn_result_at(axes, 0) ? "" : ",", stream);
        tn_print_csv_text(stream, "", axis->key);
    }
    add_headings(stream, &names);
    fputs(",note", stream);
    add_headings(stream, &further);
    fputc('\n', stream);
    TN_EACH_MEMBER (point, points) {
        const tn_result *values = tn_result_get(point, "values");
        TN_EACH_MEMBER (value, values) {
            fputs(value == tn_result_at(values, 0) ? "" : ",", stream);
            if (value->kind == TN_TEXT)
                tn_print_csv_text(stream, "", value->text);
            else
                fputs(tn_exact_digits(value->number).text, stream);
        }
        add_quantities(stream, point, &names);
        fprintf(stream, ",%s", tn_note_on(point));
        add_quantities(stream, point, &further);
        fputc('\n', stream);
    }
    tn_names_free(&further);
    tn_names_free(&names);
}

static void plot(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result)
{
    (void)outcome;
    tn_plot_sweep(canvas, result);
}

static void say(tn_page *page, const tn_result *result, const char *unit)
{
    (void)unit; /* the quantity need not be a time */
    const tn_result *points = tn_result_get(result, "points");
    tn_names names = tn_sweep_quantities(page, result, true);
    const char *name = names.list.count > 0 ? tn_name(&names, 0) : "";
    tn_quantity least = {NAN, NULL};
    tn_quantity most = least;
    TN_EACH_MEMBER (point, points) {
        tn_quantity quantity = tn_quantity_at(point, name);
        if (isfinite(quantity.value) && !(quantity.value >= least.value))
            least = quantity;
        if (isfinite(quantity.value) && !(quantity.value <= most.value))
            most = quantity;
    }
    fprintf(page->stream, "Over %zu point%s, ", tn_result_count(points),
            tn_plural((double)tn_result_count(points)));
    if (!isnan(least.value)) {
        fprintf(page->stream, "the mean of %s runs from ", name);
        tn_say_value(page->stream, least.value, least.interval, "");
        fputs(" to ", page->stream);
        tn_say_value(page->stream, most.value, most.interval, "");
    } else {
        fputs("there is no finite mean", page->stream);
    }
    tn_names_free(&names);
}

const tn_report tn_sweep_report = {.command = "sweep",
                                   .tree = put_tree,
                                   .text = write_text,
                                   .csv = write_csv,
                                   .plot = plot,
                                   .sentence = say};
