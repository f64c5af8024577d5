/* The forms in which a result is written. They see only the result, and expect the C locale. */
#ifndef TN_REPORT_REPORT_H
#define TN_REPORT_REPORT_H

#include "report/result.h"

typedef struct tn_page tn_page;
typedef struct tn_table tn_table;

/* One that sets the hook begins its own struct with this one. */
struct tn_page {
    FILE *stream;
    bool failed; /* memory ran out */
    /* Optional: takes each table, which is then not printed as text. */
    void (*take_table)(tn_page *page, const tn_table *table);
};

typedef void tn_writer(tn_page *page, const tn_result *result);

/* Runs a writer in the C locale, and checks the stream. */
tn_status tn_write_with(tn_writer *writer, const tn_result *result, FILE *stream, tn_error *err);

/* The text report of a whole result, or NULL. */
tn_writer *tn_text_writer_of(const tn_result *result);

tn_writer tn_write_json;

/* These two also read the result's aside, which study/pictures/picture.h describes. */
tn_writer tn_write_plot; /* SVG */
tn_writer tn_write_html;

tn_writer tn_write_info_text;
tn_writer tn_write_simulate_text;
tn_writer tn_write_schedule_text;
tn_writer tn_write_compare_text;
tn_writer tn_write_optimize_text;
tn_writer tn_write_solve_text;
tn_writer tn_write_validate_text;
tn_writer tn_write_sweep_text;

tn_writer tn_write_fields_csv;     /* quantity, value */
tn_writer tn_write_quantities_csv; /* quantity, value, low, high */
tn_writer tn_write_schedule_csv;
tn_writer tn_write_compare_csv;
tn_writer tn_write_optimize_csv;
tn_writer tn_write_validate_csv;
tn_writer tn_write_sweep_csv;
tn_writer tn_write_cdf_csv; /* every CDF in the result */

/* A schedule's tasks by start, then by falling priority. The caller frees the array. NULL, with
 * page->failed set, when memory runs out. */
const tn_result **tn_tasks_by_start(tn_page *page, const tn_result *tasks);

#endif
