#include "base/escape.h"

#include <string.h>

#include "base/text.h"

void tn_print_json_text(FILE *stream, const char *text)
{
    fputc('"', stream);
    while (*text) {
        size_t length = tn_character_length(text);
        if (*text == '"' || *text == '\\')
            fprintf(stream, "\\%c", *text);
        else if ((unsigned char)*text < ' ' || length == 0)
            fprintf(stream, "\\u%04x", (unsigned char)*text);
        else
            fwrite(text, 1, length, stream);
        text += length ? length : 1;
    }
    fputc('"', stream);
}

bool tn_xml_can_hold(const char *character)
{
    if ((unsigned char)*character < ' ')
        return *character == '\t' || *character == '\n' || *character == '\r';
    return strncmp(character, "\uFFFE", 3) != 0 && strncmp(character, "\uFFFF", 3) != 0;
}

void tn_print_markup(FILE *stream, const char *text)
{
    static const char marks[] = "&<>\"'\t\n\r";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;",  "&quot;",
                                           "&#39;", "&#9;", "&#10;", "&#13;"};
    while (*text) {
        size_t length = tn_character_length(text);
        const char *mark = strchr(marks, *text);
        if (length == 0 || !tn_xml_can_hold(text))
            fputs("\uFFFD", stream);
        else if (mark)
            fputs(entities[mark - marks], stream);
        else if (length == 1)
            fputc(*text, stream);
        else
            fwrite(text, 1, length, stream);
        text += length ? length : 1;
    }
}

void tn_print_shell_word(FILE *stream, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                "_-+=,.:/%@";
    if (*word && *word != '=' && !word[strspn(word, plain)]) {
        fputs(word, stream);
        return;
    }
    fputc('\'', stream);
    for (; *word; word++) {
        if (*word == '\'')
            fputs("'\\''", stream);
        else
            fputc(*word, stream);
    }
    fputc('\'', stream);
}
