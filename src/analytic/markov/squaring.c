#include "analytic/markov/squaring.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "analytic/markov/uniformization.h"
#include "analytic/markov/vector.h"

enum { MAX_STATES = 1024 };

/* Products of smaller probabilities would be denormal, which is slow. */
static const double NEGLIGIBLE = 1e-150;

static double powers_for(double ticks)
{
    return log2(ticks + 1) + 2;
}

double tn_squaring_work(const tn_chain *chain, double ticks)
{
    return powers_for(ticks) * chain->states * chain->states * chain->states / 4;
}

bool tn_squaring_suits(const tn_chain *chain, double ticks, size_t spare_bytes)
{
    double states = chain->states;
    double powers = powers_for(ticks);
    if (states > MAX_STATES || powers >= TN_MAX_POWERS ||
        powers * states * states * sizeof(double) > (double)spare_bytes)
        return false;
    /* Past a million ticks, it is the more accurate way even where it is the slower. */
    return ticks > 1e6 ||
           (ticks > 1000 && tn_squaring_work(chain, ticks) < ticks * tn_tick_work(chain));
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

static bool add_power(tn_squaring *squaring)
{
    size_t size = squaring->chain->states;
    double *matrix = TN_ARRAY(&squaring->arena, double, (size * size));
    if (!matrix)
        return false;
    const double *half = squaring->powers > 0 ? squaring->power[squaring->powers - 1] : NULL;
    for (size_t i = 0; i < size; i++) {
        double *row = matrix + i * size;
        if (half) {
            multiply(size, half + i * size, half, row);
        } else {
            row[i] = 1;
            if (!tn_uniformize(squaring->chain, squaring->step, row, NULL))
                return false;
        }
        /* Otherwise the error in the sum of a row would double with each squaring. */
        tn_normalize(row, size);
        for (size_t j = 0; j < size; j++)
            row[j] = row[j] < NEGLIGIBLE ? 0 : row[j];
    }
    squaring->power[squaring->powers++] = matrix;
    return true;
}

bool tn_squaring_multiply(tn_squaring *squaring, unsigned power, double *vector)
{
    while (squaring->powers <= power)
        if (!add_power(squaring))
            return false;
    size_t size = squaring->chain->states;
    double product[MAX_STATES] = {0};
    multiply(size, vector, squaring->power[power], product);
    memcpy(vector, product, size * sizeof *vector);
    return true;
}

double tn_squaring_error(const tn_squaring *squaring)
{
    return 4 * DBL_EPSILON * (squaring->chain->states + 32.0) * squaring->powers;
}

/* What holds for a time t gives what holds for 2t: p(2t) = p(t) P(t), s(2t) = s(t) + s(t) P(t). */
bool tn_transient_by_squaring(const tn_chain *chain, double time, tn_solver *solver,
                              double *distribution, double *spent)
{
    int powers;
    frexp(time * tn_tick_rate(chain), &powers);
    tn_squaring squaring = {chain, .step = ldexp(time, -powers)};
    double *more = TN_ARRAY(&squaring.arena, double, chain->states);
    bool fits = more && tn_uniformize(chain, squaring.step, distribution, spent);
    for (unsigned power = 0; fits && power < (unsigned)powers; power++) {
        /* Scaled to a distribution, so that the unit of time cannot make it underflow. */
        memcpy(more, spent, chain->states * sizeof *more);
        double total = tn_normalize(more, chain->states);
        fits = tn_squaring_multiply(&squaring, power, distribution) &&
               tn_squaring_multiply(&squaring, power, more);
        tn_add_multiple(spent, total, more, chain->states);
    }
    solver->iterations += squaring.powers;
    solver->accuracy += tn_squaring_error(&squaring);
    tn_arena_free(&squaring.arena);
    return fits;
}
