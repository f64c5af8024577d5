/* The columns `start` and `finish`, which make a table of tasks a record. */
#ifndef TN_FORMATS_RECORDS_TABLE_TIMES_H
#define TN_FORMATS_RECORDS_TABLE_TIMES_H

#include "formats/csv.h"
#include "formats/records/intervals.h"

/* Start with the first five fields. */
typedef struct {
    const tn_model *model;
    tn_time_column start, finish; /* both are at SIZE_MAX if the table lacks either */
    bool has_own_times;           /* the two columns may then hold anything, such as a plan */
    bool has_own_priorities;

    TN_VECTOR(tn_interval) ran; /* [tasks] */
    bool has_numbers;
    bool has_dates;
} tn_table_times;

/* Reads the row of the next task. Unless the table has its own times, sets *time: to 0, for now,
 * if the task has not finished. */
tn_status tn_read_row_times(tn_table_times *times, tn_csv *csv, double *time);

/* If `status` is TN_OK, makes the finished graph a record. One with its own times is a record only
 * if they agree with the other two columns, and its model stays as it is. Always releases `times`,
 * and returns the final status. */
tn_status tn_close_table_times(tn_table_times *times, tn_status status, tn_model *model,
                               const tn_listener *listener, tn_error *err);

#endif
