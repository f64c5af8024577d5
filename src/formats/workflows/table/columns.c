/* Which of a table's columns are used, and for what. */
#include <stdio.h>
#include <string.h>

#include "formats/workflows/table/table.h"

static tn_where place_of_header(const tn_task_table *t)
{
    return tn_at(t->model->file, t->sheet.header.line);
}

static tn_certainty certainty_of(const tn_task_table *t, tn_column column)
{
    return t->headings[t->position[column]].certainty;
}

static bool is_list(tn_column column)
{
    return column == TN_COLUMN_PREDECESSORS || column == TN_COLUMN_SUCCESSORS;
}

/* Beside "time_max", "time_min" is not in minutes. */
static void find_minimum(tn_task_table *t)
{
    bool has[TN_COLUMNS + 1] = {0};
    for (size_t i = 0; i < t->width; i++)
        has[t->headings[i].column] |= t->headings[i].certainty < TN_HEADING_DOUBTFUL;
    for (size_t i = t->width; has[TN_COLUMN_MAX] && !has[TN_COLUMN_MIN] && i-- > 0;) {
        tn_heading *heading = &t->headings[i];
        if (heading->column == TN_COLUMN_TIME && heading->says_min &&
            heading->certainty != TN_HEADING_CHOSEN) {
            heading->column = TN_COLUMN_MIN;
            heading->unit = TN_NO_UNIT;
            return;
        }
    }
}

/* The surest heading wins, and the first among equals. */
static tn_status place_columns(tn_task_table *t)
{
    for (tn_column column = 0; column < TN_COLUMNS; column++)
        t->position[column] = SIZE_MAX;
    for (size_t i = 0; i < t->width; i++) {
        tn_heading own = t->headings[i];
        if (own.column == TN_COLUMNS)
            continue;
        if (!tn_table_has(t, own.column) || own.certainty < certainty_of(t, own.column))
            t->position[own.column] = i;
        else if (own.certainty == TN_HEADING_USUAL &&
                 certainty_of(t, own.column) == own.certainty && own.column != TN_COLUMN_TASK &&
                 !own.is_numbered)
            return tn_fail_at(t->err, place_of_header(t),
                              "the columns '%s' and '%s' mean the same: choose one with --columns "
                              "%s=HEADING",
                              tn_table_heading(t, own.column), t->sheet.header.cells[i],
                              tn_column_name(own.column));
    }
    return TN_OK;
}

static void drop(tn_task_table *t, tn_column column)
{
    t->position[column] = SIZE_MAX;
}

static void reassign(tn_task_table *t, tn_column from, tn_column to)
{
    t->position[to] = t->position[from];
    t->headings[t->position[to]].column = to;
    drop(t, from);
}

static bool is_sure(const tn_task_table *t, tn_column column)
{
    return tn_table_has(t, column) && certainty_of(t, column) < TN_HEADING_DOUBTFUL;
}

static bool all_cells(const tn_task_table *t, tn_column column, bool (*suits)(const char *))
{
    for (size_t row = 0; tn_table_has(t, column) && row < t->sheet.rows.count; row++) {
        const char *cell = tn_table_cell(t, row, column);
        if (!tn_csv_is_missing(cell) && !(suits && suits(cell)))
            return false;
    }
    return true;
}

static bool is_unit(const char *cell)
{
    return tn_unit_named(cell);
}

static bool has_digit(const char *cell)
{
    return strpbrk(cell, "0123456789");
}

/* Letters such as a, m and b count only together. A mean and an sd say more than two bounds. */
static void choose_points(tn_task_table *t)
{
    for (tn_column column = TN_COLUMN_MIN; column <= TN_COLUMN_MAX; column++)
        if (tn_table_has(t, column) && certainty_of(t, column) >= TN_HEADING_POSSIBLE &&
            !all_cells(t, column, has_digit))
            drop(t, column);
    bool has_mode = tn_table_has(t, TN_COLUMN_MODE);
    bool has_spread = tn_table_has(t, TN_COLUMN_SD) || tn_table_has(t, TN_COLUMN_CV);
    if (has_mode ? tn_table_has(t, TN_COLUMN_MIN) && tn_table_has(t, TN_COLUMN_MAX)
                 : is_sure(t, TN_COLUMN_MIN) && is_sure(t, TN_COLUMN_MAX) && !has_spread)
        return;
    drop(t, TN_COLUMN_MIN);
    drop(t, TN_COLUMN_MAX);
    if (has_mode && certainty_of(t, TN_COLUMN_MODE) <= TN_HEADING_LIKELY &&
        !is_sure(t, TN_COLUMN_TIME))
        reassign(t, TN_COLUMN_MODE, TN_COLUMN_TIME);
    drop(t, TN_COLUMN_MODE);
}

static bool is_filled(const tn_task_table *t, tn_column column)
{
    for (size_t row = 0; row < t->sheet.rows.count; row++)
        if (tn_csv_is_missing(tn_table_cell(t, row, column)) && tn_row_has_time(t, row))
            return false;
    return tn_table_has(t, column);
}

static void choose_times(tn_task_table *t)
{
    choose_points(t);
    if (!tn_table_has(t, TN_COLUMN_START) || !tn_table_has(t, TN_COLUMN_FINISH)) {
        drop(t, TN_COLUMN_START);
        drop(t, TN_COLUMN_FINISH);
    }
    bool has_others = tn_table_has(t, TN_COLUMN_MIN) || tn_table_has(t, TN_COLUMN_START);
    if (has_others && !is_sure(t, TN_COLUMN_TIME))
        drop(t, TN_COLUMN_TIME);
    if (is_filled(t, TN_COLUMN_MIN) && is_filled(t, TN_COLUMN_MODE) &&
        is_filled(t, TN_COLUMN_MAX) && !tn_table_has(t, TN_COLUMN_DISTRIBUTION)) {
        drop(t, TN_COLUMN_TIME);
        drop(t, TN_COLUMN_SD);
        drop(t, TN_COLUMN_CV);
    }
    if (!all_cells(t, TN_COLUMN_UNIT, is_unit))
        drop(t, TN_COLUMN_UNIT);
}

/* A parent is a predecessor, unless there are those too: then it is a summary. */
static void choose_links(tn_task_table *t)
{
    bool has_successors = tn_table_has(t, TN_COLUMN_SUCCESSORS);
    if (tn_table_has(t, TN_COLUMN_PARENT) && !tn_table_has(t, TN_COLUMN_PREDECESSORS) &&
        certainty_of(t, TN_COLUMN_PARENT) != TN_HEADING_CHOSEN)
        reassign(t, TN_COLUMN_PARENT, TN_COLUMN_PREDECESSORS);
    bool goes_forward =
        has_successors && (certainty_of(t, TN_COLUMN_SUCCESSORS) == TN_HEADING_CHOSEN ||
                           all_cells(t, TN_COLUMN_PREDECESSORS, NULL));
    t->links = goes_forward ? TN_COLUMN_SUCCESSORS : TN_COLUMN_PREDECESSORS;
    drop(t, goes_forward ? TN_COLUMN_PREDECESSORS : TN_COLUMN_SUCCESSORS);
    if (!tn_table_has(t, t->links)) {
        drop(t, TN_COLUMN_LAG);
        drop(t, TN_COLUMN_LINK_TYPE);
    }
}

static bool is_used(const tn_task_table *t, size_t i)
{
    tn_heading own = t->headings[i];
    if (own.column == TN_COLUMNS || !tn_table_has(t, own.column))
        return false;
    return t->position[own.column] == i ||
           (is_list(own.column) && (own.is_numbered || own.certainty == TN_HEADING_CHOSEN));
}

static tn_status refuse_header(const tn_task_table *t, const char *lacking)
{
    const tn_sheet_row *header = &t->sheet.header;
    return tn_fail_at(t->err, place_of_header(t),
                      "the header needs a column '%s': with --columns %s=HEADING, name one of %s",
                      lacking, lacking, tn_keyword_choices(header->cells, header->count).text);
}

tn_status tn_choose_columns(tn_task_table *t)
{
    find_minimum(t);
    TN_TRY(place_columns(t));
    choose_times(t);
    choose_links(t);
    if (!tn_table_has(t, TN_COLUMN_TASK) && t->reading->wants_times_only &&
        tn_table_has(t, TN_COLUMN_KIND))
        reassign(t, TN_COLUMN_KIND, TN_COLUMN_TASK);
    if (!tn_table_has(t, TN_COLUMN_TASK) && !tn_table_has(t, TN_COLUMN_WBS) &&
        !(t->headings[0].column == TN_COLUMNS && !all_cells(t, t->links, NULL)))
        return refuse_header(t, "task");
    if (!tn_table_has(t, TN_COLUMN_TIME) && !tn_table_has(t, TN_COLUMN_MIN) &&
        !tn_table_has(t, TN_COLUMN_START))
        return refuse_header(t, "time");
    for (size_t i = 0; i < t->width; i++)
        if (t->headings[i].column != TN_COLUMN_TASK && !is_used(t, i))
            t->headings[i].column = TN_COLUMNS;
    return TN_OK;
}

static void warn_of_unused(const tn_task_table *t)
{
    char list[400] = "";
    for (size_t i = 0, used = 0; i < t->width && used < sizeof list; i++) {
        const char *heading = tn_sheet_cell(&t->sheet.header, i);
        if (*heading && i != t->position[TN_COLUMN_TASK] && !is_used(t, i))
            used += (size_t)snprintf(list + used, sizeof list - used, "%s'%s'", used ? ", " : "",
                                     heading);
    }
    const tn_listener *listener = t->reading->listener;
    if (*list)
        tn_warn(listener, place_of_header(t), "these columns are not used: %s", list);
    if (*list && tn_table_has(t, TN_COLUMN_TIME) && !is_sure(t, TN_COLUMN_TIME))
        tn_warn(listener, place_of_header(t),
                "'%s' is taken for the time: if it is money, give --columns time=HEADING",
                tn_table_heading(t, TN_COLUMN_TIME));
    if (!tn_table_has(t, t->links) && !t->reading->wants_times_only)
        tn_warn(listener, place_of_header(t),
                "there is no column 'predecessors', so no task waits%s",
                *list ? ": --columns predecessors=HEADING names one" : "");
}

static bool has_unit(tn_column column)
{
    return tn_holds_times(column) || column == TN_COLUMN_BYTES || column == TN_COLUMN_MEMORY ||
           column == TN_COLUMN_IO_BYTES;
}

/* Several lists stand as "Pred 1 + Pred 2". */
static const char *headings_of(tn_task_table *t, tn_column column)
{
    const char *text = tn_table_heading(t, column);
    for (size_t i = 0; text && is_list(column) && i < t->width; i++)
        if (t->headings[i].column == column && i != t->position[column])
            text = tn_arena_format(&t->arena, "%s + %s", text, tn_sheet_cell(&t->sheet.header, i));
    return text ? tn_arena_copy(&t->model->arena, text) : NULL;
}

tn_status tn_report_columns(tn_task_table *t)
{
    tn_model *model = t->model;
    tn_used_column *used = TN_ARRAY(&model->arena, tn_used_column, TN_COLUMNS);
    model->columns = used;
    for (tn_column column = 0; used && column < TN_COLUMNS; column++) {
        if (!tn_table_has(t, column))
            continue;
        used[model->column_count++] =
            (tn_used_column){tn_column_name(column), headings_of(t, column)};
        if (has_unit(column) && t->headings[t->position[column]].has_unknown_unit)
            tn_warn(t->reading->listener, place_of_header(t),
                    "the unit of '%s' is unknown, so its numbers stay as they are",
                    tn_table_heading(t, column));
    }
    warn_of_unused(t);
    return model->arena.failed || t->arena.failed ? tn_no_memory(t->err) : TN_OK;
}
