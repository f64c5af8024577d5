/* One step of exact mean value analysis (Reiser and Lavenberg 1980): the solution of a closed
 * network, from its solutions with one customer fewer. */
#ifndef TN_ANALYTIC_CLOSED_MVA_STEP_H
#define TN_ANALYTIC_CLOSED_MVA_STEP_H

#include "base/memory.h"

/* The stations at which customers wait. A solution is a row of numbers: each station's mean queue,
 * and then for each station of c > 1 servers the probabilities of 0, ... c - 2 customers there. */
typedef struct {
    uint32_t count;
    const uint32_t *servers; /* [count], or NULL for one each */
} tn_queues;

size_t tn_mva_row_length(tn_queues queues);

/* Customers of one kind. */
typedef struct {
    double population;
    double delay;          /* the demand at all stations where nobody waits */
    const double *demands; /* [queues] */
    const double *without; /* the solution with one fewer of them */
    double throughput;     /* set by the step */
} tn_customers;

/* With no kinds, it gives the empty network. O(kinds x row length). */
void tn_mva_step(tn_queues queues, tn_customers *kinds, size_t count, double *row);

#endif
