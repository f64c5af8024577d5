/* What a command adds to its outcome for plots and pages. These may set arena->failed. */
#ifndef TN_STUDY_PICTURES_PICTURE_H
#define TN_STUDY_PICTURES_PICTURE_H

#include "report/pictures.h"
#include "study/prepared_model.h"

/* The name, the unit, and what repeats the answer. The options are those of tn_options_for. */
void tn_label_pictures(const tn_model *model, const tn_options *options, tn_arena *arena,
                       tn_pictures *pictures);

/* The task graph and the net. Unless pictures->graph has its tasks already, their criticality
 * comes from a side run, so that asking for a page changes no digit of the answer. */
tn_status tn_add_diagrams(tn_prepared_model *prepared, tn_arena *arena, tn_pictures *pictures,
                          tn_error *err);

/* Likewise, of a model that it prepares itself, with no warning. */
tn_status tn_add_diagrams_under(const char *heuristic, const tn_model *model,
                                const tn_options *options, tn_arena *arena, tn_pictures *pictures,
                                tn_error *err);

#endif
