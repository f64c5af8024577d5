#include "formats/task_rows.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"

tn_task_rows tn_task_rows_open(const tn_source *source, const tn_row_layout *layout,
                               const tn_model *model, tn_error *err)
{
    tn_task_rows rows = {.csv = tn_csv_open(source, TN_REQUIRED_ROW_COLUMNS, err),
                         .lines = calloc(model->graph.tasks.count, sizeof *rows.lines),
                         .layout = layout,
                         .model = model,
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

/* The column's own name is surer than any other. */
static tn_heading heading_at(const tn_csv *csv, size_t position)
{
    tn_heading heading = tn_read_heading(csv->cells.at[position]);
    if (heading.column < TN_COLUMNS &&
        tn_same_keyword(csv->cells.at[position], tn_column_name(heading.column)))
        heading.certainty = TN_HEADING_CHOSEN;
    return heading;
}

/* Finds the surest heading of a column, and returns how many are as sure. */
static size_t find_heading(const tn_csv *csv, tn_column column, size_t *position, tn_unit *unit)
{
    size_t times = 0;
    tn_certainty best = TN_HEADING_DOUBTFUL;
    *position = SIZE_MAX;
    for (size_t i = 0; column < TN_COLUMNS && i < csv->cells.count; i++) {
        tn_heading heading = heading_at(csv, i);
        if (heading.column != column || heading.certainty > best)
            continue;
        times = heading.certainty < best ? 1 : times + 1;
        best = heading.certainty;
        *position = i;
        *unit = heading.unit;
    }
    return times;
}

/* Tasks and processors may be called "start" or "host", but a header holds no number. */
static bool starts_with_number(const tn_task_rows *rows)
{
    return tn_is_digit(*tn_csv_cell(&rows->csv, rows->layout->start));
}

/* If the row is a header, takes the columns from it. */
static tn_status read_header(tn_task_rows *rows)
{
    const tn_csv *csv = &rows->csv;
    const tn_column *columns = rows->layout->columns;
    size_t positions[TN_MOST_ROW_COLUMNS];
    size_t times[TN_MOST_ROW_COLUMNS];
    tn_unit units[TN_MOST_ROW_COLUMNS] = {0};
    size_t distinct = 0;
    for (size_t i = 0; i < TN_MOST_ROW_COLUMNS; i++) {
        times[i] = find_heading(csv, columns[i], &positions[i], &units[i]);
        distinct += times[i] > 0;
    }
    rows->has_begun = distinct > 2 || (distinct == 2 && !starts_with_number(rows));
    for (size_t i = 0; rows->has_begun && i < TN_MOST_ROW_COLUMNS; i++) {
        if (times[i] > 1 || (times[i] == 0 && i < TN_REQUIRED_ROW_COLUMNS))
            return tn_fail_at(csv->err, csv->where, "the header needs one column '%s', and has %zu",
                              tn_column_name(columns[i]), times[i]);
        rows->column[i] = positions[i];
        rows->units[i] = units[i];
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
            tn_names_find(&rows->model->graph.names, csv->cells.at[0]) != TN_NONE);
}

static tn_status find_task(tn_task_rows *rows)
{
    const tn_csv *csv = &rows->csv;
    if (csv->cells.count > rows->width)
        return tn_fail_at(csv->err, csv->where, "the row has %zu cells, but the header has %zu",
                          csv->cells.count, rows->width);
    const char *name = tn_csv_cell(csv, rows->column[0]);
    rows->task = tn_names_find(&rows->model->graph.names, name);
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
    const tn_column *columns = rows->layout->columns;
    if (csv->status == TN_OK && !rows->has_begun)
        csv->status = tn_fail_at(
            csv->err, tn_at(csv->where.file, 1),
            "expected the columns %s, %s and %s, but found neither that header "
            "nor a row that begins with a task",
            tn_column_name(columns[0]), tn_column_name(columns[1]), tn_column_name(columns[2]));
    return false;
}

tn_status tn_time_in_row(tn_task_rows *rows, size_t column, double *time)
{
    return tn_csv_time(&rows->csv, (tn_time_column){rows->column[column], rows->units[column]},
                       tn_column_name(rows->layout->columns[column]), rows->model->unit,
                       rows->model->working_time, time);
}

tn_status tn_warn_of_like_names(const tn_names *names, const char *plural, const char *file,
                                const tn_listener *listener, tn_error *err)
{
    tn_names folded = {0};
    uint32_t count = 0;
    uint32_t number = 0;
    for (; count < names->list.count; number = ++count) {
        char *name = strdup(tn_name(names, count));
        number = name ? tn_names_add(&folded, tn_lower(name)) : TN_NONE;
        free(name);
        if (number != count)
            break;
    }
    tn_names_free(&folded);
    if (number < count)
        tn_warn(listener, tn_at(file, 0),
                "'%s' and '%s' differ only in letter case, but are two %s", tn_name(names, number),
                tn_name(names, count), plural);
    return number == TN_NONE ? tn_no_memory(err) : TN_OK;
}
