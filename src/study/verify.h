/* What `solve` does with an approximate answer. */
#ifndef TN_STUDY_VERIFY_H
#define TN_STUDY_VERIFY_H

#include "report/outcome.h"
#include "study/prepared_model.h"

/* Measures its error. If that is large or unknown, it warns of a method that the user named, and
 * gives a simulated answer in place of any other. */
tn_status tn_verify_solution(const tn_prepared_model *prepared, tn_arena *arena,
                             tn_solve_outcome *solution, tn_error *err);

#endif
