/* Characters, the same in every locale. */
#ifndef TN_BASE_TEXT_H
#define TN_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

static inline bool tn_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool tn_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline const char *tn_skip_space(const char *text)
{
    while (tn_is_space(*text))
        text++;
    return text;
}

/* Cuts white space from both ends, in place. */
char *tn_trim(char *text);

/* Makes ASCII letters lower case, in place. */
char *tn_lower(char *text);

/* Whether a byte of UTF-8 is not the first of its character. */
static inline bool tn_is_inside_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The length of the UTF-8 character that starts a text, or 0 for a stray byte. */
size_t tn_character_length(const char *text);

/* Whether a character can be part of a name that has no quotes. */
static inline bool tn_is_name_character(char c)
{
    return tn_is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
           (unsigned char)c >= 0x80;
}

#endif
