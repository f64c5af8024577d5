/* The inputs that no task writes, and the outputs that none reads. No edge carries them. */
#ifndef TN_MODEL_STAGING_H
#define TN_MODEL_STAGING_H

#include "model/model.h"

/* Adds to each task's mean, on every processor alike, the time of one transfer of its external
 * bytes, which then count as moved. Fails if the network has no time for a packet. */
tn_status tn_stage_files(tn_model *model, tn_error *err);

/* Warns if there are such bytes. */
void tn_warn_of_unstaged_files(const tn_model *model, const tn_listener *listener);

#endif
