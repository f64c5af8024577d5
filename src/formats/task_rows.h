/* A table in which each row says something of one task of a model: a Gantt chart, or the progress
 * of a job. Its header may be left out, and title rows may stand above it. */
#ifndef TN_FORMATS_TASK_ROWS_H
#define TN_FORMATS_TASK_ROWS_H

#include "formats/csv.h"
#include "model/graph.h"

enum { TN_REQUIRED_ROW_COLUMNS = 3, TN_MOST_ROW_COLUMNS = 4 };

/* Without a header, the columns stand in this order. The first holds the task. */
typedef struct {
    const char *headings[TN_MOST_ROW_COLUMNS]; /* the last is of an optional column, or NULL */
    size_t start;                              /* the column that holds a start time */
} tn_row_layout;

typedef struct {
    /* The row last read. */
    tn_csv csv;
    tn_task_id task;

    size_t column[TN_MOST_ROW_COLUMNS]; /* where each is; SIZE_MAX if the header lacks it */
    uint32_t *lines;                    /* [tasks]; 0 until the task's row is read */

    /* Private. */
    const tn_row_layout *layout;
    const tn_graph *graph;
    size_t width; /* of the header; SIZE_MAX if there is none */
    bool has_begun;
} tn_task_rows;

/* A failure, here or in the next function, is left in csv.status. */
tn_task_rows tn_task_rows_open(const tn_source *source, const tn_row_layout *layout,
                               const tn_graph *graph, tn_error *err);

/* False at the end, and on failure, as on an unknown or a repeated task. */
bool tn_next_task_row(tn_task_rows *rows);

void tn_task_rows_close(tn_task_rows *rows);

#endif
