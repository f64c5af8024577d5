/* A table held whole, for a reader that must see all rows before it can understand one. */
#ifndef TN_FORMATS_SHEET_H
#define TN_FORMATS_SHEET_H

#include "formats/csv.h"

typedef struct {
    const char **cells;
    uint32_t count;   /* up to the last that is not empty */
    uint32_t written; /* with the empty ones after it */
    uint32_t line;
} tn_sheet_row;

/* Start with an open `csv`. */
typedef struct {
    tn_csv csv;
    tn_sheet_row header;
    TN_VECTOR(tn_sheet_row) rows;
    tn_arena arena;
} tn_sheet;

/* Takes the row last read as the header, and reads the rest, but for rows of dashes. */
tn_status tn_sheet_read(tn_sheet *sheet);

/* "" past the end of the row. */
static inline const char *tn_sheet_cell(const tn_sheet_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

/* Makes a row the one that `csv` has last read. */
void tn_sheet_select(tn_sheet *sheet, size_t row);

void tn_sheet_close(tn_sheet *sheet);

#endif
