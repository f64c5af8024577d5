/* What the writers of XML share. */
#ifndef TN_FORMATS_XML_OUTPUT_H
#define TN_FORMATS_XML_OUTPUT_H

#include <stdio.h>

#include "base/error.h"
#include "base/escape.h"

/* JSON and CSV can hold characters that XML cannot, even escaped. Fails on a name with one. */
tn_status tn_check_xml_names(const char *const *names, size_t count, tn_error *err);

/* These write a space and an attribute. A number that is `usual` or NaN is left out. */
void tn_xml_put_attribute(FILE *stream, const char *attribute, const char *text);
void tn_xml_put_reals(FILE *stream, const char *attribute, const double *values, size_t count);
void tn_xml_put_real(FILE *stream, const char *attribute, double value, double usual);

#endif
