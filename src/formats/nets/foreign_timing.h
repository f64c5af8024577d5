/* Telling whether a tool that we do not know speaks of time. */
#ifndef TN_FORMATS_NETS_FOREIGN_TIMING_H
#define TN_FORMATS_NETS_FOREIGN_TIMING_H

#include "formats/nets/draft.h"

/* Whether a name is like "rate" or "processingTime", and unlike "timeUnit" or "delay-x". */
bool tn_names_timing(const char *name);

/* Reads to the end of the element in hand, and fails if something in there names timing and has a
 * value other than 0. */
tn_status tn_refuse_timing(tn_draft *draft, tn_xml *xml, const char *tool);

#endif
