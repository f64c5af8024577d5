/* A table with a row for each task, as it is typed in a spreadsheet. Its steps, in their order. */
#ifndef TN_FORMATS_WORKFLOWS_TABLE_TABLE_H
#define TN_FORMATS_WORKFLOWS_TABLE_TABLE_H

#include "formats/headings.h"
#include "formats/sheet.h"
#include "formats/workflows/workflow.h"

/* One item of a list of predecessors or successors. */
typedef struct {
    uint32_t row;
    uint32_t other;   /* the row that it names; TN_NONE if there is none */
    const char *text; /* what follows that name, such as "FS+2"; or all of an unknown one */
} tn_reference;

typedef struct {
    uint32_t parent; /* the summary that it is part of, or TN_NONE */
    tn_task_id task; /* TN_NONE for a summary, a title or a total */
    bool is_summary;
    bool is_linked; /* it has a reference, or one names it */
} tn_row_role;

typedef struct {
    tn_model *model;
    const tn_reading *reading;
    tn_error *err;
    tn_workflow workflow;
    tn_sheet sheet;
    tn_arena arena;

    size_t width;
    tn_heading *headings;        /* [width]; the column of one that is not used is TN_COLUMNS */
    size_t position[TN_COLUMNS]; /* SIZE_MAX if the table lacks it */
    size_t name_position;        /* of tasks' names, where another column has their ids */
    tn_column links;             /* predecessors or successors */

    TN_VECTOR(tn_reference) references;
    tn_row_role *roles; /* [rows] */
    tn_groups parts;    /* the rows right below each summary */

    tn_unit plain_unit; /* of a bare number, where neither its row nor its heading gives one */
    bool warned_of_law;
} tn_task_table;

static inline bool tn_table_has(const tn_task_table *t, tn_column column)
{
    return t->position[column] != SIZE_MAX;
}

static inline const char *tn_table_cell(const tn_task_table *t, size_t row, tn_column column)
{
    return tn_sheet_cell(&t->sheet.rows.at[row], t->position[column]);
}

static inline const char *tn_table_heading(const tn_task_table *t, tn_column column)
{
    return tn_sheet_cell(&t->sheet.header, t->position[column]);
}

static inline tn_where tn_table_where(const tn_task_table *t, size_t row)
{
    return tn_at(t->model->file, t->sheet.rows.at[row].line);
}

/* Whether a row gives a time in any way. */
static inline bool tn_row_has_time(const tn_task_table *t, size_t row)
{
    bool has_time = !tn_csv_is_missing(tn_table_cell(t, row, TN_COLUMN_START));
    for (tn_column column = TN_COLUMN_TIME; column <= TN_COLUMN_MAX; column++)
        has_time = has_time || !tn_csv_is_missing(tn_table_cell(t, row, column));
    return has_time;
}

/* header.c: reads the sheet, and what each heading may mean. */
tn_status tn_read_task_sheet(tn_task_table *t, const tn_source *source);

/* columns.c: settles which columns are used. All that may hold ids stay so, for now. */
tn_status tn_choose_columns(tn_task_table *t);

/* references.c: joins the cells of lists that have no quotes, takes for ids the column that the
 * lists name, and reads them. */
tn_status tn_read_references(tn_task_table *t);

/* outline.c: finds the rows that are tasks, and numbers them. */
tn_status tn_find_roles(tn_task_table *t);

/* columns.c: tells the model of those that are used, and warns of the others. */
tn_status tn_report_columns(tn_task_table *t);

/* times.c: sets the model's unit. */
tn_status tn_choose_unit(tn_task_table *t);

/* These three read from the selected row. A time is in the model's unit, and NaN if it is missing.
 * One that is a percentage is that share of `whole`. */
tn_status tn_read_table_time(tn_task_table *t, tn_column column, const char *text, double whole,
                             double *time);
tn_status tn_read_share(tn_task_table *t, tn_column column, double *share);

/* `mean` is that of the start and finish on entry, or NaN. It stays NaN if the row gives none. */
tn_status tn_read_estimate(tn_task_table *t, double *mean, tn_law *law);

/* edges.c: once all tasks are in. `bytes` are those that each sends to each successor. */
tn_status tn_add_table_edges(tn_task_table *t, const double *bytes);

#endif
