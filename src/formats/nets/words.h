/* The characters of names in expressions. */
#ifndef TN_FORMATS_NETS_WORDS_H
#define TN_FORMATS_NETS_WORDS_H

#include "base/text.h"

/* The only ones that GreatSPN takes. */
static inline bool tn_is_ascii_word_character(char c)
{
    return tn_is_name_character(c) && (unsigned char)c < 0x80;
}

/* The end of the name or digits at the start of a text. */
static inline const char *tn_skip_word(const char *text)
{
    while (tn_is_name_character(*text))
        text++;
    return text;
}

#endif
