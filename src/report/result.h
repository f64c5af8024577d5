/* Building a result. When memory runs out these return NULL, accept that NULL as a parent, and
 * mark the whole result as failed, so a builder checks once, with tn_result_finish. */
#ifndef TN_REPORT_RESULT_H
#define TN_REPORT_RESULT_H

#include "base/error.h"
#include "base/memory.h"
#include "tasknet/result.h"

typedef enum {
    TN_RECORD,
    TN_LIST,
    TN_NUMBER, /* JSON has null for one that is not finite */
    TN_COUNT,
    TN_FLAG,
    TN_TEXT
} tn_result_kind;

struct tn_result {
    tn_result_kind kind;
    uint32_t member_count;
    const char *key;
    tn_arena *arena; /* of the whole result */
    union {
        tn_result **members;
        double number;
        uint64_t count; /* also a flag */
        const char *text;
    };
};

/* A record whose first member, "command", says which report prints it. */
tn_result *tn_result_create(const char *command);

/* Hands over a whole result, or destroys it if the building failed. */
tn_status tn_result_finish(tn_result *result, tn_result **out, tn_error *err);

/* `key` is NULL in a list. Keys and texts are copied. */
tn_result *tn_put_record(tn_result *parent, const char *key);
tn_result *tn_put_list(tn_result *parent, const char *key);
void tn_put_number(tn_result *parent, const char *key, double number);
void tn_put_count(tn_result *parent, const char *key, uint64_t count);
void tn_put_flag(tn_result *parent, const char *key, bool flag);
void tn_put_text(tn_result *parent, const char *key, const char *text);
void tn_put_pair(tn_result *parent, const char *key, double first, double second);

/* Short forms for the reports. */
static inline double tn_number_of(const tn_result *record, const char *key)
{
    return tn_result_number(tn_result_get(record, key));
}

static inline double tn_number_at(const tn_result *list, size_t index)
{
    return tn_result_number(tn_result_at(list, index));
}

static inline bool tn_flag_of(const tn_result *record, const char *key)
{
    return tn_number_of(record, key) == 1;
}

/* A value, which is NaN if it is missing, and its interval, or NULL. */
typedef struct {
    double value;
    const tn_result *interval;
} tn_quantity;

/* Of a record with a "mean" or a "probability". */
tn_quantity tn_quantity_of(const tn_result *record);

/* At one of the times of --at. */
tn_quantity tn_chosen_chance(const tn_result *distribution, size_t index);

tn_quantity tn_quantile_at(const tn_result *distribution, double level);

/* "" where there is none. */
const char *tn_text_of(const tn_result *record, const char *key);

#define TN_EACH_MEMBER(member, parent)                                                  \
    for (const tn_result *const *member##_at = tn_members_begin(parent),                \
                                *const *member##_end = tn_members_end(parent), *member; \
         member##_at != member##_end && (member = *member##_at); member##_at++)

const tn_result *const *tn_members_begin(const tn_result *parent);
const tn_result *const *tn_members_end(const tn_result *parent);

#endif
