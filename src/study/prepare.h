/* From a model and the options to a prepared model. */
#ifndef TN_STUDY_PREPARE_H
#define TN_STUDY_PREPARE_H

#include "report/result.h"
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

/* Fails for a task graph under an online policy. */
tn_status tn_require_allocation(const tn_prepared_model *prepared, tn_error *err);

/* "model": what was modelled. */
void tn_put_model(tn_result *result, const tn_prepared_model *prepared);

/* "heuristic" and "random", for a task graph. */
void tn_put_allocation(tn_result *result, const tn_prepared_model *prepared);

/* Adds to a list a record with a task's "id" and "processor". */
tn_result *tn_put_task(tn_result *list, const tn_prepared_model *prepared, tn_task_id task);

/* Fills a record with those bounds on the mean time to completion. */
tn_status tn_put_bounds(tn_result *record, const tn_prepared_model *prepared, tn_error *err);

#endif
