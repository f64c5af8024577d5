/* Recorded runs of a workflow give each kind of task an empirical distribution. */
#ifndef TN_FIT_CALIBRATE_H
#define TN_FIT_CALIBRATE_H

#include "formats/formats.h"

/* Pools the times of each kind over the runs. A task then takes one of the times of its kind, at
 * speed 1, so that its mean becomes theirs. Call it between tn_read_model, with the same `reading`,
 * and tn_model_complete. O(tasks of the model and the runs). */
tn_status tn_calibrate(tn_model *model, const tn_reading *reading, const char *const *runs,
                       size_t run_count, tn_error *err);

#endif
