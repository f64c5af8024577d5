/* The record in a folder. */
#ifndef TN_FORMATS_RECORDS_FIND_H
#define TN_FORMATS_RECORDS_FIND_H

#include "formats/formats.h"

/* If model->file is a folder, makes it the record there, or fails. */
tn_status tn_find_record(tn_model *model, tn_error *err);

/* After a model is read: fails if a graph or a build was named that it has no use for. */
tn_status tn_check_record_options(const tn_model *model, const tn_reading *reading, tn_error *err);

#endif
