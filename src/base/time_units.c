#include "base/time_units.h"

#include <math.h>
#include <string.h>

#include "base/names.h"
#include "base/number.h"

enum { MOST_SPELLINGS = 7 };

/* The symbol, the name, and others. */
static const char *const spellings[TN_UNITS][MOST_SPELLINGS] = {
    [TN_NO_UNIT] = {"", ""},
    [TN_NANOSECONDS] = {"ns", "nanoseconds", "nanosecond", "nsec", "nanos"},
    [TN_MICROSECONDS] = {"us", "microseconds", "microsecond", "usec", "micros", "\u00B5s",
                         "\u03BCs"},
    [TN_MILLISECONDS] = {"ms", "milliseconds", "millisecond", "msec", "msecs", "millis"},
    [TN_SECONDS] = {"s", "seconds", "second", "sec", "secs"},
    [TN_MINUTES] = {"min", "minutes", "minute", "mins", "m"},
    [TN_HOURS] = {"h", "hours", "hour", "hr", "hrs"},
    [TN_DAYS] = {"days", "days", "day", "d", "dy", "workdays", "workday"},
    [TN_WEEKS] = {"weeks", "weeks", "week", "w", "wk", "wks"},
    [TN_MONTHS] = {"months", "months", "month", "mo", "mon", "mons", "mos"},
};

const char *tn_unit_symbol(tn_unit unit)
{
    return spellings[unit][0];
}

const char *tn_unit_name(tn_unit unit)
{
    return spellings[unit][1];
}

tn_unit tn_unit_named(const char *word)
{
    for (tn_unit unit = TN_NANOSECONDS; *word && unit < TN_UNITS; unit++)
        for (size_t i = 0; i < MOST_SPELLINGS && spellings[unit][i]; i++)
            if (tn_same_keyword(word, spellings[unit][i]))
                return unit;
    return TN_NO_UNIT;
}

tn_status tn_unit_parse(const char *word, tn_unit *unit, tn_error *err)
{
    tn_unit found = tn_unit_named(word);
    if (!found)
        return tn_fail(err, TN_EINPUT, "expected ns, us, ms, s, min, h, days, weeks or months");
    *unit = found;
    return TN_OK;
}

/* Whole numbers, so that 1500 ms are exactly 1.5 s. */
static double nanoseconds_in(tn_unit unit, tn_working_time working)
{
    static const double fixed[] = {1, 1, 1e3, 1e6, 1e9, 60e9, 3600e9};
    if (unit <= TN_HOURS)
        return fixed[unit];
    double day = fixed[TN_HOURS] * (working.hours_per_day > 0 ? working.hours_per_day : 24);
    if (unit == TN_DAYS)
        return day;
    return day * (unit == TN_WEEKS ? working.days_per_week : working.days_per_month);
}

tn_status tn_convert_time(double *time, tn_unit from, tn_unit to, tn_working_time working,
                          tn_error *err)
{
    if (from == to || !from || !to || *time == 0)
        return TN_OK;
    double given = nanoseconds_in(from, working);
    double wanted = nanoseconds_in(to, working);
    if (given == 0 || wanted == 0) {
        tn_unit unknown = given == 0 ? from : to;
        return tn_fail(err, TN_EINPUT, "%s beside %s are ambiguous: give %s", tn_unit_name(unknown),
                       tn_unit_name(unknown == from ? to : from),
                       unknown == TN_WEEKS ? "--days-per-week 5, or 7"
                                           : "--days-per-month 20, or 30");
    }
    *time = given > wanted ? *time * (given / wanted) : *time / (wanted / given);
    return TN_OK;
}

/* Units must fall from left to right. */
static bool add_amount(tn_typed_time *time, tn_unit unit, double amount)
{
    bool falls = time->units % (2U << unit) == 0;
    time->amount[unit] = amount;
    time->units |= 1U << unit;
    return unit && falls;
}

static bool is_letter(char c)
{
    return tn_is_name_character(c) && !tn_is_digit(c) && c != '_' && c != '\xC2' && c != '\xE2';
}

/* Spreadsheets also put spaces that do not break between a number and its unit. */
static const char *skip_gap(const char *text)
{
    for (;;) {
        text = tn_skip_space(text);
        if (strncmp(text, "\u00A0", 2) != 0 && strncmp(text, "\u202F", 3) != 0)
            return text;
        text += tn_character_length(text);
    }
}

static const char *scan_word(const char *text, char word[static 16])
{
    size_t length = 0;
    while (length < 15 && (is_letter(text[length]) || (length == 0 && *text == '\xC2')))
        length++;
    memcpy(word, text, length);
    word[length] = '\0';
    return text + length;
}

/* As in "working days", "day(s)", "min." or MS Project's estimate "day?". */
static const char *scan_unit(const char *text, tn_unit *unit)
{
    static const char *const qualifiers[] = {"working", "work", "business", "calendar"};
    char word[16];
    text = scan_word(skip_gap(text), word);
    if (tn_keyword_index(word, qualifiers, TN_LENGTH(qualifiers)) != TN_NONE)
        text = scan_word(skip_gap(text), word);
    *unit = tn_unit_named(word);
    text += strncmp(text, "(s)", 3) == 0 ? 3 : 0;
    text += *text == '.' && !tn_is_digit(text[1]);
    return skip_gap(text + (*text == '?' || *text == ','));
}

static const char *scan_unsigned(const char *text, double *amount)
{
    return *text == '-' || *text == '+' ? NULL : tn_scan_number(text, amount);
}

/* What follows the first number of H:MM:SS, H:MM or M:SS. */
static bool parse_clock(double first, const char *text, tn_unit plain, tn_typed_time *time)
{
    size_t fields = 1;
    for (double field; *text == ':' && first == floor(first); fields++) {
        text = strspn(text + 1, "0123456789") == 2 ? tn_scan_number(text + 1, &field) : NULL;
        if (!text || field >= 60)
            return false;
        first = 60 * first + field;
    }
    if (*skip_gap(text) || fields > 3)
        return false;
    if (fields == 3)
        return add_amount(time, TN_SECONDS, first);
    return (plain == TN_HOURS || plain == TN_MINUTES) && add_amount(time, plain, first / 60);
}

/* ISO 8601, after its P. M is months before the T, and minutes after it. */
static bool parse_period(const char *text, tn_typed_time *time)
{
    for (bool is_clock = false; *text; text++) {
        is_clock |= *text == 'T';
        double amount;
        text = scan_unsigned(text + (*text == 'T'), &amount);
        if (!text)
            return false;
        tn_unit unit = *text == 'M' && !is_clock ? TN_MONTHS : tn_unit_named((char[]){*text, '\0'});
        if (!add_amount(time, unit, amount))
            return false;
    }
    return time->units != 0;
}

bool tn_parse_time(const char *text, tn_unit plain, tn_typed_time *time)
{
    *time = (tn_typed_time){.units = 1U << plain};
    if (tn_parse_number(text, &time->amount[plain]))
        return true;
    *time = (tn_typed_time){0};
    text = skip_gap(text);
    if (*text == 'P')
        return parse_period(text + 1, time);
    do {
        double amount;
        text = scan_unsigned(text, &amount);
        if (!text)
            return false;
        if (*text == ':')
            return parse_clock(amount, text, plain, time);
        tn_unit unit = TN_DAYS; /* before a dash, as Slurm writes them */
        bool has_dash = *text == '-' && strchr(text, ':') != strrchr(text, ':');
        text = has_dash ? text + 1 : scan_unit(text, &unit);
        if (!add_amount(time, unit, amount))
            return false;
    } while (*text);
    return true;
}

tn_status tn_time_in_unit(const tn_typed_time *time, tn_unit unit, tn_working_time working,
                          double *value, tn_error *err)
{
    *value = 0;
    for (tn_unit from = TN_UNITS; from-- > 0;) {
        double part = time->amount[from];
        TN_TRY(tn_convert_time(&part, from, unit, working, err));
        *value += part;
    }
    return isfinite(*value) ? TN_OK : tn_fail(err, TN_EINPUT, "it is too long");
}

tn_unit tn_only_unit(unsigned units)
{
    for (tn_unit unit = 0; unit < TN_UNITS; unit++)
        if (units == 1U << unit)
            return unit;
    return TN_NO_UNIT;
}

bool tn_assumes_whole_days(unsigned units, tn_working_time working)
{
    return working.hours_per_day == 0 && units >> TN_DAYS != 0 && units % (1U << TN_DAYS) > 1;
}
