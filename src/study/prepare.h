/* From a model and the options to a prepared model. */
#ifndef TN_STUDY_PREPARE_H
#define TN_STUDY_PREPARE_H

#include "study/prepared_model.h"

/* With the model's own dispatch and times. The first has names only if the question needs them. */
tn_compiling tn_usual_compiling(const tn_model *model, const tn_options *options);
tn_compiling tn_named_compiling(const tn_model *model, const tn_options *options);

/* `heuristic` is a name, TN_GIVEN_ALLOCATION, or NULL for the default. Release the prepared model,
 * even after a failure, with tn_prepared_model_free. */
tn_status tn_prepare_model(tn_prepared_model *prepared, const tn_model *model,
                           const tn_options *options, const char *heuristic, tn_compiling compiling,
                           tn_error *err);
void tn_prepared_model_free(tn_prepared_model *prepared);

/* Makes the experiment allocate afresh in each replication, if the heuristic chooses at random. */
void tn_vary_allocation(tn_prepared_model *prepared);

/* For a run that serves a picture: on this process alone, to its end, and on the faster engine. */
tn_run_settings tn_side_run_settings(const tn_prepared_model *prepared);

/* Fails for a task graph under an online policy. */
tn_status tn_require_allocation(const tn_prepared_model *prepared, tn_error *err);

#endif
