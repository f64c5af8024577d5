#include <float.h>
#include <math.h>
#include <string.h>

#include "analytic/markov/transient.h"
#include "analytic/markov/vector.h"

enum { MAX_STATES = 1024 };

/* Products of smaller probabilities would be denormal, which is slow. */
static const double NEGLIGIBLE = 1e-150;

static double rungs_for(double ticks)
{
    return log2(ticks + 1) + 2;
}

double tn_ladder_work(const tn_chain *chain, double ticks)
{
    return rungs_for(ticks) * chain->states * chain->states * chain->states / 4;
}

bool tn_ladder_suits(const tn_chain *chain, double ticks, size_t spare_bytes)
{
    double states = chain->states;
    double rungs = rungs_for(ticks);
    if (states > MAX_STATES || rungs >= TN_MAX_RUNGS ||
        rungs * states * states * sizeof(double) > (double)spare_bytes)
        return false;
    /* Past a million ticks, it is the more accurate way even where it is the slower. */
    return ticks > 1e6 ||
           (ticks > 1000 && tn_ladder_work(chain, ticks) < ticks * tn_tick_work(chain));
}

/* Adds vector x matrix to `product`. */
static void multiply(size_t size, const double *vector, const double *matrix,
                     double *restrict product)
{
    for (size_t i = 0; i < size; i++) {
        double factor = vector[i];
        if (factor == 0)
            continue;
#pragma omp simd
        for (size_t j = 0; j < size; j++)
            product[j] += factor * matrix[i * size + j];
    }
}

static bool add_rung(tn_ladder *ladder)
{
    size_t size = ladder->chain->states;
    double *matrix = TN_ARRAY(&ladder->arena, double, (size * size));
    if (!matrix)
        return false;
    const double *half = ladder->rungs > 0 ? ladder->rung[ladder->rungs - 1] : NULL;
    for (size_t i = 0; i < size; i++) {
        double *row = matrix + i * size;
        if (half) {
            multiply(size, half + i * size, half, row);
        } else {
            row[i] = 1;
            if (!tn_uniformize(ladder->chain, ladder->step, row, NULL))
                return false;
        }
        /* Otherwise the error in the sum of a row would double with each rung. */
        tn_normalize(row, size);
        for (size_t j = 0; j < size; j++)
            row[j] = row[j] < NEGLIGIBLE ? 0 : row[j];
    }
    ladder->rung[ladder->rungs++] = matrix;
    return true;
}

bool tn_ladder_climb(tn_ladder *ladder, unsigned rung, double *vector)
{
    while (ladder->rungs <= rung)
        if (!add_rung(ladder))
            return false;
    size_t size = ladder->chain->states;
    double product[MAX_STATES] = {0};
    multiply(size, vector, ladder->rung[rung], product);
    memcpy(vector, product, size * sizeof *vector);
    return true;
}

double tn_ladder_error(const tn_ladder *ladder)
{
    return 4 * DBL_EPSILON * (ladder->chain->states + 32.0) * ladder->rungs;
}
