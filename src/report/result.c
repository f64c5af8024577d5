#include "report/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

typedef struct {
    tn_result root;
    tn_arena arena;
} whole_result;

tn_result *tn_result_create(const char *command)
{
    whole_result *whole = calloc(1, sizeof *whole);
    if (!whole)
        return NULL;
    whole->root = (tn_result){.kind = TN_RECORD, .arena = &whole->arena};
    tn_put_text(&whole->root, "command", command);
    return &whole->root;
}

void tn_result_destroy(tn_result *result)
{
    if (result)
        tn_arena_free(result->arena);
    free(result);
}

tn_status tn_result_finish(tn_result *result, tn_result **out, tn_error *err)
{
    *out = result && !result->arena->failed ? result : NULL;
    if (*out)
        return TN_OK;
    tn_result_destroy(result);
    return tn_no_memory(err);
}

/* The room for members is the least power of two, from 2 on, that holds them. */
static bool make_room(tn_result *parent)
{
    uint32_t count = parent->member_count;
    if (count == 1 || (count & (count - 1)) != 0)
        return true;
    tn_result **members = TN_ARRAY(parent->arena, tn_result *, count ? 2 * (size_t)count : 2);
    if (!members)
        return false;
    for (uint32_t i = 0; i < count; i++)
        members[i] = parent->members[i];
    parent->members = members;
    return true;
}

static tn_result *put(tn_result *parent, const char *key, tn_result value)
{
    if (!parent || !make_room(parent))
        return NULL;
    tn_result *member = TN_ARRAY(parent->arena, tn_result, 1);
    value.key = key ? tn_arena_copy(parent->arena, key) : NULL;
    value.arena = parent->arena;
    if (parent->arena->failed)
        return NULL;
    *member = value;
    return parent->members[parent->member_count++] = member;
}

tn_result *tn_put_record(tn_result *parent, const char *key)
{
    return put(parent, key, (tn_result){.kind = TN_RECORD});
}

tn_result *tn_put_list(tn_result *parent, const char *key)
{
    return put(parent, key, (tn_result){.kind = TN_LIST});
}

void tn_put_number(tn_result *parent, const char *key, double number)
{
    put(parent, key, (tn_result){.kind = TN_NUMBER, .number = number == 0 ? 0 : number});
}

void tn_put_count(tn_result *parent, const char *key, uint64_t count)
{
    put(parent, key, (tn_result){.kind = TN_COUNT, .count = count});
}

void tn_put_flag(tn_result *parent, const char *key, bool flag)
{
    put(parent, key, (tn_result){.kind = TN_FLAG, .count = flag});
}

void tn_put_text(tn_result *parent, const char *key, const char *text)
{
    if (parent)
        put(parent, key, (tn_result){.kind = TN_TEXT, .text = tn_arena_copy(parent->arena, text)});
}

void tn_put_pair(tn_result *parent, const char *key, double first, double second)
{
    tn_result *pair = tn_put_list(parent, key);
    tn_put_number(pair, NULL, first);
    tn_put_number(pair, NULL, second);
}

size_t tn_result_count(const tn_result *result)
{
    return result ? result->member_count : 0;
}

const tn_result *tn_result_at(const tn_result *result, size_t index)
{
    return index < tn_result_count(result) ? result->members[index] : NULL;
}

const tn_result *const *tn_members_begin(const tn_result *parent)
{
    return tn_result_count(parent) ? (const tn_result *const *)parent->members : NULL;
}

const tn_result *const *tn_members_end(const tn_result *parent)
{
    return tn_result_count(parent) ? tn_members_begin(parent) + parent->member_count : NULL;
}

const tn_result *tn_result_get(const tn_result *record, const char *key)
{
    TN_EACH_MEMBER (member, record)
        if (key && member->key && strcmp(member->key, key) == 0)
            return member;
    return NULL;
}

const char *tn_result_key(const tn_result *member)
{
    return member ? member->key : NULL;
}

double tn_result_number(const tn_result *value)
{
    if (value && (value->kind == TN_COUNT || value->kind == TN_FLAG))
        return (double)value->count;
    return value && value->kind == TN_NUMBER ? value->number : NAN;
}

const char *tn_result_text(const tn_result *value)
{
    return value && value->kind == TN_TEXT ? value->text : NULL;
}

const char *tn_text_of(const tn_result *record, const char *key)
{
    const char *text = tn_result_text(tn_result_get(record, key));
    return text ? text : "";
}

tn_quantity tn_quantity_of(const tn_result *record)
{
    const char *key = tn_result_get(record, "mean") ? "mean" : "probability";
    return (tn_quantity){tn_number_of(record, key), tn_result_get(record, "ci")};
}

tn_quantity tn_quantile_at(const tn_result *distribution, double level)
{
    tn_digits key = tn_exact_digits(level);
    return (tn_quantity){tn_number_of(tn_result_get(distribution, "quantiles"), key.text),
                         tn_result_get(tn_result_get(distribution, "quantile_ci"), key.text)};
}

tn_quantity tn_chosen_chance(const tn_result *distribution, size_t index)
{
    return (tn_quantity){tn_number_at(tn_result_at(tn_result_get(distribution, "cdf"), index), 1),
                         tn_result_at(tn_result_get(distribution, "cdf_ci"), index)};
}
