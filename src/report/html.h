/* The page of --report. */
#ifndef TN_REPORT_HTML_H
#define TN_REPORT_HTML_H

#include "report/commands/command.h"

void tn_write_html(tn_page *page, const tn_report *report, const tn_outcome *outcome,
                   const tn_result *result);

#endif
