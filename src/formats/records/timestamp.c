#include "formats/records/timestamp.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "base/text.h"

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELDS };

static const char *scan_month_name(const char *text, int *month)
{
    static const char names[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
    for (size_t i = 0; i < 12; i++) {
        if (strncmp(text, names + 3 * i, 3) == 0) {
            *month = (int)i + 1;
            return text + 3;
        }
    }
    return NULL;
}

/* In a layout, each of YMDhms is a digit of its field, b the name of a month and ? any character.
 * T may be a space, and so may a day's first digit. Returns the end of the match, or NULL. */
static const char *scan_layout(const char *text, const char *layout, int fields[FIELDS])
{
    static const char letters[] = "YMDhms";
    memset(fields, 0, FIELDS * sizeof *fields);
    for (; text && *layout; layout++) {
        const char *letter = strchr(letters, *layout);
        if (*layout == 'b')
            text = scan_month_name(text, &fields[MONTH]);
        else if (letter && tn_is_digit(*text))
            fields[letter - letters] = 10 * fields[letter - letters] + (*text++ - '0');
        else if ((*text == ' ' && (*layout == 'T' || strncmp(layout, "DD ", 3) == 0)) ||
                 (*text && *layout == '?') || (*text == *layout && !letter))
            text++;
        else
            text = NULL;
    }
    return text;
}

static double fraction_of_second(const char **text)
{
    double fraction = 0;
    double unit = 1;
    if ((**text == '.' || **text == ',') && tn_is_digit((*text)[1])) {
        while (tn_is_digit(*++*text)) {
            unit /= 10;
            fraction += unit * (**text - '0');
        }
    }
    return fraction;
}

/* Seconds ahead of UTC; NaN unless the text is a zone, or empty. */
static double zone_offset(const char *text)
{
    static const char *const layouts[] = {"?hh:mm", "?hhmm", "?hh"};
    text = tn_skip_space(text);
    if (!*text || strcmp(text, "Z") == 0 || strcmp(text, "UTC") == 0)
        return 0;
    for (size_t i = 0; (*text == '+' || *text == '-') && i < TN_LENGTH(layouts); i++) {
        int fields[FIELDS];
        const char *end = scan_layout(text, layouts[i], fields);
        if (end && !*end)
            return (*text == '-' ? -60 : 60) * (60.0 * fields[HOUR] + fields[MINUTE]);
    }
    return NAN;
}

static double seconds_of(const int fields[FIELDS])
{
    struct tm day = {.tm_year = fields[YEAR] < 100 ? fields[YEAR] + 100 : fields[YEAR] - 1900,
                     .tm_mon = fields[MONTH] - 1,
                     .tm_mday = fields[DAY]};
    double midnight = (double)timegm(&day);
    /* timegm turns the 30th of February into a day of March. */
    if (day.tm_mon != fields[MONTH] - 1 || fields[HOUR] > 23 || fields[MINUTE] > 59 ||
        fields[SECOND] > 60)
        return NAN;
    return midnight + 3600 * fields[HOUR] + 60 * fields[MINUTE] + fields[SECOND];
}

double tn_parse_timestamp(const char *text)
{
    static const char *const layouts[] = {"YYYY-MM-DDThh:mm:ss", "YYYY-MM-DDThh:mm",
                                          "YYYY-MM-DD",          "YYYYMMDDThhmmss",
                                          "MM-DD-YYThh:mm:ss",   "??? b DD hh:mm:ss YYYY"};
    for (size_t i = 0; text && i < TN_LENGTH(layouts); i++) {
        int fields[FIELDS];
        const char *end = scan_layout(text, layouts[i], fields);
        if (end) {
            double fraction = fraction_of_second(&end);
            return seconds_of(fields) + fraction - zone_offset(end);
        }
    }
    return NAN;
}
