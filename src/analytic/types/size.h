/* How many tangible states a system of task types has, without looking at any. */
#ifndef TN_ANALYTIC_TYPES_SIZE_H
#define TN_ANALYTIC_TYPES_SIZE_H

#include "analytic/types/lumping.h"

/* A lower bound: the states that Poisson arrivals reach before any task ends, or the values of one
 * spawn's counter. */
double tn_types_least_states(const tn_model *model);

/* An estimate for a submodel, as if every combination could be reached. Without preemption it is an
 * upper bound. O(model). */
double tn_submodel_states(const tn_lumping *lumping, tn_band band);

#endif
