/* The header of a table of tasks, under the names that people give its columns. */
#ifndef TN_FORMATS_WORKFLOWS_TASK_COLUMNS_H
#define TN_FORMATS_WORKFLOWS_TASK_COLUMNS_H

#include "formats/csv.h"

typedef enum {
    TN_COLUMN_ID,
    TN_COLUMN_NAME, /* serves as the id where there is none */
    TN_COLUMN_TIME,
    TN_COLUMN_PREDECESSORS,
    TN_COLUMN_CV,
    TN_COLUMN_SD,
    TN_COLUMN_DISTRIBUTION,
    TN_COLUMN_PROCESSOR,
    TN_COLUMN_PRIORITY,
    TN_COLUMN_BYTES,
    TN_COLUMN_KIND,
    TN_COLUMN_CORES,
    TN_COLUMN_MEMORY,
    TN_COLUMN_USES,
    TN_COLUMN_IO_BYTES,
    TN_COLUMN_FAIL,
    TN_COLUMN_RETRIES,
    TN_COLUMN_START,
    TN_COLUMN_FINISH,
    TN_COLUMNS
} tn_column;

/* Opens a table with the separator under which one of its first rows is a header, and reads up to
 * that row. False if there is none. Close the table either way. */
bool tn_find_task_header(tn_csv *csv, const tn_source *source, tn_error *err);

/* Sets the position of each column, or SIZE_MAX, from that row. Warns once of those not used. */
tn_status tn_read_task_header(const tn_csv *csv, size_t position[TN_COLUMNS],
                              const tn_listener *listener);

/* The bytes in the unit of a heading such as "Memory (GB)" or "mem_mb"; 1 if it has none. */
double tn_unit_of_sizes(const char *heading);

#endif
