#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"

tn_locale tn_locale_enter_c(void)
{
    /* The C library keeps this locale in static storage, so asking for it is cheap. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return (tn_locale){uselocale(plain), plain};
}

void tn_locale_leave(tn_locale saved)
{
    uselocale(saved.previous);
    if (saved.plain)
        freelocale(saved.plain);
}

const char *tn_scan_number(const char *text, double *value)
{
    /* strtod would also take "inf", "nan" and hexadecimal. */
    const char *digits = text + (*text == '+' || *text == '-');
    if (!tn_is_digit(digits[*digits == '.']))
        return NULL;
    if (digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X'))
        return NULL;

    char *end;
    tn_locale saved = tn_locale_enter_c();
    *value = strtod(text, &end);
    tn_locale_leave(saved);
    return isfinite(*value) ? end : NULL;
}

bool tn_parse_number(const char *text, double *value)
{
    const char *end = tn_scan_number(tn_skip_space(text), value);
    return end && !*tn_skip_space(end);
}

tn_digits tn_exact_digits(double value)
{
    tn_digits digits;
    tn_locale saved = tn_locale_enter_c();
    for (int count = 15; count <= 17; count++) {
        snprintf(digits.text, sizeof digits.text, "%.*g", count, value);
        if (strtod(digits.text, NULL) == value)
            break;
    }
    tn_locale_leave(saved);
    return digits;
}

double tn_memory_unit(const char *unit)
{
    static const char prefixes[] = "kKmMgGtTpP";
    static const char *const ends[] = {"", "b", "byte", "bytes"};
    const char *prefix = *unit ? strchr(prefixes, *unit) : NULL;
    bool is_binary = prefix && (unit[1] == 'i' || unit[1] == 'I');
    if (!*unit || tn_keyword_index(unit + !!prefix + is_binary, ends, TN_LENGTH(ends)) == TN_NONE)
        return 0;
    ptrdiff_t power = prefix ? (prefix - prefixes) / 2 + 1 : 0;
    return pow(is_binary ? 1024 : 1000, (double)power);
}
