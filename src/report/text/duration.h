/* Times in the units that people read. */
#ifndef TN_REPORT_TEXT_DURATION_H
#define TN_REPORT_TEXT_DURATION_H

#include "base/number.h"

typedef struct {
    double seconds; /* in one of it */
    const char *name; /* with a space before it, or "" */
} tn_time_unit;

/* The unit that suits a time; none unless it is `in_seconds`. */
tn_time_unit tn_unit_for(double time, bool in_seconds);

/* A time in a unit, without the unit's name: to two digits, or as many more as show `accuracy`. */
tn_digits tn_in_unit(double time, tn_time_unit unit, double accuracy);

/* "14 min", likewise. */
tn_digits tn_duration(double time, bool in_seconds, double accuracy);

#endif
