/* The analytic methods, behind one table. */
#ifndef TN_STUDY_METHODS_TABLE_H
#define TN_STUDY_METHODS_TABLE_H

#include "study/methods/method.h"

/* Whether a method is for this kind of workload. */
bool tn_method_is_for(tn_method_id method, const tn_model *model);

/* Whether a method applies to the model and the question. If not, the error says why. */
tn_status tn_method_check(tn_method_id id, const tn_prepared_model *prepared, tn_error *err);

/* Fills an empty answer. */
tn_status tn_method_solve(tn_method_id id, const tn_prepared_model *prepared, tn_answer *answer,
                          tn_error *err);

#endif
