/* The analytic methods, behind one table. */
#ifndef TN_STUDY_METHODS_METHOD_H
#define TN_STUDY_METHODS_METHOD_H

#include "analytic/answer.h"
#include "analytic/markov/markov.h"
#include "study/subject.h"

typedef struct {
    const char *name;
    unsigned workloads; /* a bit for each kind of workload that it is for */
    /* Returns TN_EINPUT, with the reason, if it is not for this model or question. */
    tn_status (*check)(const tn_subject *subject, tn_error *why);
    tn_status (*solve)(const tn_subject *subject, tn_answer *answer, tn_error *err);
} tn_method;

/* The most accurate come first. NULL past the last. */
const tn_method *tn_method_at(size_t index);

/* The error lists the names. */
tn_status tn_method_find(const char *name, const tn_method **method, tn_error *err);

/* Whether a method is for the subject. If not, the error says why. */
tn_status tn_method_check(const tn_method *method, const tn_subject *subject, tn_error *err);

/* Fills an empty answer. */
tn_status tn_method_solve(const tn_method *method, const tn_subject *subject, tn_answer *answer,
                          tn_error *err);

/* Whether, after a method failed so, another is worth trying. */
static inline bool tn_is_beyond_method(tn_status status)
{
    return status == TN_ELIMIT || status == TN_ECONVERGE;
}

/* The answer as `solve` gives it, from "method" on. */
tn_status tn_put_answer(tn_result *result, const tn_method *method, const tn_subject *subject,
                        const tn_answer *answer, tn_error *err);

tn_markov_limits tn_limits_of(const tn_subject *subject);

extern const tn_method tn_mva_method;
extern const tn_method tn_markov_method;
extern const tn_method tn_convolution_method;
extern const tn_method tn_decomposition_method;
extern const tn_method tn_reduction_method;
extern const tn_method tn_operational_method;
extern const tn_method tn_fixed_point_method;
extern const tn_method tn_ldsc_method;
extern const tn_method tn_lisc_method;

#endif
