/* From a method's answer, whose CDF is still a function, to the figures of an outcome. */
#ifndef TN_STUDY_METHODS_SOLUTION_H
#define TN_STUDY_METHODS_SOLUTION_H

#include "analytic/answer.h"
#include "report/outcome.h"
#include "study/prepared_model.h"

/* May set arena->failed. */
tn_status tn_summarise_answer(tn_method_id method, const tn_prepared_model *prepared,
                              const tn_answer *answer, tn_arena *arena, tn_solve_outcome *out,
                              tn_error *err);

#endif
