#include "formats/sheet.h"

#include <stdlib.h>
#include <string.h>

static tn_sheet_row copy_row(tn_sheet *sheet)
{
    const tn_csv *csv = &sheet->csv;
    const char **cells = TN_ARRAY(&sheet->arena, const char *, csv->cells.count);
    for (size_t i = 0; cells && i < csv->cells.count; i++)
        cells[i] = *csv->cells.at[i] ? tn_arena_copy(&sheet->arena, csv->cells.at[i]) : "";
    return (tn_sheet_row){cells, (uint32_t)csv->cells.count, (uint32_t)csv->written,
                          (uint32_t)csv->where.line};
}

/* The line under a header, as in Markdown. */
static bool is_rule(const tn_csv *csv)
{
    for (size_t i = 0; i < csv->cells.count; i++)
        if (csv->cells.at[i][strspn(csv->cells.at[i], "-=:+")])
            return false;
    return true;
}

tn_status tn_sheet_read(tn_sheet *sheet)
{
    sheet->header = copy_row(sheet);
    while (!sheet->arena.failed && tn_csv_next_row(&sheet->csv))
        if (!is_rule(&sheet->csv) && !TN_PUSH(sheet->rows, copy_row(sheet)))
            return tn_no_memory(sheet->csv.err);
    return sheet->arena.failed ? tn_no_memory(sheet->csv.err) : sheet->csv.status;
}

/* The vector of cells has held each row before, and so has room. */
void tn_sheet_select(tn_sheet *sheet, size_t row)
{
    const tn_sheet_row *own = &sheet->rows.at[row];
    tn_csv *csv = &sheet->csv;
    tn_arena_free(&csv->strings);
    for (csv->cells.count = 0; csv->cells.count < own->count; csv->cells.count++)
        csv->cells.at[csv->cells.count] = own->cells[csv->cells.count];
    csv->where.line = own->line;
}

void tn_sheet_close(tn_sheet *sheet)
{
    tn_csv_close(&sheet->csv);
    free(sheet->rows.at);
    tn_arena_free(&sheet->arena);
}
