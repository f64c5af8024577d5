#ifndef TN_STUDY_PICTURES_TRACE_H
#define TN_STUDY_PICTURES_TRACE_H

#include "report/pictures.h"
#include "study/prepared_model.h"

/* Fills an empty trace with the first replication. The net must have names. */
tn_status tn_trace_first_run(const tn_prepared_model *prepared, tn_arena *arena, tn_trace *trace,
                             tn_error *err);

#endif
