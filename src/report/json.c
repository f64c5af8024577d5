/* Written here, not through Jansson, for the shortest exact digits, 64-bit seeds and short rows. */
#include "report/json.h"

#include <inttypes.h>
#include <math.h>

#include "base/escape.h"
#include "base/number.h"

static bool is_container(const tn_result *value)
{
    return value->kind == TN_RECORD || value->kind == TN_LIST;
}

/* A pair of numbers, or a small record of values and such pairs. */
static bool fits_a_line(const tn_result *container)
{
    TN_EACH_MEMBER (member, container)
        if (is_container(member) && (container->kind == TN_LIST || member->kind == TN_RECORD ||
                                     member->member_count > 2 || !fits_a_line(member)))
            return false;
    return container->member_count <= 5;
}

static void write_value(FILE *stream, const tn_result *value, int depth);

static void write_container(FILE *stream, const tn_result *container, int depth)
{
    bool one_line = depth > 0 && fits_a_line(container);
    fputc(container->kind == TN_RECORD ? '{' : '[', stream);
    for (uint32_t i = 0; i < container->member_count; i++) {
        if (one_line)
            fputs(i ? ", " : "", stream);
        else
            fprintf(stream, "%s\n%*s", i ? "," : "", 2 * depth + 2, "");
        if (container->kind == TN_RECORD) {
            tn_print_json_text(stream, container->members[i]->key);
            fputs(": ", stream);
        }
        write_value(stream, container->members[i], depth + 1);
    }
    if (!one_line)
        fprintf(stream, "\n%*s", 2 * depth, "");
    fputc(container->kind == TN_RECORD ? '}' : ']', stream);
}

static void write_value(FILE *stream, const tn_result *value, int depth)
{
    if (is_container(value))
        write_container(stream, value, depth);
    else if (value->kind == TN_TEXT)
        tn_print_json_text(stream, value->text);
    else if (value->kind == TN_COUNT)
        fprintf(stream, "%" PRIu64, value->count);
    else if (value->kind == TN_FLAG)
        fputs(value->count ? "true" : "false", stream);
    else
        fputs(isfinite(value->number) ? tn_exact_digits(value->number).text : "null", stream);
}

void tn_write_json(tn_page *page, const tn_result *result)
{
    write_value(page->stream, result, 0);
    fputc('\n', page->stream);
}
