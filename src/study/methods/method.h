/* What an analytic method provides, and what all of them share. */
#ifndef TN_STUDY_METHODS_METHOD_H
#define TN_STUDY_METHODS_METHOD_H

#include "analytic/answer.h"
#include "analytic/markov/markov.h"
#include "study/prepared_model.h"

typedef struct {
    tn_trait needs;
    /* Returns TN_EINPUT, with the reason, if it is not for this model or question. */
    tn_status (*check)(const tn_prepared_model *prepared, tn_error *why);
    tn_status (*solve)(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err);
    tn_features honours; /* beside those of the machine, which `check` judges */
    tn_features shifts;  /* a start-up or progress that it takes by starting at the origin */
} tn_method;

/* Whether, after a method failed so, another is worth trying. */
static inline bool tn_is_beyond_method(tn_status status)
{
    return status == TN_ELIMIT || status == TN_ECONVERGE;
}

tn_markov_limits tn_limits_of(const tn_prepared_model *prepared);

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
