/* Gives a random model the features of a runtime, for property tests. */
#ifndef TESTS_RANDOM_RUNTIME_H
#define TESTS_RANDOM_RUNTIME_H

#include "job/features.h"

/* Adds each of the `allowed` features with probability 1/2, to a model whose tasks have processors.
 * Constant times are multiples of `grid`, unless that is 0. */
void add_random_runtime(tn_model *model, tn_features allowed, double grid, uint64_t seed);

#endif
