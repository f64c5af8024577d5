/* Users' text, written so that it stays text. It may hold any bytes, as a file name may. */
#ifndef TN_BASE_ESCAPE_H
#define TN_BASE_ESCAPE_H

#include <stdbool.h>
#include <stdio.h>

/* A JSON string, with its quotes. */
void tn_print_json_text(FILE *stream, const char *text);

/* Of the first character of a text. Some cannot be held even if they are escaped. */
bool tn_xml_can_hold(const char *character);

/* For the content or an attribute of XML or HTML. What XML cannot hold becomes U+FFFD. */
void tn_print_markup(FILE *stream, const char *text);

/* One word for a POSIX shell, in quotes if it needs them. */
void tn_print_shell_word(FILE *stream, const char *word);

#endif
