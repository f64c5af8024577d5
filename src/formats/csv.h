/* Rows of a table, as spreadsheets save it: separated by commas, semicolons or tabs. */
#ifndef TN_FORMATS_CSV_H
#define TN_FORMATS_CSV_H

#include "base/memory.h"
#include "formats/source.h"

typedef struct {
    /* The row last read, which lasts until the next. */
    TN_VECTOR(const char *) cells; /* up to the last that is not empty */
    tn_where where;

    tn_status status; /* of the walk, which ends at the first failure */
    tn_error *err;
    char separator;
    char decimal_mark; /* the first one met, or 0 */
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

/* A number with a decimal point or a decimal comma. `what` names it in a message. */
tn_status tn_csv_number(tn_csv *csv, size_t column, const char *what, double *value);

/* As tn_csv_number, for one that a unit may follow. `unit` is "" if none does. */
tn_status tn_csv_quantity(tn_csv *csv, size_t column, const char *what, double *value,
                          const char **unit);

#endif
