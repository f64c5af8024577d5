/* Parts of the sentence at the top of a page. */
#ifndef TN_REPORT_TEXT_SENTENCE_H
#define TN_REPORT_TEXT_SENTENCE_H

#include "report/page.h"

/* "12.3 ± 0.4 s". Without an interval, six digits. */
void tn_say_value(FILE *stream, double value, const tn_result *interval, const char *unit);

/* Of a record with a "mean". */
void tn_say_mean(FILE *stream, const tn_result *record, const char *unit);

/* Of a simulation or a solution. */
void tn_say_answer(tn_page *page, const tn_result *result, const char *unit);

#endif
