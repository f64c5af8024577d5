/* The range within which a model's numbers can be computed with. */
#ifndef TN_MODEL_MAGNITUDES_H
#define TN_MODEL_MAGNITUDES_H

#include "model/model.h"

/* Fails on a time above TN_LONGEST_TIME, and on a task that would hardly ever succeed. */
tn_status tn_check_magnitudes(const tn_model *model, tn_error *err);

#endif
