/* Whether the machine can ever meet what each task needs. */
#ifndef TN_MODEL_NEEDS_H
#define TN_MODEL_NEEDS_H

#include "model/model.h"

/* Fails on a task that needs more of a pool than there is, or whose cores and memory no processor
 * has together. Where the graph clamps its needs, such a task takes all of the largest processor
 * instead, or of the one that it is on, with a warning. Call it again if processors or `on` change.
 * O(tasks x processors) at worst. */
tn_status tn_fit_needs(tn_model *model, const tn_listener *listener, tn_error *err);

#endif
