/* The progress of a job, from the record that its tool is writing. */
#ifndef TN_FORMATS_LIVE_PROGRESS_H
#define TN_FORMATS_LIVE_PROGRESS_H

#include "model/model.h"

/* Whether a path is a folder, or a regular file that is a log of ninja's or Snakemake's. */
tn_status tn_is_live_record(const char *path, bool *is_record, tn_error *err);

/* Gives a model's tasks the progress of those with the same ids. It is then ready for
 * tn_settle_progress. */
tn_status tn_read_live_progress(tn_model *model, const char *path, const tn_listener *listener,
                                tn_error *err);

#endif
