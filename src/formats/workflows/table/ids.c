#include "formats/workflows/table/ids.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"

enum { LONGEST_SUFFIX = 32 };

bool tn_add_row_id(tn_row_ids *ids, const char *id, uint32_t row)
{
    uint32_t number = tn_names_add(&ids->names, id);
    if (number < ids->rows.count)
        return false;
    ids->arena.failed |= number == TN_NONE || !TN_PUSH(ids->rows, row);
    return true;
}

void tn_row_ids_free(tn_row_ids *ids)
{
    tn_names_free(&ids->names);
    tn_names_free(&ids->folded);
    free(ids->rows.at);
    free(ids->folded_rows.at);
    free(ids->references.at);
    tn_arena_free(&ids->arena);
    *ids = (tn_row_ids){0};
}

/* Without any of `marks` at its ends. "" if memory runs out. */
static char *copy_trimmed(tn_row_ids *ids, const char *start, size_t length, const char *marks)
{
    while (length > 0 && (tn_is_space(*start) || strchr(marks, *start)))
        start++, length--;
    while (length > 0 && (tn_is_space(start[length - 1]) || strchr(marks, start[length - 1])))
        length--;
    char *copy = TN_ARRAY(&ids->arena, char, length + 1);
    return copy ? memcpy(copy, start, length) : "";
}

static uint32_t find(const tn_row_ids *ids, const char *text)
{
    if (ids->row_count > 0) {
        size_t number = text[strspn(text, "0123456789")] ? 0 : strtoul(text, NULL, 10);
        return number - 1 < ids->row_count ? (uint32_t)number - 1 : TN_NONE;
    }
    uint32_t number = tn_names_find(&ids->names, text);
    return number < ids->rows.count ? ids->rows.at[number] : TN_NONE;
}

/* Lower case; and 2 for the 2.0 that pandas writes in a column with gaps. */
static const char *fold(tn_row_ids *ids, const char *text)
{
    size_t digits = strspn(text, "0123456789");
    bool is_whole = digits > 0 && strcmp(text + digits, ".0") == 0;
    return tn_lower(copy_trimmed(ids, text, is_whole ? digits : strlen(text), ""));
}

static uint32_t find_loosely(tn_row_ids *ids, const char *text)
{
    for (uint32_t i = 0, count = ids->folded_rows.count ? 0 : (uint32_t)ids->rows.count;
         i < count && !ids->arena.failed; i++) {
        uint32_t number = tn_names_add(&ids->folded, fold(ids, tn_name(&ids->names, i)));
        if (number < ids->folded_rows.count)
            ids->folded_rows.at[number] = TN_NONE;
        else
            ids->arena.failed |= number == TN_NONE || !TN_PUSH(ids->folded_rows, ids->rows.at[i]);
    }
    uint32_t number = tn_names_find(&ids->folded, fold(ids, text));
    return number < ids->folded_rows.count ? ids->folded_rows.at[number] : find(ids, text);
}

static void add(tn_row_ids *ids, tn_reference reference)
{
    ids->unknown += reference.other == TN_NONE;
    ids->arena.failed |= !TN_PUSH(ids->references, reference);
}

static bool add_if_found(tn_row_ids *ids, uint32_t row, uint32_t other, const char *suffix)
{
    if (other != TN_NONE)
        add(ids, (tn_reference){row, other, suffix});
    return other != TN_NONE;
}

const char *tn_link_type_at(const char *text)
{
    static const char *const types[] = {"FS", "SS", "FF", "SF"};
    char start[3] = "";
    memcpy(start, text, strnlen(text, 2));
    uint32_t type = tn_keyword_index(start, types, TN_LENGTH(types));
    return type == TN_NONE ? NULL : types[type];
}

/* FS, FS+2 or +2 days. Without a type a lag needs a unit, for 1+2 and 1-3 may be lists. */
static bool is_suffix(const char *text)
{
    const char *lag = tn_skip_space(tn_link_type_at(text) ? text + 2 : text);
    if (lag > text && strncmp(lag, "=P", 2) == 0) /* as GanttProject writes a lag */
        return true;
    if (*lag != '+' && *lag != '-')
        return lag > text && !*lag;
    tn_typed_time time;
    return lag > text ? tn_is_digit(*tn_skip_space(lag + 1))
                      : tn_parse_time(lag + 1, TN_NO_UNIT, &time) && time.units > 1;
}

/* As in 3FS+2 or "Dig (SS)". The longest id wins. */
static bool add_with_suffix(tn_row_ids *ids, uint32_t row, const char *text)
{
    size_t length = strlen(text);
    for (size_t split = length; split-- > 1 && length - split <= LONGEST_SUFFIX;) {
        if (!tn_link_type_at(text + split) && !strchr("+-", text[split]))
            continue;
        const char *suffix = copy_trimmed(ids, text + split, length - split, ")]");
        if (!is_suffix(suffix) || find(ids, suffix) != TN_NONE)
            continue;
        if (add_if_found(ids, row, find(ids, copy_trimmed(ids, text, split, "")), suffix) ||
            add_if_found(ids, row, find_loosely(ids, copy_trimmed(ids, text, split, "([:-")),
                         suffix))
            return true;
    }
    return false;
}

static bool means_nothing(const tn_row_ids *ids, const char *text)
{
    static const char *const words[] = {"start", "end", "finish", "and", "&",
                                        "nil",   "no",  "-1",     "0"};
    size_t count = TN_LENGTH(words) - (ids->row_count > 0); /* rows might count from 0 */
    return tn_csv_is_missing(text) || tn_keyword_index(text, words, count) != TN_NONE;
}

/* As in A/B, A+B or AB; among digits, only / : and & are sure to separate. All must be ids. */
static bool add_run_together(tn_row_ids *ids, uint32_t row, const char *text)
{
    bool has_digit = strpbrk(text, "0123456789");
    const char *marks = has_digit ? "/:&" : "/:&+-";
    bool has_marks = strpbrk(text, marks);
    size_t before = ids->references.count;
    bool is_list = has_marks || !has_digit;
    while (is_list && *text) {
        size_t length = has_marks ? strcspn(text, marks) : 1;
        is_list = add_if_found(ids, row, find(ids, copy_trimmed(ids, text, length, "")), "");
        text += length + (has_marks && text[length]);
    }
    ids->references.count = is_list ? ids->references.count : before;
    return is_list;
}

/* Quotes and brackets are those of a list in Python or JSON. */
static bool add_item(tn_row_ids *ids, uint32_t row, const char *text)
{
    const char *bare = copy_trimmed(ids, text, strlen(text), "[]{}'\"");
    const char *barest = copy_trimmed(ids, text, strlen(text), "[]{}'\"()");
    return add_if_found(ids, row, find(ids, bare), "") ||
           add_if_found(ids, row, find(ids, barest), "") || tn_csv_is_missing(barest) ||
           add_if_found(ids, row, find_loosely(ids, bare), "") || means_nothing(ids, barest) ||
           add_with_suffix(ids, row, bare);
}

/* A text that is no id is split at marks; what is still none at commas, and then at spaces. */
static void split_list(tn_row_ids *ids, uint32_t row, const char *text, size_t splits)
{
    static const char *const separators[] = {";|\n", ",", " \t"};
    if (!*text || add_if_found(ids, row, find(ids, text), "") ||
        (splits > 1 && add_item(ids, row, text)))
        return;
    if (splits == TN_LENGTH(separators)) {
        if (!add_run_together(ids, row, text))
            add(ids, (tn_reference){row, TN_NONE, text});
        return;
    }
    if (!strpbrk(text, separators[splits])) {
        split_list(ids, row, text, splits + 1);
        return;
    }
    while (*text) {
        size_t length = strcspn(text, separators[splits]);
        split_list(ids, row, copy_trimmed(ids, text, length, ""), splits + 1);
        text += length + (text[length] != '\0');
    }
}

void tn_read_id_list(tn_row_ids *ids, uint32_t row, const char *text)
{
    split_list(ids, row, text, 0);
}
