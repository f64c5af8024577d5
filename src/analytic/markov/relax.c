#include "analytic/markov/relax.h"

#include <math.h>

#include "analytic/markov/vector.h"
#include "base/extremes.h"

/* Each state hands its flow to its successors, where it waits for their turn. That is Gauss-Seidel
 * without the transposed matrix. */
static inline void push_flow(const tn_chain *chain, uint32_t state, double probability,
                             double *inflow)
{
    tn_prefetch_arcs(chain, state, 1);
    inflow[state] = 0;
    TN_EACH_ARC (arc, chain, state)
        inflow[arc->to] += probability * tn_arc_rate(chain, arc);
}

void tn_prepare_sweeps(const tn_chain *chain, const double *x, tn_relaxation *relaxation)
{
    /* This drops what came from earlier states, which will send it again. */
    for (uint32_t state = 0; state < chain->states; state++)
        push_flow(chain, state, x[state], relaxation->inflow);
}

void tn_relax(const tn_chain *chain, unsigned sweeps, double weight, double *x,
              tn_relaxation *relaxation)
{
    double *inflow = relaxation->inflow;
    double largest_change = relaxation->largest_change;
    while (sweeps-- > 0) {
        for (uint32_t state = 0; state < chain->states; state++) {
            double balanced = inflow[state] * (1 / chain->exit_rate.at[state]);
            double probability = weight * balanced + (1 - weight) * x[state];
            double least = balanced / 2 + TN_LEAST_PROBABILITY;
            probability = tn_larger(probability, least);
            if (sweeps == 0 && fabs(probability - x[state]) > largest_change * probability)
                largest_change = fabs(probability - x[state]) / probability;
            x[state] = probability;
            push_flow(chain, state, probability, inflow);
        }
    }
    relaxation->largest_change = largest_change;
}

void tn_gauss_seidel(const tn_chain *chain, unsigned sweeps, double weight, double *x,
                     tn_relaxation *relaxation)
{
    tn_prepare_sweeps(chain, x, relaxation);
    tn_relax(chain, sweeps, weight, x, relaxation);
    tn_normalize(x, chain->states);
}
