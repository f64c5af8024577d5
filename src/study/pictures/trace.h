#ifndef TN_STUDY_PICTURES_TRACE_H
#define TN_STUDY_PICTURES_TRACE_H

#include "study/prepared_model.h"

/* Writes the prepared model's first replication in the Chrome trace format. Its net has names. */
tn_status tn_trace_first_run(const tn_prepared_model *prepared, FILE *stream, tn_error *err);

#endif
