/* Vectors with a number for each state. */
#ifndef TN_ANALYTIC_MARKOV_VECTOR_H
#define TN_ANALYTIC_MARKOV_VECTOR_H

#include <stddef.h>

/* Scales a vector to a sum of 1, and returns the sum that it had. */
double tn_normalize(double *vector, size_t count);

/* Adds factor x vector to `sum`, unless that is NULL. The factor is not negative. */
static inline void tn_add_multiple(double *sum, double factor, const double *vector, size_t count)
{
    for (size_t i = 0; sum && factor > 0 && i < count; i++)
        sum[i] += factor * vector[i];
}

#endif
