#include "base/text.h"

#include <string.h>

char *tn_trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && tn_is_space(text[length - 1]))
        text[--length] = '\0';
    return text + (tn_skip_space(text) - text);
}

char *tn_lower(char *text)
{
    for (char *at = text; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at |= 0x20;
    return text;
}

size_t tn_character_length(const char *text)
{
    const unsigned char *c = (const unsigned char *)text;
    size_t length = *c < 0x80   ? 1
                    : *c < 0xC2 ? 0
                    : *c < 0xE0 ? 2
                    : *c < 0xF0 ? 3
                    : *c < 0xF5 ? 4
                                : 0;
    for (size_t i = 1; i < length; i++)
        if (!tn_is_inside_character(text[i]))
            return 0;
    bool too_long = (*c == 0xE0 && c[1] < 0xA0) || (*c == 0xF0 && c[1] < 0x90);
    bool unassignable = (*c == 0xED && c[1] >= 0xA0) || (*c == 0xF4 && c[1] >= 0x90);
    return too_long || unassignable ? 0 : length;
}
