/* Times in the units that people read. */
#ifndef TN_REPORT_TEXT_DURATION_H
#define TN_REPORT_TEXT_DURATION_H

#include "base/number.h"
#include "base/time_units.h"

typedef struct {
    double size;  /* in the model's unit */
    char name[8]; /* with a space before it, or "" */
} tn_time_unit;

tn_time_unit tn_own_unit(tn_unit own);

/* The unit that suits a time. Only seconds are converted. */
tn_time_unit tn_unit_for(double time, tn_unit own);

/* A time in a unit, without the unit's name: to two digits, or as many more as show `accuracy`. */
tn_digits tn_in_unit(double time, tn_time_unit unit, double accuracy);

/* "14 min", likewise. */
tn_digits tn_readable_time(double time, tn_unit own, double accuracy);

#endif
