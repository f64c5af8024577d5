/* Units of time, and times as people type them. */
#ifndef TN_BASE_TIME_UNITS_H
#define TN_BASE_TIME_UNITS_H

#include <stdbool.h>

#include "base/error.h"

typedef enum {
    TN_NO_UNIT,
    TN_NANOSECONDS,
    TN_MICROSECONDS,
    TN_MILLISECONDS,
    TN_SECONDS,
    TN_MINUTES,
    TN_HOURS,
    TN_DAYS,
    TN_WEEKS,
    TN_MONTHS,
    TN_UNITS
} tn_unit;

/* Such as "s" or "days"; "" for none. */
const char *tn_unit_symbol(tn_unit unit);

/* Such as "seconds". */
const char *tn_unit_name(tn_unit unit);

/* By any usual spelling, in any letter case. TN_NO_UNIT if it is unknown. */
tn_unit tn_unit_named(const char *word);

/* As tn_unit_named, with an error that gives the cause alone. */
tn_status tn_unit_parse(const char *word, tn_unit *unit, tn_error *err);

/* A plan may count working days. What is not given is 0: a day then has 24 hours, and a week or a
 * month cannot be converted. */
typedef struct {
    double hours_per_day;
    double days_per_week;
    double days_per_month;
} tn_working_time;

/* Fails, with the option that is wanting, if a week or a month is of unknown length. A time of no
 * unit, or for none, stays as it is. */
tn_status tn_convert_time(double *time, tn_unit from, tn_unit to, tn_working_time working,
                          tn_error *err);

/* "1h30m" has an amount in each of two units. */
typedef struct {
    double amount[TN_UNITS];
    unsigned units; /* bit u is set if unit u was written */
} tn_typed_time;

/* Reads 2.5, 5 days, 1h30m, 00:05:30, 1-12:00:00 or PT1H30M. A bare number, which alone may be
 * negative, is in the unit `plain`. That also tells 1:30 hours from 1:30 minutes. */
bool tn_parse_time(const char *text, tn_unit plain, tn_typed_time *time);

/* Their sum. Fails as tn_convert_time does. */
tn_status tn_time_in_unit(const tn_typed_time *time, tn_unit unit, tn_working_time working,
                          double *value, tn_error *err);

/* The one unit in a set of bits; TN_NO_UNIT if it has none or several. */
tn_unit tn_only_unit(unsigned units);

/* Whether converting among these units rests on a day of 24 hours that nobody asked for. */
bool tn_assumes_whole_days(unsigned units, tn_working_time working);

#define TN_WHOLE_DAYS_WARNING "a day is taken as 24 h: for working days, give --hours-per-day 8"

#endif
