#include "formats/task_rows.h"

#include <stdlib.h>

#include "base/number.h"

tn_task_rows tn_task_rows_open(const tn_source *source, const tn_row_layout *layout,
                               const tn_graph *graph, tn_error *err)
{
    tn_task_rows rows = {.csv = tn_csv_open(source, TN_REQUIRED_ROW_COLUMNS, err),
                         .lines = calloc(graph->tasks.count, sizeof *rows.lines),
                         .layout = layout,
                         .graph = graph,
                         .width = SIZE_MAX};
    for (size_t i = 0; i < TN_MOST_ROW_COLUMNS; i++)
        rows.column[i] = i;
    if (!rows.lines)
        rows.csv.status = tn_no_memory(err);
    return rows;
}

void tn_task_rows_close(tn_task_rows *rows)
{
    tn_csv_close(&rows->csv);
    free(rows->lines);
}

/* If the row is a header, takes the columns from it. */
static tn_status read_header(tn_task_rows *rows)
{
    const tn_csv *csv = &rows->csv;
    const tn_row_layout *layout = rows->layout;
    size_t count =
        layout->headings[TN_REQUIRED_ROW_COLUMNS] ? TN_MOST_ROW_COLUMNS : TN_REQUIRED_ROW_COLUMNS;
    size_t column[TN_MOST_ROW_COLUMNS] = {0};
    size_t times[TN_MOST_ROW_COLUMNS] = {0};
    size_t distinct = 0;
    for (size_t i = 0; i < csv->cells.count; i++) {
        uint32_t heading = tn_keyword_index(csv->cells.at[i], layout->headings, count);
        if (heading != TN_NONE) {
            column[heading] = i;
            distinct += times[heading]++ == 0;
        }
    }
    rows->has_begun = distinct >= 2;
    for (size_t i = 0; rows->has_begun && i < count; i++) {
        if (times[i] > 1 || (times[i] == 0 && i < TN_REQUIRED_ROW_COLUMNS))
            return tn_fail_at(csv->err, csv->where, "the header needs one column '%s', and has %zu",
                              layout->headings[i], times[i]);
        rows->column[i] = times[i] ? column[i] : SIZE_MAX;
        rows->width = csv->cells.count;
    }
    return TN_OK;
}

static bool looks_like_row(const tn_task_rows *rows)
{
    const tn_csv *csv = &rows->csv;
    double start;
    return tn_parse_number(tn_csv_cell(csv, rows->layout->start), &start) ||
           (csv->cells.count > rows->layout->start &&
            tn_names_find(&rows->graph->names, csv->cells.at[0]) != TN_NONE);
}

static tn_status find_task(tn_task_rows *rows)
{
    const tn_csv *csv = &rows->csv;
    if (csv->cells.count > rows->width)
        return tn_fail_at(csv->err, csv->where, "the row has %zu cells, but the header has %zu",
                          csv->cells.count, rows->width);
    const char *name = tn_csv_cell(csv, rows->column[0]);
    rows->task = tn_names_find(&rows->graph->names, name);
    if (rows->task == TN_NONE)
        return tn_fail_at(csv->err, csv->where, "unknown task '%s'", name);
    if (rows->lines[rows->task])
        return tn_fail_at(csv->err, csv->where, "task '%s' was already given on line %u", name,
                          rows->lines[rows->task]);
    rows->lines[rows->task] = (uint32_t)csv->where.line;
    return TN_OK;
}

bool tn_next_task_row(tn_task_rows *rows)
{
    tn_csv *csv = &rows->csv;
    while (tn_csv_next_row(csv)) {
        if (!rows->has_begun) {
            csv->status = read_header(rows);
            if (rows->has_begun || !looks_like_row(rows))
                continue;
            rows->has_begun = true;
        }
        csv->status = find_task(rows);
        return csv->status == TN_OK;
    }
    const char *const *headings = rows->layout->headings;
    if (csv->status == TN_OK && !rows->has_begun)
        csv->status =
            tn_fail_at(csv->err, tn_at(csv->where.file, 1),
                       "expected the columns %s, %s and %s, but found neither that header "
                       "nor a row that begins with a task",
                       headings[0], headings[1], headings[2]);
    return false;
}
