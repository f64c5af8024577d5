/* The last step of `optimize`: what the search gained over its start. */
#ifndef TN_STUDY_OPTIMIZE_GAIN_H
#define TN_STUDY_OPTIMIZE_GAIN_H

#include "study/command.h"
#include "study/optimize/selection.h"

/* Runs both as `simulate` would, fills the outcome, and writes the model. If `found` shows a loss,
 * `start` takes its place. */
tn_status tn_estimate_gain(const tn_command *command, const tn_candidate_plan *start,
                           const tn_candidate_plan *found, tn_error *err);

#endif
