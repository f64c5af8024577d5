#include <string.h>

#include "report/svg/plots.h"

bool tn_same_kind(const char *a, const char *b)
{
    size_t length = strcspn(a, ".");
    return strcspn(b, ".") == length && strncmp(a, b, length) == 0;
}

const char *tn_kind_label(tn_canvas *canvas, const char *quantity)
{
    if (tn_same_kind(quantity, "completion"))
        return tn_time_label(canvas, "mean time to completion");
    if (tn_same_kind(quantity, "remaining"))
        return tn_time_label(canvas, "mean time remaining");
    if (tn_same_kind(quantity, "response"))
        return tn_time_label(canvas, "mean response time");
    if (tn_same_kind(quantity, "throughput"))
        return canvas->unit ? tn_phrase(canvas, "throughput (1/%s)", tn_unit_symbol(canvas->unit))
                            : "throughput (per unit of time)";
    /* A measure that is named by its expression may have a decimal point. */
    int length = (int)(strchr(quantity, '{') ? strlen(quantity) : strcspn(quantity, "."));
    return tn_phrase(canvas, "%.*s", length, quantity);
}
