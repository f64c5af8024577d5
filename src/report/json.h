/* Any part of a result as JSON. */
#ifndef TN_REPORT_JSON_H
#define TN_REPORT_JSON_H

#include "report/page.h"

tn_writer tn_write_json;

#endif
