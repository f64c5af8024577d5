#include "model/kinds.h"

#include <string.h>

#include "base/text.h"

static bool separates(char c)
{
    return strchr("_-.:# ", c);
}

static size_t stem_length(const char *name)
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
    return end > 0 ? end : strlen(name);
}

char *tn_stem(const char *name)
{
    return strndup(name, stem_length(name));
}

tn_status tn_set_kind(tn_graph *graph, tn_task_id task, const char *kind, tn_error *err)
{
    if (!kind || !*kind)
        return TN_OK;
    tn_task_profile *profile = tn_edit_profile(graph, task);
    if (profile)
        profile->kind = tn_names_add(&graph->kinds, kind);
    return profile && profile->kind != TN_NONE ? TN_OK : tn_no_memory(err);
}

const char *tn_kind_name(const tn_graph *graph, tn_task_id task, tn_arena *arena)
{
    uint32_t kind = tn_profile_of(graph, task).kind;
    if (kind != TN_NONE)
        return tn_name(&graph->kinds, kind);
    char *stem = tn_arena_copy(arena, tn_name(&graph->names, task));
    if (stem)
        stem[stem_length(stem)] = '\0';
    return stem;
}
