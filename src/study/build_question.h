/* From the options to the question that is put to a prepared model's net. */
#ifndef TN_STUDY_BUILD_QUESTION_H
#define TN_STUDY_BUILD_QUESTION_H

#include "study/prepared_model.h"

/* Whether the question names places or transitions. */
bool tn_asks_by_name(const tn_options *options);

/* Fills prepared->question, once it has its net. */
tn_status tn_build_question(tn_prepared_model *prepared, tn_error *err);

#endif
