#include "report/sweep.h"
#include "report/text/text.h"

void tn_write_sweep_text(tn_page *page, const tn_result *result)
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

    tn_names names = tn_sweep_quantities(page, result, true);
    tn_add_chances(page, &names, result);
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
