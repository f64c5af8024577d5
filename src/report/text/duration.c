#include "report/text/duration.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

enum { MOST_DECIMALS = 6 };

tn_time_unit tn_unit_for(double time, bool in_seconds)
{
    static const struct {
        double from;
        tn_time_unit unit;
    } units[] = {{2 * 86400, {86400, " days"}}, {7200, {3600, " h"}}, {120, {60, " min"}},
                 {1, {1, " s"}},                {DBL_MIN, {1e-3, " ms"}}};
    for (size_t i = 0; in_seconds && i < TN_LENGTH(units); i++)
        if (fabs(time) >= units[i].from)
            return units[i].unit;
    return (tn_time_unit){1, in_seconds ? " s" : ""};
}

tn_digits tn_in_unit(double time, tn_time_unit unit, double accuracy)
{
    tn_digits digits;
    double value = time / unit.seconds;
    double step = fmin(fabs(value) / 10, accuracy > 0 ? accuracy / unit.seconds : INFINITY);
    double decimals = step > 0 ? fmax(0, -floor(log10(step))) : 0;
    if (fabs(value) < 1e15 && decimals <= MOST_DECIMALS)
        snprintf(digits.text, sizeof digits.text, "%.*f", (int)decimals, value);
    else
        snprintf(digits.text, sizeof digits.text, "%.3g", value);
    return digits;
}

tn_digits tn_duration(double time, bool in_seconds, double accuracy)
{
    tn_time_unit unit = tn_unit_for(time, in_seconds);
    tn_digits digits = tn_in_unit(time, unit, accuracy);
    size_t length = strlen(digits.text);
    snprintf(digits.text + length, sizeof digits.text - length, "%s", unit.name);
    return digits;
}
