/* How much a recorded run says about another. */
#ifndef TN_FIT_SIMILARITY_H
#define TN_FIT_SIMILARITY_H

#include "model/model.h"

/* What is known of a run before it starts. A part that is not known is 0, or NaN for the date. */
typedef struct {
    double tasks;
    double bytes;
    double cores;
    double date;
    const char *const *machines;
    uint32_t machine_count;
} tn_conditions;

/* Whether both name their machines, and have none in common. */
bool tn_on_other_machines(const tn_conditions *a, const tn_conditions *b);

/* Whether two inputs of so many bytes may be the same. */
bool tn_is_same_input(double bytes, double other_bytes);

/* 1 for runs that are alike in all that is known of both, and always above 0. */
double tn_similarity(const tn_conditions *a, const tn_conditions *b);

/* How many equal weights these are worth: Kish's effective sample size. */
double tn_effective_count(const double *weights, size_t count);

#endif
