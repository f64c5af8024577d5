#include "analytic/markov/vector.h"

double tn_normalize(double *vector, size_t count)
{
    long double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += vector[i];
    double total = (double)sum;
    for (size_t i = 0; total > 0 && i < count; i++)
        vector[i] /= total;
    return total;
}
