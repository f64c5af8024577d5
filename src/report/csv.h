/* Parts that the CSV reports share. */
#ifndef TN_REPORT_CSV_H
#define TN_REPORT_CSV_H

#include "report/page.h"

/* A cell that holds prefix + text, with no comma before it. */
void tn_print_csv_text(FILE *stream, const char *prefix, const char *text);

/* One further cell, or three. A cell is empty where there is no finite number. */
void tn_add_csv_number(FILE *stream, double number);
void tn_add_csv_estimate(FILE *stream, double value, const tn_result *interval);

/* A row of a name and an estimate. */
void tn_print_csv_quantity(FILE *stream, const char *prefix, const char *name, double value,
                           const tn_result *interval);

/* Such rows: "quantile.LEVEL.WHOSE"; and "now", if the job is under way. */
void tn_print_csv_quantile(FILE *stream, const char *whose, const tn_result *distribution,
                           double level);
void tn_print_csv_now(FILE *stream, const tn_result *result);

/* The rows for the CDFs of a record's "completion" and "measures". `label` is the last cell of the
 * former, and may be NULL. */
#define TN_CDF_COLUMNS "time,probability,low,high"
void tn_print_csv_cdfs(FILE *stream, const char *label, const tn_result *answer);

tn_writer tn_write_fields_csv;     /* quantity, value */
tn_writer tn_write_quantities_csv; /* quantity, value, low, high */

#endif
