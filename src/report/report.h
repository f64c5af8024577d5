/* From an outcome to the result tree, and to files. tn_result_write gives text, JSON and CSV. */
#ifndef TN_REPORT_REPORT_H
#define TN_REPORT_REPORT_H

#include "report/outcome.h"
#include "tasknet/result.h"

/* The tree borrows nothing. On failure *out is NULL. */
tn_status tn_result_of(const tn_outcome *outcome, tn_result **out, tn_error *err);

typedef enum { TN_CDF_FILE, TN_PLOT_FILE, TN_PAGE_FILE } tn_file_kind; /* CSV, SVG and HTML */

/* `result` is that of the outcome, whose command has such a file. */
tn_status tn_write_file(tn_file_kind kind, const tn_outcome *outcome, const tn_result *result,
                        FILE *stream, tn_error *err);

#endif
