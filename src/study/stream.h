/* What is asked about a stream of jobs before it is simulated. */
#ifndef TN_STUDY_STREAM_H
#define TN_STUDY_STREAM_H

#include "report/outcome.h"
#include "study/prepared_model.h"

tn_status tn_find_stream_load(const tn_prepared_model *prepared, tn_stream_load *stream,
                              tn_error *err);

#endif
