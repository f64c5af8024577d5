#include "formats/workflows/kinds.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"

static bool separates(char c)
{
    return strchr("_-.:# ", c);
}

char *tn_stem(const char *name)
{
    size_t end = strlen(name);
    while (end > 0 && tn_is_digit(name[end - 1])) {
        while (end > 0 && tn_is_digit(name[end - 1]))
            end--;
        if (end >= 2 && strncmp(name + end - 2, "ID", 2) == 0 &&
            (end == 2 || separates(name[end - 3])))
            end -= 2;
        while (end > 0 && separates(name[end - 1]))
            end--;
    }
    return end > 0 ? strndup(name, end) : strdup(name);
}

tn_status tn_kinds_add(tn_kinds *kinds, const char *kind, const char *id, bool is_timed,
                       tn_error *err)
{
    if (!kinds)
        return TN_OK;
    char *stem = NULL;
    if (!kind || !*kind)
        kind = stem = tn_stem(id);
    tn_kind_note note = {kind ? tn_names_add(&kinds->names, kind) : TN_NONE, is_timed};
    free(stem);
    return note.kind != TN_NONE && TN_PUSH(kinds->tasks, note) ? TN_OK : tn_no_memory(err);
}

tn_status tn_kinds_fill(tn_kinds *kinds, const tn_graph *graph, tn_error *err)
{
    while (kinds && kinds->tasks.count < graph->tasks.count) {
        const char *id = tn_name(&graph->names, (tn_task_id)kinds->tasks.count);
        TN_TRY(tn_kinds_add(kinds, NULL, id, true, err));
    }
    return TN_OK;
}

void tn_kinds_free(tn_kinds *kinds)
{
    tn_names_free(&kinds->names);
    free(kinds->tasks.at);
    *kinds = (tn_kinds){0};
}
