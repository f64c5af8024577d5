#include "options/values.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "base/spelling.h"

static bool read_whole(const char *text, uint64_t *count)
{
    if (!text[strspn(text, "0123456789")]) {
        errno = 0;
        *count = strtoull(text, NULL, 10);
        return errno == 0;
    }
    double number;
    if (!tn_parse_number(text, &number) || number < 0 || number > 0x1p53 || number != floor(number))
        return false;
    *count = (uint64_t)number;
    return true;
}

tn_status tn_read_count(const char *text, uint64_t least, uint64_t most, uint64_t *count,
                        tn_error *err)
{
    uint64_t value;
    if (!read_whole(text, &value) || value < least || value > most)
        return tn_fail(err, TN_EINPUT, "expected a whole number from %" PRIu64 " to %" PRIu64,
                       least, most);
    *count = value;
    return TN_OK;
}

tn_status tn_read_fraction(const char *text, double *fraction, tn_error *err)
{
    double value = 0;
    const char *end = tn_scan_number(tn_skip_space(text), &value);
    if (end && *tn_skip_space(end) == '%') {
        value /= 100;
        end = tn_skip_space(end) + 1;
    }
    if (!end || *tn_skip_space(end) || value <= 0 || value >= 1)
        return tn_fail(err, TN_EINPUT,
                       "expected a fraction between 0 and 1, or a percentage with its %% sign");
    *fraction = value;
    return TN_OK;
}

tn_status tn_read_time(const char *text, double *time, tn_error *err)
{
    double value;
    if (!tn_parse_number(text, &value) || value < 0)
        return tn_fail(err, TN_EINPUT, "expected a number that is not negative");
    *time = value;
    return TN_OK;
}

static size_t count_items(const char *text)
{
    size_t count = 1;
    for (; *text; text++)
        count += *text == ',';
    return count;
}

tn_status tn_read_numbers(const char *text, tn_arena *arena, tn_number_list *numbers, tn_error *err)
{
    size_t count = count_items(text);
    double *values = TN_ARRAY(arena, double, count);
    if (!values)
        return tn_no_memory(err);
    for (size_t i = 0; i < count; i++) {
        text = tn_scan_number(tn_skip_space(text), &values[i]);
        if (!text || values[i] < 0 || *tn_skip_space(text) != (i + 1 < count ? ',' : '\0'))
            return tn_fail(err, TN_EINPUT,
                           "item %zu: expected numbers that are not negative, between commas",
                           i + 1);
        text = tn_skip_space(text) + 1;
    }
    *numbers = (tn_number_list){values, count};
    return TN_OK;
}

tn_status tn_read_duration(const char *text, tn_time_scale *scale, double *time, tn_error *err)
{
    tn_time_scale any = {.working = {.days_per_week = 7, .days_per_month = 30}};
    scale = scale ? scale : &any;
    tn_typed_time typed;
    if (!tn_parse_time(text, TN_NO_UNIT, &typed) || typed.amount[TN_NO_UNIT] < 0)
        return tn_fail(err, TN_EINPUT,
                       "expected a number that is not negative, or a time such as 1h30m");
    scale->met |= typed.units;
    double value;
    TN_TRY(tn_time_in_unit(&typed, scale->unit ? scale->unit : TN_SECONDS, scale->working, &value,
                           err));
    *time = value;
    return TN_OK;
}

tn_status tn_read_durations(const char *text, tn_time_scale *scale, tn_arena *arena,
                            tn_number_list *times, tn_error *err)
{
    char *rest = tn_arena_copy(arena, text);
    double *values = TN_ARRAY(arena, double, count_items(text));
    if (!rest || !values)
        return tn_no_memory(err);
    size_t count = 0;
    for (const char *item; (item = strsep(&rest, ",")); count++) {
        tn_status status = tn_read_duration(item, scale, &values[count], err);
        if (status != TN_OK) {
            tn_error_explain(err, TN_NOWHERE, "item %zu", count + 1);
            return status;
        }
    }
    *times = (tn_number_list){values, count};
    return TN_OK;
}

/* Skips the first of the words that the text starts with. */
static bool skip_one_of(const char **text, const char *first, const char *second)
{
    const char *word = strncmp(*text, first, strlen(first)) == 0 ? first : second;
    bool found = strncmp(*text, word, strlen(word)) == 0;
    *text += found ? strlen(word) : 0;
    return found;
}

/* Reads a number with a prefix such as M or Gi, and returns the unit that follows. */
static const char *read_scaled(const char *text, double *value)
{
    static const char prefixes[] = "kKMGTP";
    *value = 0;
    const char *unit = tn_scan_number(tn_skip_space(text), value);
    unit = unit ? tn_skip_space(unit) : "?";
    const char *prefix = *unit ? strchr(prefixes, *unit) : NULL;
    if (prefix) {
        bool binary = *++unit == 'i';
        unit += binary;
        *value *= pow(binary ? 1024 : 1000, fmax(1, (double)(prefix - prefixes)));
    }
    return unit;
}

tn_status tn_read_flops(const char *text, double *flops, tn_error *err)
{
    static const char *const units[] = {"", "f", "f/s", "flop", "flops", "flop/s"};
    double value;
    const char *unit = read_scaled(text, &value);
    if (tn_keyword_index(unit, units, TN_LENGTH(units)) == TN_NONE || !(value > 0) || isinf(value))
        return tn_fail(err, TN_EINPUT, "expected a positive speed such as 1Gf or 500Mflop/s");
    *flops = value;
    return TN_OK;
}

tn_status tn_read_bytes(const char *text, bool per_second, double *bytes, tn_error *err)
{
    double value;
    const char *unit = read_scaled(text, &value);
    if (skip_one_of(&unit, "bit", "b"))
        value /= 8;
    else
        unit += *unit == 'B';
    if (per_second)
        skip_one_of(&unit, "/s", "ps");
    if (*tn_skip_space(unit) || !(value > 0) || isinf(value))
        return tn_fail(err, TN_EINPUT, "expected a positive amount such as %s",
                       per_second ? "125MB/s, 1GiB/s or 10Gbps (B is a byte, b a bit)"
                                  : "500MB or 4GiB");
    *bytes = value;
    return TN_OK;
}

tn_status tn_read_keyword(const char *text, const char *const *keywords, size_t count,
                          uint32_t *index, tn_error *err)
{
    uint32_t found = tn_keyword_index(text, keywords, count);
    if (found == TN_NONE)
        return tn_fail(err, TN_EINPUT, "%s", tn_keyword_advice(text, keywords, count).text);
    *index = found;
    return TN_OK;
}

tn_status tn_append_text(tn_texts *list, const char *text, tn_arena *arena, tn_error *err)
{
    const char **longer = TN_ARRAY(arena, const char *, list->count + 1);
    if (!longer || !(longer[list->count] = tn_arena_copy(arena, text)))
        return tn_no_memory(err);
    for (size_t i = 0; i < list->count; i++)
        longer[i] = list->at[i];
    *list = (tn_texts){longer, list->count + 1};
    return TN_OK;
}
