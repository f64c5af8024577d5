/* Finds the separator and the header of a table, and applies --columns. */
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/spelling.h"
#include "formats/readers.h"
#include "formats/workflows/table/table.h"

enum { MOST_CHOICES = 64, WIDEST_HEADER = 1000, BEST_SCORE = 9 };

/* An item of --columns. */
typedef struct {
    tn_column column;
    const char *heading; /* or its number; "" for none */
} choice;

typedef struct {
    choice at[MOST_CHOICES];
    size_t count;
} choices;

static tn_status add_choice(choices *list, char *item, tn_error *err)
{
    const char *name = tn_trim(strsep(&item, "="));
    if (!item)
        return tn_fail(err, TN_EINPUT, "--columns %s: expected NAME=HEADING, as in time=Days",
                       name);
    const char *names[TN_COLUMNS];
    for (tn_column column = 0; column < TN_COLUMNS; column++)
        names[column] = tn_column_name(column);
    tn_column column = tn_read_heading(name).column;
    if (column == TN_COLUMNS)
        return tn_fail(err, TN_EINPUT, "--columns %s: %s", name,
                       tn_keyword_advice(name, names, TN_COLUMNS).text);
    if (list->count == MOST_CHOICES)
        return tn_fail(err, TN_ELIMIT, "--columns names more than %d", MOST_CHOICES);
    list->at[list->count++] = (choice){column, tn_trim(item)};
    return TN_OK;
}

/* A comma belongs to a heading unless a NAME= follows it. */
static char *end_of_choice(char *text)
{
    while ((text = strchr(text, ',')) && text[1 + strcspn(text + 1, ",=")] != '=')
        text++;
    return text;
}

static tn_status read_choices(const tn_reading *reading, choices *list, tn_arena *arena,
                              tn_error *err)
{
    for (size_t i = 0; i < reading->column_lists; i++) {
        char *item = tn_arena_copy(arena, reading->columns[i]);
        if (!item)
            return tn_no_memory(err);
        for (char *end; item; item = end) {
            if ((end = end_of_choice(item)))
                *end++ = '\0';
            TN_TRY(add_choice(list, item, err));
        }
    }
    return TN_OK;
}

/* From 1; or 0 if the choice is no number. */
static size_t number_in(choice chosen)
{
    size_t digits = strspn(chosen.heading, "0123456789");
    return chosen.heading[digits] || digits > 3 ? 0 : strtoul(chosen.heading, NULL, 10);
}

/* SIZE_MAX if the row lacks it. */
static size_t position_of(choice chosen, const char *const *cells, size_t count)
{
    for (size_t i = 0; *chosen.heading && i < count; i++)
        if (strcmp(cells[i], chosen.heading) == 0)
            return i;
    uint32_t found = *chosen.heading ? tn_keyword_index(chosen.heading, cells, count) : TN_NONE;
    return found != TN_NONE ? found : number_in(chosen) - 1;
}

/* Of the task, the time and the links, a header has two. Each scores more for a surer name. */
static int score_headings(const tn_csv *csv)
{
    int scores[TN_COLUMNS + 1] = {0};
    for (size_t i = 0; i < csv->cells.count; i++) {
        tn_heading heading = tn_read_heading(csv->cells.at[i]);
        if (heading.column == TN_COLUMNS && csv->separator == ' ')
            return 0;
        int score = heading.certainty <= TN_HEADING_LIKELY ? 3 : 2;
        scores[heading.column] = score > scores[heading.column] ? score : scores[heading.column];
    }
    int task = scores[TN_COLUMN_TASK] ? scores[TN_COLUMN_TASK] : 2 * !!scores[TN_COLUMN_KIND];
    int links = scores[TN_COLUMN_PREDECESSORS];
    links = links ? links : 2 * (scores[TN_COLUMN_SUCCESSORS] || scores[TN_COLUMN_PARENT]);
    bool has_points =
        scores[TN_COLUMN_MODE] == 3 || (scores[TN_COLUMN_MIN] && scores[TN_COLUMN_MAX]);
    bool has_interval = task && scores[TN_COLUMN_START] && scores[TN_COLUMN_FINISH];
    int time = has_points || has_interval ? 3 : scores[TN_COLUMN_TIME];
    int score = task + time + links;
    /* Other formats have such marks between such words. */
    bool is_unusual = csv->separator == ' ' || (csv->separator == '|' && *csv->cells.at[0]);
    return score < (is_unusual ? 7 : 4) ? 0 : score;
}

/* A row with a time in a column that was chosen by its number is a task, not a header. */
static bool is_task(const char *const *cells, size_t count, const choices *list)
{
    for (size_t i = 0; i < list->count; i++) {
        size_t position = number_in(list->at[i]) - 1;
        tn_typed_time time;
        if (tn_holds_times(list->at[i].column) && position < count &&
            tn_parse_time(cells[position], TN_NO_UNIT, &time))
            return true;
    }
    return false;
}

/* Where all choices are numbers, the first task or row that is wide enough will do. */
static int score_choices(const tn_csv *csv, const choices *list)
{
    if (csv->cells.count < 2)
        return 0;
    if (is_task(csv->cells.at, csv->cells.count, list))
        return 1;
    for (size_t i = 0; i < list->count; i++)
        if (*list->at[i].heading &&
            position_of(list->at[i], csv->cells.at, csv->cells.count) >= csv->written)
            return 0;
    return 1 + score_headings(csv);
}

typedef struct {
    int score; /* 0 if there is no header; -1 if memory ran out */
    char separator;
    size_t row;
} header_place;

static header_place find_header(const char *text, const choices *list)
{
    header_place best = {0};
    for (const char *separator = "\t;,| "; *separator && best.score < BEST_SCORE; separator++) {
        tn_csv csv = tn_csv_open_with(&(tn_source){.text = (char *)text}, *separator, NULL);
        for (size_t row = 0; row <= TN_MOST_TITLE_ROWS && tn_csv_next_row(&csv); row++) {
            int score = csv.cells.count > WIDEST_HEADER ? 0
                        : list->count > 0               ? score_choices(&csv, list)
                                                        : score_headings(&csv);
            if (score > best.score)
                best = (header_place){score, *separator, row};
        }
        tn_csv_close(&csv);
        if (csv.status == TN_ENOMEM)
            return (header_place){.score = -1};
    }
    return best;
}

bool tn_looks_like_task_table(const char *text)
{
    return find_header(text, &(choices){0}).score != 0; /* the reader will meet a lack of memory */
}

bool tn_has_chosen_columns(const char *text, const tn_reading *reading)
{
    choices list = {0};
    tn_arena arena = {0};
    bool has = read_choices(reading, &list, &arena, NULL) != TN_OK || /* the reader will say so */
               (list.count > 0 && find_header(text, &list).score != 0);
    tn_arena_free(&arena);
    return has;
}

static tn_status refuse_choices(const tn_task_table *t, const tn_source *source,
                                const choices *list)
{
    header_place usual = find_header(source->text, &(choices){0});
    tn_csv csv = usual.score > 0 ? tn_csv_open_with(source, usual.separator, NULL)
                                 : tn_csv_open(source, 2, NULL);
    for (size_t row = 0; tn_csv_next_row(&csv) && (row < usual.row || csv.cells.count < 2);)
        row++;
    size_t i = 0;
    while (i + 1 < list->count &&
           (!*list->at[i].heading ||
            position_of(list->at[i], csv.cells.at, csv.cells.count) < csv.written))
        i++;
    tn_status status =
        tn_fail_at(t->err, csv.where, "--columns names '%s', which is no column: use %s",
                   list->at[i].heading, tn_keyword_choices(csv.cells.at, csv.cells.count).text);
    tn_csv_close(&csv);
    return usual.score < 0 || csv.status == TN_ENOMEM ? tn_no_memory(t->err) : status;
}

static tn_status number_columns(tn_sheet *sheet, const choices *list, tn_error *err)
{
    if (!TN_PUSH(sheet->rows, sheet->header))
        return tn_no_memory(err);
    memmove(sheet->rows.at + 1, sheet->rows.at, (sheet->rows.count - 1) * sizeof *sheet->rows.at);
    sheet->rows.at[0] = sheet->header;
    tn_sheet_row *header = &sheet->header;
    for (size_t i = 0; i < list->count; i++)
        if (number_in(list->at[i]) > header->written)
            header->written = (uint32_t)number_in(list->at[i]);
    header->cells = TN_ARRAY(&sheet->arena, const char *, header->written);
    for (header->count = 0; header->cells && header->count < header->written; header->count++)
        header->cells[header->count] = tn_arena_format(&sheet->arena, "%u", header->count + 1);
    return sheet->arena.failed ? tn_no_memory(err) : TN_OK;
}

static tn_status read_headings(tn_task_table *t, const choices *list)
{
    const tn_sheet_row *header = &t->sheet.header;
    t->width = header->count;
    t->headings = TN_ARRAY(&t->arena, tn_heading, header->written);
    if (!t->headings)
        return tn_no_memory(t->err);
    for (size_t i = 0; i < header->written; i++) {
        t->headings[i] = tn_read_heading(tn_sheet_cell(header, i));
        for (size_t j = 0; j < list->count; j++)
            if (list->at[j].column == t->headings[i].column)
                t->headings[i].column = TN_COLUMNS;
    }
    for (size_t j = 0; j < list->count; j++) {
        size_t i = position_of(list->at[j], header->cells, header->count);
        if (!*list->at[j].heading)
            continue;
        if (i >= header->written)
            return tn_fail(t->err, TN_EINPUT, "--columns names '%s', which is no column",
                           list->at[j].heading);
        if (t->headings[i].column < TN_COLUMNS && t->headings[i].certainty == TN_HEADING_CHOSEN)
            return tn_fail(t->err, TN_EINPUT, "--columns names '%s' twice", list->at[j].heading);
        t->headings[i].column = list->at[j].column;
        t->headings[i].certainty = TN_HEADING_CHOSEN;
        t->width = i < t->width ? t->width : i + 1;
    }
    return TN_OK;
}

tn_status tn_read_task_sheet(tn_task_table *t, const tn_source *source)
{
    choices list = {0};
    TN_TRY(read_choices(t->reading, &list, &t->arena, t->err));
    header_place place = find_header(source->text, &list);
    if (place.score == 0 && list.count > 0 && !t->reading->has_other_tables)
        return refuse_choices(t, source, &list);
    if (place.score == 0) {
        list.count = 0;
        place = find_header(source->text, &list);
    }
    if (place.score <= 0) /* a header was found once already, so only memory can be wanting */
        return tn_no_memory(t->err);
    t->sheet.csv = tn_csv_open_with(source, place.separator, t->err);
    for (size_t row = 0; row <= place.row; row++)
        tn_csv_next_row(&t->sheet.csv);
    TN_TRY(tn_sheet_read(&t->sheet));
    if (is_task(t->sheet.header.cells, t->sheet.header.count, &list))
        TN_TRY(number_columns(&t->sheet, &list, t->err));
    return read_headings(t, &list);
}
