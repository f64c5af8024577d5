#include "formats/csv.h"

#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "base/number.h"

enum { SAMPLED_ROWS = 100 };

static size_t count_full_rows(const char *text, char separator, size_t columns)
{
    size_t full = 0;
    size_t cells = 1;
    bool quoted = false;
    for (size_t rows = 0; *text && rows < SAMPLED_ROWS; text++) {
        quoted ^= *text == '"';
        if (!quoted && *text == separator)
            full += ++cells == columns;
        if (!quoted && *text == '\n') {
            rows += cells > 1;
            cells = 1;
        }
    }
    return full;
}

tn_csv tn_csv_open_with(const tn_source *source, char separator, tn_error *err)
{
    return (tn_csv){.where.file = source->file,
                    .err = err,
                    .separator = separator,
                    .unread = source->text,
                    .unread_line = 1};
}

tn_csv tn_csv_open(const tn_source *source, size_t columns, tn_error *err)
{
    tn_csv csv = tn_csv_open_with(source, ',', err);
    /* A comma loses a tie, because it may be a decimal mark. */
    size_t most = 0;
    for (const char *separator = "\t;,"; *separator; separator++) {
        size_t rows = count_full_rows(source->text, *separator, columns);
        if (rows > most) {
            most = rows;
            csv.separator = *separator;
        }
    }
    return csv;
}

void tn_csv_close(tn_csv *csv)
{
    free(csv->cells.at);
    tn_arena_free(&csv->strings);
}

static bool ends_cell(const tn_csv *csv, char c)
{
    return c == csv->separator || c == '\n' || c == '\0';
}

static const char *skip_padding(const tn_csv *csv, const char *at)
{
    while (!ends_cell(csv, *at) && tn_is_space(*at))
        at++;
    return at;
}

/* Sets *end to the end of the text that follows an opening quote, and moves past the cell. */
static tn_status pass_quoted(tn_csv *csv, const char *start, const char **end)
{
    *end = strchr(start, '"');
    while (*end && (*end)[1] == '"')
        *end = strchr(*end + 2, '"');
    if (!*end)
        return tn_fail_at(csv->err, csv->where, "a quote is never closed");
    csv->unread_line += tn_count_lines(start, *end);
    csv->unread = skip_padding(csv, *end + 1);
    if (!ends_cell(csv, *csv->unread))
        return tn_fail_at(csv->err, csv->where, "a cell goes on after its closing quote");
    return TN_OK;
}

static const char *pass_plain(tn_csv *csv, const char *start)
{
    const char *end = start;
    while (!ends_cell(csv, *end))
        end++;
    csv->unread = end;
    while (end > start && tn_is_space(end[-1]))
        end--;
    return end;
}

static tn_status read_cell(tn_csv *csv)
{
    const char *start = skip_padding(csv, csv->unread);
    const char *end;
    bool quoted = *start == '"';
    if (quoted)
        TN_TRY(pass_quoted(csv, ++start, &end));
    else
        end = pass_plain(csv, start);
    if (end - start > 1 && *start == '\'' && strchr("=+-@\t\r'", start[1]))
        start++;

    char *cell = TN_ARRAY(&csv->strings, char, (size_t)(end - start) + 1);
    if (!cell || !TN_PUSH(csv->cells, cell))
        return tn_no_memory(csv->err);
    for (; start < end; start += quoted && *start == '"' ? 2 : 1)
        *cell++ = *start;
    return TN_OK;
}

static tn_status read_row(tn_csv *csv)
{
    tn_arena_free(&csv->strings);
    csv->where.line = csv->unread_line;
    for (bool more = true; more; csv->unread += *csv->unread != '\0') {
        csv->unread += csv->separator == ' ' ? strspn(csv->unread, " ") : 0;
        TN_TRY(read_cell(csv));
        more = *csv->unread == csv->separator;
    }
    csv->unread_line++;
    csv->written = csv->cells.count;
    while (csv->cells.count > 0 && !*csv->cells.at[csv->cells.count - 1])
        csv->cells.count--;
    return TN_OK;
}

bool tn_csv_next_row(tn_csv *csv)
{
    csv->cells.count = 0;
    while (csv->status == TN_OK && csv->cells.count == 0 && *csv->unread)
        csv->status = read_row(csv);
    return csv->status == TN_OK && csv->cells.count > 0;
}

bool tn_csv_is_blank(const char *cell)
{
    static const char *const blanks[] = {"", "-", "--", "–", "—", "none", "n/a"};
    return tn_keyword_index(cell, blanks, TN_LENGTH(blanks)) != TN_NONE;
}

bool tn_csv_is_missing(const char *cell)
{
    static const char *const blanks[] = {"na", "nan", "nat", "null", "#n/a", "<na>", "\\n", "---"};
    return !tn_is_digit(*cell) &&
           (tn_csv_is_blank(cell) || tn_keyword_index(cell, blanks, TN_LENGTH(blanks)) != TN_NONE);
}

/* As in 1,250, or 1.250 between semicolons: they separate cells where the comma marks decimals. */
static bool may_group_thousands(const tn_csv *csv, const char *text, const char *mark)
{
    return *mark == (csv->separator == ';' ? '.' : ',') && csv->decimal_mark != *mark &&
           *text != '0' && mark > text && mark - text <= 3 && strspn(mark + 1, "0123456789") == 3 &&
           mark[4] != 'e' && mark[4] != 'E';
}

static bool is_grouped(const char *text)
{
    return tn_is_digit(*text) && !text[strspn(text, "0123456789.,' \u00A0\u202F")];
}

static tn_status refuse_number(const tn_csv *csv, const char *text, const char *what,
                               const char *advice)
{
    return tn_fail_at(csv->err, csv->where, "%s '%s' is not a number%s", what, text,
                      is_grouped(text) ? ": write it with no mark between thousands" : advice);
}

static tn_status check_mark(tn_csv *csv, const char *text, const char *mark, const char *what)
{
    if (!mark)
        return TN_OK;
    if (may_group_thousands(csv, text, mark) || (csv->decimal_mark && csv->decimal_mark != *mark))
        return tn_fail_at(csv->err, csv->where,
                          "%s '%s' is ambiguous: its '%c' may mark decimals or thousands", what,
                          text, *mark);
    csv->decimal_mark = *mark;
    return TN_OK;
}

/* NULL when memory runs out. */
static const char *with_point(tn_csv *csv, const char *text, const char *mark)
{
    if (!mark || *mark == '.')
        return text;
    char *copy = tn_arena_copy(&csv->strings, text);
    if (copy)
        copy[mark - text] = '.';
    return copy;
}

static tn_status parse_number(tn_csv *csv, const char *text, const char *what, double *value)
{
    const char *mark = strpbrk(text, ".,");
    const char *plain = with_point(csv, text, mark);
    if (!plain)
        return tn_no_memory(csv->err);
    return tn_parse_number(plain, value) ? check_mark(csv, text, mark, what)
                                         : refuse_number(csv, text, what, "");
}

tn_status tn_csv_number(tn_csv *csv, size_t column, const char *what, double *value)
{
    return parse_number(csv, tn_csv_cell(csv, column), what, value);
}

tn_status tn_csv_quantity(tn_csv *csv, const char *text, const char *what, double *value,
                          const char **unit)
{
    size_t length = strlen(text);
    while (length > 0 && !tn_is_digit(text[length - 1]))
        length--;
    char *number = tn_arena_copy(&csv->strings, text);
    if (!number)
        return tn_no_memory(csv->err);
    if (length > 0)
        number[length] = '\0';
    *unit = tn_skip_space(text + length);
    return parse_number(csv, number, what, value);
}

tn_status tn_csv_typed_time(tn_csv *csv, const char *text, const char *what, tn_unit plain,
                            tn_typed_time *time)
{
    const char *mark = strpbrk(text, ".,");
    while (mark && mark > text && !tn_is_digit(mark[-1]) && !tn_is_digit(mark[1]))
        mark = strpbrk(mark + 1, ".,"); /* as in "1 day, 2 hrs." */
    const char *pointed = with_point(csv, text, mark);
    if (!pointed)
        return tn_no_memory(csv->err);
    if (tn_parse_time(pointed, plain, time))
        return check_mark(csv, text, mark, what);
    if (tn_parse_time(pointed, TN_HOURS, time))
        return tn_fail_at(csv->err, csv->where,
                          "%s '%s' is ambiguous: end its heading in (h:mm) or (m:ss)", what, text);
    return refuse_number(csv, text, what, ", nor a time such as 5 days, 1h30m or 00:05:30");
}

tn_status tn_csv_convert_time(tn_csv *csv, const char *text, const char *what,
                              const tn_typed_time *time, tn_unit unit, tn_working_time working,
                              double *value)
{
    unsigned units = 0;
    for (tn_unit own = TN_NO_UNIT + 1; own < TN_UNITS; own++)
        units |= (time->amount[own] != 0 ? 1U : 0) << own;
    csv->units |= units | 1U << unit;
    tn_status status =
        units && !unit ? tn_fail(csv->err, TN_EINPUT, "other times have no unit: give --time-unit")
                       : tn_time_in_unit(time, unit, working, value, csv->err);
    if (status != TN_OK)
        tn_error_explain(csv->err, csv->where, "%s '%s'", what, text);
    return status;
}

tn_status tn_csv_time(tn_csv *csv, tn_time_column column, const char *what, tn_unit unit,
                      tn_working_time working, double *value)
{
    const char *text = tn_csv_cell(csv, column.position);
    tn_typed_time time;
    TN_TRY(tn_csv_typed_time(csv, text, what, unit ? column.plain : TN_NO_UNIT, &time));
    return tn_csv_convert_time(csv, text, what, &time, unit, working, value);
}

void tn_csv_warn_of_days(const tn_csv *csv, tn_working_time working, const tn_listener *listener)
{
    if (tn_assumes_whole_days(csv->units, working))
        tn_warn(listener, tn_at(csv->where.file, 0), TN_WHOLE_DAYS_WARNING);
}
