#include "formats/forward_refs.h"

#include <stdlib.h>

tn_status tn_forward_ref(tn_forward_refs *refs, const char *name, size_t line, uint32_t *number,
                         tn_error *err)
{
    *number = tn_names_add(&refs->names, name);
    if (*number < refs->lines.count)
        return TN_OK;
    if (*number == TN_NONE || !TN_PUSH(refs->lines, (uint32_t)line))
        return tn_no_memory(err);
    return TN_OK;
}

tn_status tn_forward_refs_resolve(tn_forward_refs *refs, const tn_names *declared, const char *kind,
                                  const char *file, tn_error *err)
{
    refs->resolved = calloc(refs->lines.count + 1, sizeof *refs->resolved);
    if (!refs->resolved)
        return tn_no_memory(err);
    for (uint32_t i = 0; i < refs->lines.count; i++) {
        const char *name = tn_name(&refs->names, i);
        refs->resolved[i] = tn_names_find(declared, name);
        if (refs->resolved[i] == TN_NONE)
            return tn_fail_at(err, tn_at(file, refs->lines.at[i]), "unknown %s '%s'", kind, name);
    }
    return TN_OK;
}

void tn_forward_refs_free(tn_forward_refs *refs)
{
    tn_names_free(&refs->names);
    free(refs->lines.at);
    free(refs->resolved);
    *refs = (tn_forward_refs){0};
}
