/* Numbers to and from text, the same in every locale. */
#ifndef TN_BASE_NUMBER_H
#define TN_BASE_NUMBER_H

#include <locale.h>

#include "base/text.h"

/* Reads a finite decimal number at the start of a text. Returns its end, or NULL. */
const char *tn_scan_number(const char *text, double *value);

/* Reads a text that holds one finite decimal number and, at most, white space around it. */
bool tn_parse_number(const char *text, double *value);

/* The bytes in a unit of memory such as "kB", "M" or "GiB", in any letter case. 0 if it is none. */
double tn_memory_unit(const char *unit);

typedef struct {
    char text[32];
} tn_digits;

/* The shortest of 15, 16 or 17 digits that reads back as the same number. */
tn_digits tn_exact_digits(double value);

/* Switches this thread to the C locale and back, around code that prints numbers. */
typedef struct {
    locale_t previous;
    locale_t plain;
} tn_locale;

tn_locale tn_locale_enter_c(void);
void tn_locale_leave(tn_locale saved);

#endif
