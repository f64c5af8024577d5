#include "report/text/text.h"

static void add_fields(tn_table *table, const tn_result *record, const char *const (*fields)[2],
                       size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const tn_result *value = tn_result_get(record, fields[i][0]);
        if (!value)
            continue;
        tn_cell(table, "%s", fields[i][1]);
        if (value->kind == TN_TEXT)
            tn_cell(table, "%s", value->text);
        else if (value->kind == TN_COUNT)
            tn_cell(table, "%s", tn_grouped(tn_result_number(value)).text);
        else
            tn_cell(table, "%s", tn_rounded(value->number, 0).text);
    }
}

void tn_write_info_text(tn_page *page, const tn_result *result)
{
    static const char *const fields[][2] = {
        {"format", "format"},
        {"tasks", "tasks"},
        {"edges", "edges"},
        {"work", "work, at speed 1"},
        {"critical_path", "critical path, tasks only"},
        {"packets", "packets on all edges"},
        {"places", "places of the net"},
        {"transitions", "transitions of the net"},
        {"immediate_transitions", "  of which immediate"},
        {"states", "tangible states"},
        {"arcs", "arcs between them"},
    };
    static const char *const bounds[][2] = {{"lower", "mean time to completion, at least"},
                                            {"upper", "mean time to completion, at most"}};
    tn_print_model(page, result);
    tn_table table = {.page = page, .columns = "ll"};
    add_fields(&table, result, fields, TN_LENGTH(fields));
    add_fields(&table, tn_result_get(result, "bounds"), bounds, TN_LENGTH(bounds));
    TN_EACH_MEMBER (parameter, tn_result_get(result, "parameters")) {
        tn_cell(&table, "parameter %s", parameter->key);
        tn_cell(&table, "%s", tn_rounded(parameter->number, 0).text);
    }
    tn_table_print(&table);
}
