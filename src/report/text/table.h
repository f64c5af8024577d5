/* Text for people: aligned tables, and numbers with as many digits as their accuracy earns. */
#ifndef TN_REPORT_TEXT_TABLE_H
#define TN_REPORT_TEXT_TABLE_H

#include "base/number.h"
#include "report/page.h"
#include "stats/estimate.h"

enum { TN_MOST_COLUMNS = 32 };

/* Start from {.page, .columns}. */
struct tn_table {
    tn_page *page;
    const char *columns; /* 'l' or 'r' for each, as it is aligned */
    TN_VECTOR(char *) cells;
};

/* Adds the next cell; a row ends when it is full. */
void tn_cell(tn_table *table, const char *format, ...) TN_PRINTF(2, 3);

/* Adds a cell for each of the texts between the bars of "a|b|c". */
void tn_cells(tn_table *table, const char *texts);

/* Adds two cells: a value and its interval. */
void tn_interval_cells(tn_table *table, tn_estimate estimate);

/* Likewise, from the tree. Without an interval, the value is taken as exact. */
void tn_estimate_cells(tn_table *table, double value, const tn_result *interval);

/* Prints a blank line and the table, if it has any cells, and frees them. */
void tn_table_print(tn_table *table);

/* Prints a user's text, with no character that could steer a terminal. */
void tn_print_plain(FILE *stream, const char *text);

/* To two digits of the half-width, or to ten digits if that is 0 or unknown. */
tn_digits tn_rounded(double value, double half_width);

double tn_interval_half_width(const tn_result *interval);

/* "1,234,567". */
tn_digits tn_grouped(double count);

#endif
