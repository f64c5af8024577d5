/* From a model and the options to a prepared model. */
#ifndef TN_STUDY_PREPARE_H
#define TN_STUDY_PREPARE_H

#include "study/prepared_model.h"

/* With the model's own dispatch and times. The first has names only if the question needs them. */
tn_compiling tn_usual_compiling(const tn_model *model, const tn_options *options);
tn_compiling tn_named_compiling(const tn_model *model, const tn_options *options);

/* Whether a task graph's plan is an order and no more: on one processor, or where each task has its
 * own but they share a pool or a launcher. */
bool tn_plans_order_only(const tn_model *model);

/* Whether that is so, and the model's priorities are not all the same. */
bool tn_has_own_order(const tn_model *model);

/* Whether no other rule of dispatch may stand in for the model's: the user has named it, or it is
 * time-shared or first-come, which describe the system and are not a plan's to choose. */
bool tn_keeps_dispatch(const tn_model *model, const tn_options *options);

/* Fails if there is nothing to plan. `purpose` is such as "allocate to". */
tn_status tn_require_machine(const tn_model *model, const char *purpose, tn_error *err);

/* `heuristic` is a name, TN_GIVEN_ALLOCATION, or NULL for the default. Release the prepared model,
 * even after a failure, with tn_prepared_model_free. */
tn_status tn_prepare_model(tn_prepared_model *prepared, const tn_model *model,
                           const tn_options *options, const char *heuristic, tn_compiling compiling,
                           tn_error *err);
void tn_prepared_model_free(tn_prepared_model *prepared);

/* Only chooses the options' heuristic, and fills the allocation, for which there is room. */
tn_status tn_allocate_in_place(tn_prepared_model *prepared, tn_error *err);

/* Makes the experiment allocate afresh in each replication, if the heuristic chooses at random. */
void tn_vary_allocation(tn_prepared_model *prepared);

/* For a run that serves a picture: on this process alone, to its end, and on the faster engine. */
tn_run_settings tn_side_run_settings(const tn_prepared_model *prepared);

/* Fails for a task graph under an online policy. */
tn_status tn_require_allocation(const tn_prepared_model *prepared, tn_error *err);

#endif
