#include "formats/xml_output.h"

#include <math.h>

#include "base/number.h"

tn_status tn_check_xml_names(const char *const *names, size_t count, tn_error *err)
{
    for (size_t i = 0; i < count; i++)
        for (const char *c = names[i]; *c; c++)
            if (!tn_xml_can_hold(c))
                return tn_fail(err, TN_EINPUT, "the name '%s' has a character that XML cannot hold",
                               names[i]);
    return TN_OK;
}

void tn_xml_put_attribute(FILE *stream, const char *attribute, const char *text)
{
    fprintf(stream, " %s=\"", attribute);
    tn_print_markup(stream, text);
    fputc('"', stream);
}

void tn_xml_put_reals(FILE *stream, const char *attribute, const double *values, size_t count)
{
    fprintf(stream, " %s=\"", attribute);
    for (size_t i = 0; i < count; i++)
        fprintf(stream, "%s%s", i ? " " : "", tn_exact_digits(values[i]).text);
    fputc('"', stream);
}

void tn_xml_put_real(FILE *stream, const char *attribute, double value, double usual)
{
    if (value != usual && !isnan(value))
        tn_xml_put_reals(stream, attribute, &value, 1);
}
