#include "base/parameters.h"

#include <stdlib.h>

bool tn_parameters_set(tn_parameters *parameters, const char *name, double value)
{
    if (!TN_RESERVE(parameters->values, 1))
        return false;
    uint32_t number = tn_names_add(&parameters->names, name);
    if (number == TN_NONE)
        return false;
    parameters->values.at[number] = value;
    parameters->values.count = parameters->names.list.count;
    return true;
}

void tn_parameters_free(tn_parameters *parameters)
{
    tn_names_free(&parameters->names);
    free(parameters->values.at);
    *parameters = (tn_parameters){0};
}
