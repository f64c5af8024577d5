/* Nothing happens in a job before its origin: the start-up, or now. A method solves the job from
 * there on, and these add the constant to its answer. */
#ifndef TN_STUDY_METHODS_ORIGIN_H
#define TN_STUDY_METHODS_ORIGIN_H

#include "analytic/answer.h"
#include "study/prepared_model.h"

/* Gives `rest` the same allocation and question, with the origin for its time 0. Fails, with the
 * reason, where that would change the answer. Release it, even after a failure, with
 * tn_prepared_model_free. */
tn_status tn_prepare_from_origin(tn_prepared_model *rest, const tn_prepared_model *whole,
                                 tn_error *why);

/* Turns an answer about the rest into one about the whole. */
tn_status tn_shift_answer(const tn_prepared_model *whole, tn_answer *answer, tn_error *err);

#endif
