/* The population vectors of a closed network, counted through as the digits of a number. The chain
 * with the most customers is the highest digit, so one customer fewer is never far back. */
#ifndef TN_ANALYTIC_CLOSED_LATTICE_H
#define TN_ANALYTIC_CLOSED_LATTICE_H

#include "model/chains.h"

typedef struct {
    const tn_chains *network;
    uint32_t *present; /* [chains]; the vector in hand */
    size_t index;      /* its number */
    size_t *stride;    /* [chains]; what one customer adds to the number */
    size_t size;
    uint32_t largest; /* the chain of the highest digit */
} tn_lattice;

/* The number of population vectors from the empty one up to the network's own. */
double tn_population_vectors(const tn_chains *network);

/* Starts at the empty vector, for a network whose vectors a size_t can count. Sets arena->failed if
 * memory runs out. */
tn_lattice tn_lattice_create(const tn_chains *network, tn_arena *arena);

/* After the last vector it returns false, and is back at the first. */
bool tn_lattice_next(tn_lattice *lattice);

#endif
