/* Kuehn's two-moment method (sections 2.3 and 2.4). */
#ifndef TN_ANALYTIC_PROGRAMS_REDUCTION_H
#define TN_ANALYTIC_PROGRAMS_REDUCTION_H

#include "analytic/answer.h"
#include "analytic/programs/formula.h"

typedef struct {
    double mean;
    double variance;
    bool exact;
    bool fits; /* its distribution is the one that eq. 8 fits to these moments */
} tn_time;

static inline double tn_scov(tn_time time)
{
    return time.mean > 0 ? time.variance / time.mean / time.mean : 0;
}

bool tn_is_exponential(tn_time time);

/* A way to evaluate a formula. It fills `times`, which has a slot for each step, and sets the
 * answer's `how` and `accuracy`; it may add a CDF and figures of effort. */
typedef tn_status tn_formula_evaluator(const tn_formula *formula, tn_time *times, tn_answer *answer,
                                       tn_error *err);

/* O(steps). */
tn_status tn_reduce(const tn_formula *formula, tn_time *times, tn_answer *answer, tn_error *err);

/* One step, from the times of the earlier ones. Only a maximum or a minimum needs the fit. */
tn_time tn_reduce_step(const tn_step *step, const tn_time *times);

#endif
