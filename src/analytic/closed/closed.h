/* The long run of a closed network with a product form. */
#ifndef TN_ANALYTIC_CLOSED_CLOSED_H
#define TN_ANALYTIC_CLOSED_CLOSED_H

#include "analytic/markov/markov.h"
#include "model/chains.h"

typedef struct {
    double throughput;        /* of all chains together */
    double *chain_throughput; /* [chains] */
    double *utilization;      /* [devices]; of a delay, the mean number there */
    double *queue;            /* [devices] */

    bool exact;
    const char *how;
    double accuracy;   /* relative, and numerical only */
    size_t iterations; /* of the approximation */
} tn_closed_solution;

/* Exact MVA if the population vectors up to the network's own fit the limits, and otherwise
 * approximate MVA. Load-dependent demands are solved by convolution. The solution lives in the
 * arena. */
tn_status tn_solve_closed(const tn_chains *network, const tn_markov_limits *limits, tn_arena *arena,
                          tn_closed_solution *solution, tn_error *err);

/* The most utilized device that is no delay, or TN_NONE. */
uint32_t tn_bottleneck(const tn_chains *network, const tn_closed_solution *solution);

/* ---- The methods. Each gets a solution with zeroed arrays. ---- */

/* These two set the chains' throughputs and the queues of all but the delays. The first fails with
 * TN_ELIMIT before it does any work. */
tn_status tn_exact_mva(const tn_chains *network, const tn_markov_limits *limits, tn_arena *scratch,
                       tn_closed_solution *solution, tn_error *err);
tn_status tn_approximate_mva(const tn_chains *network, tn_arena *scratch,
                             tn_closed_solution *solution, tn_error *err);

/* For one chain. O(devices x population^2). */
tn_status tn_solve_loads(const tn_chains *network, tn_arena *scratch, tn_closed_solution *solution,
                         tn_error *err);

/* Fails with TN_ELIMIT if tn_solve_loads would take too long. */
tn_status tn_check_load_work(double population, uint32_t devices, tn_error *err);

#endif
