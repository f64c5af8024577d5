#include "fit/similarity.h"

/* Each of these differences halves a run's weight. Those of size are logarithms of ratios. */
#define DATE_SCALE (7 * 86400.0)
#define TASKS_SCALE 0.5
#define CORES_SCALE 0.5
#define BYTES_SCALE 1.0

#define WEIGHT_ON_OTHER_MACHINES 0.125
#define SAME_INPUT_SCALE 0.2

bool tn_on_other_machines(const tn_conditions *a, const tn_conditions *b)
{
    for (uint32_t i = 0; i < a->machine_count; i++)
        for (uint32_t j = 0; j < b->machine_count; j++)
            if (strcmp(a->machines[i], b->machines[j]) == 0)
                return false;
    return a->machine_count > 0 && b->machine_count > 0;
}

static double squared_distance(double a, double b, double scale)
{
    return a > 0 && b > 0 ? pow(log(a / b) / scale, 2) : 0;
}

bool tn_is_same_input(double bytes, double other_bytes)
{
    return squared_distance(bytes, other_bytes, SAME_INPUT_SCALE) <= 1;
}

double tn_similarity(const tn_conditions *a, const tn_conditions *b)
{
    double size = squared_distance(a->tasks, b->tasks, TASKS_SCALE) +
                  squared_distance(a->cores, b->cores, CORES_SCALE) +
                  squared_distance(a->bytes, b->bytes, BYTES_SCALE);
    double age = isnan(a->date - b->date) ? 0 : fabs(a->date - b->date) / DATE_SCALE;
    return (tn_on_other_machines(a, b) ? WEIGHT_ON_OTHER_MACHINES : 1) / (1 + size) / (1 + age);
}

double tn_effective_count(const double *weights, size_t count)
{
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i];
        squares += weights[i] * weights[i];
    }
    return squares > 0 ? sum * sum / squares : 0;
}
