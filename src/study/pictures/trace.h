#ifndef TN_STUDY_PICTURES_TRACE_H
#define TN_STUDY_PICTURES_TRACE_H

#include "study/subject.h"

/* Writes the subject's first replication in the Chrome trace format. Its net has names. */
tn_status tn_trace_subject(const tn_subject *subject, FILE *stream, tn_error *err);

#endif
