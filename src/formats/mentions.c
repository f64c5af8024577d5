#include "formats/mentions.h"

#include <stdlib.h>

tn_status tn_mention(tn_mentions *mentions, const char *name, size_t line, uint32_t *number,
                     tn_error *err)
{
    *number = tn_names_add(&mentions->names, name);
    if (*number < mentions->lines.count)
        return TN_OK;
    if (*number == TN_NONE || !TN_PUSH(mentions->lines, (uint32_t)line))
        return tn_no_memory(err);
    return TN_OK;
}

tn_status tn_mentions_resolve(tn_mentions *mentions, const tn_names *declared, const char *kind,
                              const char *file, tn_error *err)
{
    mentions->meaning = calloc(mentions->lines.count + 1, sizeof *mentions->meaning);
    if (!mentions->meaning)
        return tn_no_memory(err);
    for (uint32_t i = 0; i < mentions->lines.count; i++) {
        const char *name = tn_name(&mentions->names, i);
        mentions->meaning[i] = tn_names_find(declared, name);
        if (mentions->meaning[i] == TN_NONE)
            return tn_fail_at(err, tn_at(file, mentions->lines.at[i]), "unknown %s '%s'", kind,
                              name);
    }
    return TN_OK;
}

void tn_mentions_free(tn_mentions *mentions)
{
    tn_names_free(&mentions->names);
    free(mentions->lines.at);
    free(mentions->meaning);
    *mentions = (tn_mentions){0};
}
