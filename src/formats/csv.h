/* Rows of a table, as spreadsheets save it: separated by commas, semicolons or tabs; or by
 * bars or runs of spaces, if that is asked for. */
#ifndef TN_FORMATS_CSV_H
#define TN_FORMATS_CSV_H

#include "base/memory.h"
#include "base/time_units.h"
#include "formats/source.h"

enum { TN_MOST_TITLE_ROWS = 20 }; /* above a header */

typedef struct {
    /* The row last read, which lasts until the next. */
    TN_VECTOR(const char *) cells; /* up to the last that is not empty */
    size_t written;                /* with the empty ones after it */
    tn_where where;

    tn_status status; /* of the walk, which ends at the first failure */
    tn_error *err;
    char separator;
    char decimal_mark; /* the first one met, or 0 */
    unsigned units;    /* bit u is set once a time was converted from or to unit u */
    const char *unread;
    size_t unread_line;
    tn_arena strings;
} tn_csv;

/* Picks the separator that gives the most rows at least `columns` cells. */
tn_csv tn_csv_open(const tn_source *source, size_t columns, tn_error *err);
tn_csv tn_csv_open_with(const tn_source *source, char separator, tn_error *err);
void tn_csv_close(tn_csv *csv);

/* Reads the next row that is not blank. False at the end, and on failure. Spaces outside quotes
 * are dropped, and so is an apostrophe that keeps a cell from being taken for a formula. */
bool tn_csv_next_row(tn_csv *csv);

/* "" past the end of the row. */
static inline const char *tn_csv_cell(const tn_csv *csv, size_t column)
{
    return column < csv->cells.count ? csv->cells.at[column] : "";
}

/* Whether a cell is empty, or holds what people write for nothing, such as "-" or "n/a". */
bool tn_csv_is_blank(const char *cell);

/* Also what programs write for no value, such as "NA" or "null", which might be a name. */
bool tn_csv_is_missing(const char *cell);

/* A number with a decimal point or a decimal comma. `what` names it in a message. */
tn_status tn_csv_number(tn_csv *csv, size_t column, const char *what, double *value);

/* As tn_csv_number, for a text in which a unit may follow. `unit` is "" if none does. */
tn_status tn_csv_quantity(tn_csv *csv, const char *text, const char *what, double *value,
                          const char **unit);

/* Likewise, for all that tn_parse_time reads. */
tn_status tn_csv_typed_time(tn_csv *csv, const char *text, const char *what, tn_unit plain,
                            tn_typed_time *time);

/* Fails if the time has a unit, and there is none to convert it to. */
tn_status tn_csv_convert_time(tn_csv *csv, const char *text, const char *what,
                              const tn_typed_time *time, tn_unit unit, tn_working_time working,
                              double *value);

/* A column of times. Bare numbers are in `plain`; if that or `unit` is none, they stay so. */
typedef struct {
    size_t position;
    tn_unit plain;
} tn_time_column;

/* The last two in one. */
tn_status tn_csv_time(tn_csv *csv, tn_time_column column, const char *what, tn_unit unit,
                      tn_working_time working, double *value);

/* If a conversion so far took a day for 24 hours unasked. */
void tn_csv_warn_of_days(const tn_csv *csv, tn_working_time working, const tn_listener *listener);

#endif
