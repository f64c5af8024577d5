/* A table in which each row says something of one task of a model: a Gantt chart, or the progress
 * of a job. Its header may be left out, and title rows may stand above it. */
#ifndef TN_FORMATS_TASK_ROWS_H
#define TN_FORMATS_TASK_ROWS_H

#include "formats/csv.h"
#include "formats/headings.h"
#include "model/model.h"

enum { TN_REQUIRED_ROW_COLUMNS = 3, TN_MOST_ROW_COLUMNS = 4 };

/* Without a header, the columns stand in this order. The first holds the task. */
typedef struct {
    tn_column columns[TN_MOST_ROW_COLUMNS]; /* the last is optional, or TN_COLUMNS */
    size_t start;                           /* the column that holds a start time */
} tn_row_layout;

typedef struct {
    /* The row last read. */
    tn_csv csv;
    tn_task_id task;

    size_t column[TN_MOST_ROW_COLUMNS]; /* where each is; SIZE_MAX if the header lacks it */
    uint32_t *lines;                    /* [tasks]; 0 until the task's row is read */

    /* Private. */
    const tn_row_layout *layout;
    const tn_model *model;
    tn_unit units[TN_MOST_ROW_COLUMNS]; /* of the headings */
    size_t width;                       /* of the header; SIZE_MAX if there is none */
    bool has_begun;
} tn_task_rows;

/* A failure, here or in the next function, is left in csv.status. */
tn_task_rows tn_task_rows_open(const tn_source *source, const tn_row_layout *layout,
                               const tn_model *model, tn_error *err);

/* False at the end, and on failure, as on an unknown or a repeated task. */
bool tn_next_task_row(tn_task_rows *rows);

/* A time of that row, in the model's unit. */
tn_status tn_time_in_row(tn_task_rows *rows, size_t column, double *time);

void tn_task_rows_close(tn_task_rows *rows);

/* Names that a table only mentions, such as "Alice" and "alice", may be meant as one. */
tn_status tn_warn_of_like_names(const tn_names *names, const char *plural, const char *file,
                                const tn_listener *listener, tn_error *err);

#endif
