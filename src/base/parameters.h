/* Named constants. */
#ifndef TN_BASE_PARAMETERS_H
#define TN_BASE_PARAMETERS_H

#include "base/names.h"

/* Start from {0}. */
typedef struct {
    tn_names names;
    TN_VECTOR(double) values; /* NaN for an open parameter: an expression that uses it fails */
} tn_parameters;

/* Adds a parameter or changes its value. False when memory runs out. */
bool tn_parameters_set(tn_parameters *parameters, const char *name, double value);
void tn_parameters_free(tn_parameters *parameters);

#endif
