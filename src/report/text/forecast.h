/* The text of `predict`, which fits a screen. */
#ifndef TN_REPORT_TEXT_FORECAST_H
#define TN_REPORT_TEXT_FORECAST_H

#include "report/page.h"

tn_writer tn_print_forecast;

/* Its first sentence, with no full stop. */
void tn_say_forecast(tn_page *page, const tn_result *result, const char *unit);

#endif
