/* A subject, as the methods that reduce a job's structure see it. */
#ifndef TN_STUDY_METHODS_PROGRAMS_H
#define TN_STUDY_METHODS_PROGRAMS_H

#include "analytic/programs/solve.h"
#include "study/subject.h"

static inline tn_jobs tn_jobs_of(const tn_subject *subject)
{
    return (tn_jobs){subject->model, tn_is_allocated(subject) ? &subject->allocation : NULL,
                     subject->question.horizon == TN_LONG_RUN};
}

#endif
