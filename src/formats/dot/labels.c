#include "formats/dot/labels.h"

#include <string.h>

#include "base/text.h"

static const char *skip_markup(const char *text)
{
    for (;;) {
        text = tn_skip_space(text);
        if (*text == '<' && strchr(text, '>'))
            text = strchr(text, '>') + 1;
        else if (*text == '{' || (*text == '\\' && text[1] && strchr("nlr", text[1])))
            text += *text == '{' ? 1 : 2;
        else
            return text;
    }
}

static bool ends_line(const char *text)
{
    return strchr("\n|<}", *text) || (*text == '\\' && text[1] && strchr("nlr", text[1]));
}

const char *tn_kind_in_label(const char *label, const char *id, tn_arena *arena)
{
    label = skip_markup(label);
    if (strncmp(label, "\\N", 2) == 0)
        return id;
    char *kind = tn_arena_copy(arena, label);
    if (!kind)
        return NULL;
    size_t length = 0;
    for (; !ends_line(label); label += strncmp(label, "&amp;", 5) == 0 ? 5 : 1)
        kind[length++] = *label;
    kind[length] = '\0';
    return tn_trim(kind);
}
