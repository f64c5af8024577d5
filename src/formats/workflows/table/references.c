/* Of the columns that may hold ids, the right one is that which the lists name. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formats/workflows/table/ids.h"

enum { MOST_CANDIDATES = 6 };

typedef struct {
    size_t at[MOST_CANDIDATES];
    size_t count;
} positions;

/* The likeliest first. A first column under any heading is the last resort. */
static positions find_candidates(const tn_task_table *t)
{
    positions found = {0};
    for (tn_certainty certainty = 0; certainty <= TN_HEADING_DOUBTFUL; certainty++)
        for (size_t i = 0; i < t->width && found.count < MOST_CANDIDATES - 2; i++)
            if (t->headings[i].column == TN_COLUMN_TASK && t->headings[i].certainty == certainty)
                found.at[found.count++] = i;
    if (found.count > 0 && t->headings[found.at[0]].certainty == TN_HEADING_CHOSEN)
        return (positions){{found.at[0]}, 1};
    if (tn_table_has(t, TN_COLUMN_WBS))
        found.at[found.count++] = t->position[TN_COLUMN_WBS];
    if (t->headings[0].column == TN_COLUMNS && tn_table_has(t, t->links))
        found.at[found.count++] = 0;
    return found;
}

/* Returns how many rows with a time lack an id of their own. Titles yield to such rows. */
static size_t add_ids(const tn_task_table *t, size_t position, tn_row_ids *ids)
{
    size_t faults = 0;
    for (int is_timed = 1; is_timed >= 0; is_timed--) {
        for (uint32_t row = 0; row < t->sheet.rows.count && !ids->arena.failed; row++) {
            if (tn_row_has_time(t, row) != is_timed)
                continue;
            const char *id = tn_sheet_cell(&t->sheet.rows.at[row], position);
            bool is_own = *id && (tn_add_row_id(ids, id, row) || t->reading->wants_times_only);
            faults += is_timed && !is_own;
        }
    }
    return faults;
}

/* The cells by which a row's list overflows its column. Only in the last can that show without
 * counting empty cells too. */
static size_t overflow(const tn_task_table *t, const tn_sheet_row *row)
{
    size_t width = t->sheet.header.written;
    if (t->position[t->links] + 1 == t->width)
        return row->count > t->width ? row->count - t->width : 0;
    return tn_table_has(t, t->links) && row->written > width ? row->written - width : 0;
}

/* Joins the cells if each is an id. */
static bool join_list(tn_task_table *t, tn_sheet_row *row, size_t extra, tn_row_ids *ids)
{
    size_t first = t->position[t->links];
    size_t length = 0;
    ids->unknown = 0;
    for (size_t i = first; i <= first + extra; i++) {
        size_t before = ids->references.count;
        tn_read_id_list(ids, 0, tn_sheet_cell(row, i));
        if (ids->unknown > 0 || (ids->references.count == before && first + 1 < t->width))
            return false;
        length += strlen(tn_sheet_cell(row, i)) + 1;
    }
    char *list = TN_ARRAY(&t->arena, char, length + 1);
    for (size_t i = first, used = 0; list && i <= first + extra; i++)
        used += (size_t)snprintf(list + used, length + 1 - used, "%s;", row->cells[i]);
    row->cells[first] = list ? list : "";
    row->count -= (uint32_t)extra;
    memmove(row->cells + first + 1, row->cells + first + 1 + extra,
            (row->count - first - 1) * sizeof *row->cells);
    return true;
}

static tn_status join_lists(tn_task_table *t, const positions *candidates, tn_row_ids *ids)
{
    bool has_ids = false;
    bool has_warned = false;
    for (size_t i = 0; i < t->sheet.rows.count; i++) {
        tn_sheet_row *row = &t->sheet.rows.at[i];
        size_t extra = overflow(t, row);
        for (size_t j = 0; extra > 0 && !has_ids && j < candidates->count; j++)
            add_ids(t, candidates->at[j], ids);
        has_ids |= extra > 0;
        if (extra > 0 && join_list(t, row, extra, ids) && !has_warned &&
            t->sheet.csv.separator == ',' && tn_is_digit(*tn_table_cell(t, i, t->links))) {
            has_warned = true;
            tn_warn(t->reading->listener, tn_table_where(t, i),
                    "a row's extra cells are taken for more of its '%s', not for a decimal comma",
                    tn_table_heading(t, t->links));
        }
        if (ids->arena.failed || t->arena.failed)
            return tn_no_memory(t->err);
        if (row->count > t->width)
            return tn_fail_at(
                t->err, tn_table_where(t, i),
                "the row has %u cells, but the header has %zu: a cell that holds '%c' "
                "needs quotes",
                row->count, t->width, t->sheet.csv.separator);
    }
    return TN_OK;
}

static void read_lists(const tn_task_table *t, tn_row_ids *ids)
{
    for (uint32_t row = 0; row < t->sheet.rows.count && !ids->arena.failed; row++)
        for (size_t i = 0; i < t->sheet.rows.at[row].count; i++)
            if (t->headings[i].column == t->links)
                tn_read_id_list(ids, row, t->sheet.rows.at[row].cells[i]);
}

/* Keeps the better of two in `best`, and releases the other. */
static void keep(tn_row_ids *best, tn_row_ids *other, bool is_better)
{
    bool failed = best->arena.failed || other->arena.failed;
    tn_row_ids_free(is_better ? best : other);
    *best = is_better ? *other : *best;
    best->arena.failed = failed;
}

/* The fewest unknown references decide, and then the fewest rows without an id of their own. */
static void choose_ids(tn_task_table *t, const positions *candidates, tn_row_ids *best)
{
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < candidates->count && (fewest > 0 || best->unknown > 0); i++) {
        tn_row_ids ids = {0};
        size_t faults = add_ids(t, candidates->at[i], &ids);
        read_lists(t, &ids);
        bool is_named = t->headings[candidates->at[i]].certainty < TN_HEADING_DOUBTFUL &&
                        t->headings[candidates->at[i]].column < TN_COLUMNS;
        bool is_better = i == 0 || ids.unknown < best->unknown ||
                         (ids.unknown == best->unknown && faults < fewest &&
                          (is_named || ids.references.count > 0));
        keep(best, &ids, is_better);
        t->position[TN_COLUMN_TASK] = is_better ? candidates->at[i] : t->position[TN_COLUMN_TASK];
        fewest = is_better ? faults : fewest;
    }
    t->name_position = SIZE_MAX;
    for (size_t i = candidates->count; i-- > 0;)
        if (candidates->at[i] != t->position[TN_COLUMN_TASK] &&
            t->headings[candidates->at[i]].column == TN_COLUMN_TASK)
            t->name_position = candidates->at[i];
}

/* A column such as "next" or "needs" may hold something else than ids. */
static void doubt_links(tn_task_table *t, tn_row_ids *best)
{
    if (best->unknown == 0 || best->unknown < best->references.count ||
        t->headings[t->position[t->links]].certainty < TN_HEADING_LIKELY)
        return;
    t->position[t->links] = t->position[TN_COLUMN_LAG] = t->position[TN_COLUMN_LINK_TYPE] =
        SIZE_MAX;
    best->unknown = best->references.count = 0;
}

/* Planning tools leave the row numbers out of what they export. */
static void try_row_numbers(const tn_task_table *t, tn_row_ids *best)
{
    if (best->unknown == 0 || best->unknown < best->references.count ||
        t->headings[t->position[t->links]].certainty > TN_HEADING_LIKELY)
        return;
    tn_row_ids ids = {.row_count = t->sheet.rows.count};
    read_lists(t, &ids);
    size_t first = t->sheet.rows.at[0].line;
    bool has_gaps = t->sheet.rows.at[ids.row_count - 1].line - first >= ids.row_count;
    bool is_better = ids.unknown == 0 && !has_gaps;
    keep(best, &ids, is_better);
    if (is_better)
        tn_warn(
            t->reading->listener, tn_table_where(t, 0),
            "no column has the ids in '%s', so they are taken as row numbers, and this row as 1",
            tn_table_heading(t, t->links));
}

/* Where ids repeat, a reference to one may mean either row. */
static tn_status check_references(tn_task_table *t, const tn_row_ids *ids)
{
    for (size_t i = 0; i < ids->references.count; i++) {
        tn_reference own = ids->references.at[i];
        if (own.other == TN_NONE)
            return tn_fail_at(
                t->err, tn_table_where(t, own.row), "task '%s' has the unknown %s '%s'%s",
                tn_table_cell(t, own.row, TN_COLUMN_TASK),
                t->links == TN_COLUMN_SUCCESSORS ? "successor" : "predecessor", own.text,
                ids->unknown == ids->references.count
                    ? ": if another column has the ids, give --columns task=HEADING"
                    : "");
        t->roles[own.row].is_linked = t->roles[own.other].is_linked = true;
        own.text = *own.text ? tn_arena_copy(&t->arena, own.text) : "";
        if (!own.text || !TN_PUSH(t->references, own))
            return tn_no_memory(t->err);
    }
    for (size_t row = 0; row < t->sheet.rows.count; row++) {
        const char *id = tn_table_cell(t, row, TN_COLUMN_TASK);
        uint32_t number = tn_names_find(&ids->names, id);
        size_t first = number == TN_NONE ? row : ids->rows.at[number];
        if (first != row && t->roles[first].is_linked && t->sheet.rows.at[row].count > 1 &&
            (tn_row_has_time(t, row) || t->roles[row].is_linked))
            return tn_fail_at(t->err, tn_table_where(t, row),
                              "task '%s' was already given on line %u", id,
                              t->sheet.rows.at[first].line);
    }
    return TN_OK;
}

/* A parent that is no row, such as the project itself, is none. */
static void find_parents(tn_task_table *t, const tn_row_ids *ids)
{
    for (size_t row = 0; row < t->sheet.rows.count; row++) {
        uint32_t number = tn_names_find(&ids->names, tn_table_cell(t, row, TN_COLUMN_PARENT));
        t->roles[row].parent = number == TN_NONE ? TN_NONE : ids->rows.at[number];
    }
}

static tn_status read_references(tn_task_table *t, tn_row_ids *ids)
{
    positions candidates = find_candidates(t);
    TN_TRY(join_lists(t, &candidates, ids));
    tn_row_ids_free(ids);
    choose_ids(t, &candidates, ids);
    try_row_numbers(t, ids);
    doubt_links(t, ids);
    t->roles = TN_ARRAY(&t->arena, tn_row_role, t->sheet.rows.count);
    if (!t->roles || ids->arena.failed)
        return tn_no_memory(t->err);
    find_parents(t, ids);
    return check_references(t, ids);
}

tn_status tn_read_references(tn_task_table *t)
{
    tn_row_ids ids = {0};
    tn_status status = read_references(t, &ids);
    tn_row_ids_free(&ids);
    return status;
}
