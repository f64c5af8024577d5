#include "report/text/table.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { EXACT_DIGITS = 10 };

void tn_cell(tn_table *table, const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    bool made = TN_RESERVE(table->cells, 1) && vasprintf(&text, format, arguments) >= 0;
    va_end(arguments);
    if (made)
        table->cells.at[table->cells.count++] = text;
    table->page->failed |= !made;
}

void tn_cells(tn_table *table, const char *texts)
{
    for (const char *end = texts; *end; texts = end + 1) {
        end = strchrnul(texts, '|');
        tn_cell(table, "%.*s", (int)(end - texts), texts);
    }
}

double tn_interval_half_width(const tn_result *interval)
{
    return (tn_number_at(interval, 1) - tn_number_at(interval, 0)) / 2;
}

tn_digits tn_rounded(double value, double half_width)
{
    tn_digits digits;
    double size = fmax(fabs(value), half_width);
    if (!isfinite(value)) {
        snprintf(digits.text, sizeof digits.text, "%s",
                 isnan(value) ? "-"
                 : value > 0  ? "inf"
                              : "-inf");
    } else if (isinf(half_width) || (value == 0 && size < 1e-4)) {
        snprintf(digits.text, sizeof digits.text, "%.4g", value);
    } else if (!(half_width > 1e-9 * size)) {
        snprintf(digits.text, sizeof digits.text, "%.*g", EXACT_DIGITS, value);
    } else {
        int decimals = 1 - (int)floor(log10(half_width));
        if (size >= 1e-4 && size < 1e12)
            snprintf(digits.text, sizeof digits.text, "%.*f", decimals > 0 ? decimals : 0, value);
        else
            snprintf(digits.text, sizeof digits.text, "%.*e", decimals + (int)floor(log10(size)),
                     value);
    }
    return digits;
}

void tn_interval_cells(tn_table *table, tn_estimate estimate)
{
    double half_width = tn_half_width(estimate);
    if (isinf(half_width)) /* a far quantile of a small sample has one end only */
        half_width = fmin(estimate.value - estimate.low, estimate.high - estimate.value);
    tn_cell(table, "%s", tn_rounded(estimate.value, half_width).text);
    if (isfinite(estimate.value))
        tn_cell(table, "[%s, %s]", tn_rounded(estimate.low, half_width).text,
                tn_rounded(estimate.high, half_width).text);
    else
        tn_cell(table, "%s", "");
}

void tn_estimate_cells(tn_table *table, double value, const tn_result *interval)
{
    if (interval) {
        tn_interval_cells(
            table, (tn_estimate){value, tn_number_at(interval, 0), tn_number_at(interval, 1)});
    } else {
        tn_cell(table, "%s", tn_rounded(value, 0).text);
        tn_cell(table, "%s", "");
    }
}

tn_digits tn_grouped(double count)
{
    char plain[24];
    int length = snprintf(plain, sizeof plain, "%.0f", count);
    tn_digits digits = {""};
    for (int i = 0, used = 0; plain[i]; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            digits.text[used++] = ',';
        digits.text[used++] = plain[i];
    }
    return digits;
}

void tn_print_plain(FILE *stream, const char *text)
{
    for (; *text; text++)
        fputc((unsigned char)*text < ' ' ? ' ' : *text, stream);
}

/* In characters, not bytes. */
static size_t width_of(const char *text)
{
    size_t width = 0;
    for (; *text; text++)
        width += !tn_is_inside_character(*text);
    return width;
}

static void print_row(const tn_table *table, char *const *cells, const size_t *widths)
{
    size_t owed = 0; /* spaces are written only when something follows them */
    for (size_t column = 0; table->columns[column]; column++) {
        size_t padding = widths[column] - width_of(cells[column]);
        bool right = table->columns[column] == 'r';
        owed += right ? padding : 0;
        if (*cells[column]) {
            fprintf(table->page->stream, "%*s", (int)owed, "");
            tn_print_plain(table->page->stream, cells[column]);
            owed = 0;
        }
        owed += (right ? 0 : padding) + (widths[column] ? 2 : 0);
    }
    fputc('\n', table->page->stream);
}

static void print_aligned(const tn_table *table)
{
    size_t columns = strlen(table->columns);
    size_t widths[TN_MOST_COLUMNS] = {0};
    for (size_t i = 0; i < table->cells.count; i++)
        if (width_of(table->cells.at[i]) > widths[i % columns])
            widths[i % columns] = width_of(table->cells.at[i]);
    fputc('\n', table->page->stream);
    for (size_t i = 0; i + columns <= table->cells.count; i += columns)
        print_row(table, table->cells.at + i, widths);
}

void tn_table_print(tn_table *table)
{
    bool is_whole = table->cells.count > 0 && !table->page->failed;
    if (is_whole && table->page->take_table)
        table->page->take_table(table->page, table);
    else if (is_whole)
        print_aligned(table);
    for (size_t i = 0; i < table->cells.count; i++)
        free(table->cells.at[i]);
    free(table->cells.at);
    *table = (tn_table){.page = table->page, .columns = table->columns};
}
