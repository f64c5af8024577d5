#include "analytic/closed/lattice.h"

double tn_population_vectors(const tn_chains *network)
{
    double vectors = 1;
    for (uint32_t chain = 0; chain < network->count; chain++)
        vectors *= network->at[chain].population + 1.0;
    return vectors;
}

static uint32_t chain_of_digit(const tn_lattice *lattice, uint32_t digit)
{
    return digit + 1 == lattice->network->count ? lattice->largest
                                                : digit + (digit >= lattice->largest);
}

tn_lattice tn_lattice_create(const tn_chains *network, tn_arena *arena)
{
    tn_lattice lattice = {network, TN_ARRAY(arena, uint32_t, network->count),
                          .stride = TN_ARRAY(arena, size_t, network->count), .size = 1};
    for (uint32_t chain = 0; chain < network->count; chain++)
        if (network->at[chain].population > network->at[lattice.largest].population)
            lattice.largest = chain;
    for (uint32_t digit = 0; lattice.stride && digit < network->count; digit++) {
        uint32_t chain = chain_of_digit(&lattice, digit);
        lattice.stride[chain] = lattice.size;
        lattice.size *= network->at[chain].population + (size_t)1;
    }
    return lattice;
}

bool tn_lattice_next(tn_lattice *lattice)
{
    lattice->index++;
    for (uint32_t digit = 0; digit < lattice->network->count; digit++) {
        uint32_t chain = chain_of_digit(lattice, digit);
        if (lattice->present[chain]++ < lattice->network->at[chain].population)
            return true;
        lattice->present[chain] = 0;
    }
    lattice->index = 0;
    return false;
}
