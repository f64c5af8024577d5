/* Vectors with a number for each state. */
#ifndef TN_ANALYTIC_MARKOV_VECTOR_H
#define TN_ANALYTIC_MARKOV_VECTOR_H

#include <stddef.h>

/* Scales a vector to a sum of 1, and returns the sum that it had. */
double tn_normalize(double *vector, size_t count);

#endif
