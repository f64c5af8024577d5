#include "report/text/duration.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

enum { MOST_DECIMALS = 6 };

tn_time_unit tn_own_unit(tn_unit own)
{
    tn_time_unit unit = {.size = 1};
    snprintf(unit.name, sizeof unit.name, "%s%s", own ? " " : "", tn_unit_symbol(own));
    return unit;
}

tn_time_unit tn_unit_for(double time, tn_unit own)
{
    static const struct {
        double from;
        tn_time_unit unit;
    } units[] = {{2 * 86400, {86400, " days"}},
                 {7200, {3600, " h"}},
                 {120, {60, " min"}},
                 {1, {1, " s"}},
                 {DBL_MIN, {1e-3, " ms"}}};
    for (size_t i = 0; own == TN_SECONDS && i < TN_LENGTH(units); i++)
        if (fabs(time) >= units[i].from)
            return units[i].unit;
    return tn_own_unit(own);
}

tn_digits tn_in_unit(double time, tn_time_unit unit, double accuracy)
{
    tn_digits digits;
    double value = time / unit.size;
    double step = fmin(fabs(value) / 10, accuracy > 0 ? accuracy / unit.size : INFINITY);
    double decimals = step > 0 ? fmax(0, -floor(log10(step))) : 0;
    if (fabs(value) < 1e15 && decimals <= MOST_DECIMALS)
        snprintf(digits.text, sizeof digits.text, "%.*f", (int)decimals, value);
    else
        snprintf(digits.text, sizeof digits.text, "%.3g", value);
    return digits;
}

tn_digits tn_readable_time(double time, tn_unit own, double accuracy)
{
    tn_time_unit unit = tn_unit_for(time, own);
    tn_digits digits = tn_in_unit(time, unit, accuracy);
    size_t length = strlen(digits.text);
    snprintf(digits.text + length, sizeof digits.text - length, "%s", unit.name);
    return digits;
}
