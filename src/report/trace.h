/* The Chrome trace format: a process for each group of spans, and a thread for each lane. */
#ifndef TN_REPORT_TRACE_H
#define TN_REPORT_TRACE_H

#include <stdio.h>

#include "report/pictures.h"

void tn_write_trace(FILE *stream, const tn_pictures *pictures);

#endif
