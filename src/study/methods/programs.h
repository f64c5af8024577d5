/* A prepared model, as the methods that reduce a job's structure see it. */
#ifndef TN_STUDY_METHODS_PROGRAMS_H
#define TN_STUDY_METHODS_PROGRAMS_H

#include "analytic/programs/solve.h"
#include "study/prepared_model.h"

static inline tn_program_problem tn_program_problem_of(const tn_prepared_model *prepared)
{
    return (tn_program_problem){prepared->model,
                                tn_is_allocated(prepared) ? &prepared->allocation : NULL,
                                prepared->question.horizon == TN_LONG_RUN, NULL};
}

#endif
