/* Rows that are no tasks: summaries of other rows, titles and totals. */
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/workflows/table/table.h"

enum { DEEPEST_OUTLINE = 100 };

static tn_status read_level(tn_task_table *t, size_t row, double *level)
{
    tn_sheet_select(&t->sheet, row);
    *level = NAN;
    if (tn_csv_is_missing(tn_table_cell(t, row, TN_COLUMN_LEVEL)))
        return TN_OK;
    return tn_csv_number(&t->sheet.csv, t->position[TN_COLUMN_LEVEL], "outline level", level);
}

/* A row is part of the nearest above it that has a lower level. */
static tn_status nest_by_level(tn_task_table *t)
{
    double *levels = TN_ARRAY(&t->arena, double, t->sheet.rows.count);
    if (!levels)
        return tn_no_memory(t->err);
    for (uint32_t row = 0, above = TN_NONE; row < t->sheet.rows.count; row++) {
        TN_TRY(read_level(t, row, &levels[row]));
        t->roles[row].parent = TN_NONE;
        if (isnan(levels[row]))
            continue;
        while (above != TN_NONE && levels[above] >= levels[row])
            above = t->roles[above].parent;
        t->roles[row].parent = above;
        above = row;
    }
    return TN_OK;
}

/* 1.2 is part of 1, which may be written 1.0. */
static bool is_within(const char *code, const char *summary)
{
    size_t length = strlen(summary);
    length -= length > 2 && strcmp(summary + length - 2, ".0") == 0 ? 2 : 0;
    length -= length > 1 && summary[length - 1] == '.';
    return length > 0 && strncmp(code, summary, length) == 0 && code[length] == '.' &&
           code[length + 1] && strcmp(code, summary) != 0;
}

static void nest_by_code(tn_task_table *t)
{
    for (uint32_t row = 0, above = TN_NONE; row < t->sheet.rows.count; row++) {
        const char *code = tn_table_cell(t, row, TN_COLUMN_WBS);
        t->roles[row].parent = TN_NONE;
        if (!*code)
            continue;
        while (above != TN_NONE && !is_within(code, tn_table_cell(t, above, TN_COLUMN_WBS)))
            above = t->roles[above].parent;
        t->roles[row].parent = above;
        above = row;
    }
}

static tn_status check_depth(const tn_task_table *t, uint32_t row)
{
    size_t depth = 0;
    for (uint32_t above = row; above != TN_NONE; above = t->roles[above].parent)
        if (++depth > DEEPEST_OUTLINE)
            return tn_fail_at(t->err, tn_table_where(t, row),
                              "the row is part of itself, or of more than %d summaries",
                              DEEPEST_OUTLINE);
    return TN_OK;
}

static tn_status find_summaries(tn_task_table *t)
{
    size_t rows = t->sheet.rows.count;
    if (tn_table_has(t, TN_COLUMN_LEVEL))
        TN_TRY(nest_by_level(t));
    else if (tn_table_has(t, TN_COLUMN_WBS))
        nest_by_code(t);
    tn_pair *pairs = TN_ARRAY(&t->arena, tn_pair, rows);
    size_t count = 0;
    for (uint32_t row = 0; pairs && row < rows; row++) {
        TN_TRY(check_depth(t, row));
        if (t->roles[row].parent != TN_NONE) {
            t->roles[t->roles[row].parent].is_summary = true;
            pairs[count++] = (tn_pair){t->roles[row].parent, row};
        }
    }
    if (count == 0 || tn_table_has(t, TN_COLUMN_LEVEL))
        t->position[TN_COLUMN_WBS] = SIZE_MAX;
    if (count == 0 || tn_table_has(t, TN_COLUMN_LEVEL) || tn_table_has(t, TN_COLUMN_WBS))
        t->position[TN_COLUMN_PARENT] = SIZE_MAX;
    t->parts = pairs ? tn_group(pairs, count, rows, &t->arena) : t->parts;
    return t->arena.failed ? tn_no_memory(t->err) : TN_OK;
}

/* Its one cell is a text. */
static bool is_title(const tn_task_table *t, size_t row)
{
    const tn_sheet_row *own = &t->sheet.rows.at[row];
    size_t filled = 0;
    for (size_t i = 0; i < own->count; i++)
        filled += *own->cells[i] != '\0';
    return filled == 1 && !tn_row_has_time(t, row) && !t->roles[row].is_linked &&
           t->sheet.rows.count > 1;
}

static bool says_total(const char *label)
{
    static const char *const labels[] = {"total",          "total:",
                                         "totals",         "grand total",
                                         "subtotal",       "total time",
                                         "total duration", "project duration",
                                         "project total",  "total project duration"};
    return tn_keyword_index(label, labels, TN_LENGTH(labels)) != TN_NONE;
}

/* NaN unless it is plain to see. */
static double rough_time(tn_task_table *t, size_t row)
{
    tn_column column = tn_table_has(t, TN_COLUMN_TIME) ? TN_COLUMN_TIME : TN_COLUMN_MAX;
    char text[32];
    snprintf(text, sizeof text, "%s", tn_table_cell(t, row, column));
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    double time;
    return tn_scan_number(text, &time) ? time : NAN;
}

/* A sum may have been rounded for display. A last total may also be the span of the tasks. */
static bool is_total(tn_task_table *t, size_t row, size_t tasks, double work)
{
    const char *id = tn_table_cell(t, row, TN_COLUMN_TASK);
    bool is_labelled =
        says_total(id) || says_total(tn_sheet_cell(&t->sheet.rows.at[row], t->name_position));
    if (t->roles[row].is_linked || tasks < 2 ||
        !(is_labelled || !*id || tn_same_keyword(id, "sum")))
        return false;
    if (fabs(rough_time(t, row) - work) <= 0.01 * work ||
        (is_labelled && (!*id || (t->references.count > 0 && row + 1 == t->sheet.rows.count))))
        return true;
    if (is_labelled)
        tn_warn(t->reading->listener, tn_table_where(t, row),
                "'%s' is taken for a task: its time is not the sum of those above", id);
    return false;
}

typedef struct {
    size_t count;
    size_t first;
} tally;

static void count_row(tally *rows, size_t row)
{
    rows->first = rows->count++ == 0 ? row : rows->first;
}

static void warn_of_rows(const tn_task_table *t, tally rows, const char *fate)
{
    if (rows.count > 0)
        tn_warn(t->reading->listener, tn_table_where(t, rows.first), "%s (%zu in all)", fate,
                rows.count);
}

tn_status tn_find_roles(tn_task_table *t)
{
    TN_TRY(find_summaries(t));
    tally summaries = {0};
    tally titles = {0};
    tn_task_id tasks = 0;
    double work = 0;
    for (size_t row = 0; row < t->sheet.rows.count; row++) {
        t->roles[row].task = TN_NONE;
        if (t->roles[row].is_summary) {
            count_row(&summaries, row);
        } else if (is_title(t, row)) {
            count_row(&titles, row);
        } else if (is_total(t, row, tasks, work)) {
            tn_warn(t->reading->listener, tn_table_where(t, row),
                    "this row is the total of those above, and not a task");
        } else {
            t->roles[row].task = tasks++;
            work += fmax(0, rough_time(t, row));
        }
    }
    warn_of_rows(t, summaries, "summary rows are no work: their links hold for the rows in them");
    warn_of_rows(t, titles, "rows with one cell and no time are taken for titles, not tasks");
    return TN_OK;
}
