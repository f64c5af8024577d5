/* From what a file says of a job under way to the state that model.h promises. */
#ifndef TN_MODEL_PROGRESS_H
#define TN_MODEL_PROGRESS_H

#include "model/model.h"

/* Where each task's progress was read. */
typedef struct {
    const char *file;
    const uint32_t *lines; /* [tasks], or NULL for the lines of the model's own tasks */
} tn_progress_source;

/* Makes it a job under way in which no task has started, at the time 0. */
tn_status tn_reset_progress(tn_model *model, tn_error *err);

/* Checks the progress of a complete model against its graph and its machine, and puts each running
 * task that has no processor on the model's own, or else on the fastest with room. Times may be off
 * by the resolution of a record. tn_model_read calls it last, whoever filled the progress.
 * O(tasks + edges + running tasks x processors). */
tn_status tn_settle_progress(tn_model *model, tn_progress_source source,
                             const tn_listener *listener, tn_error *err);

#endif
