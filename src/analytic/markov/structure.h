/* What the arcs of a net tell about its chain, before any state is seen. */
#ifndef TN_ANALYTIC_MARKOV_STRUCTURE_H
#define TN_ANALYTIC_MARKOV_STRUCTURE_H

#include "net/net.h"

/* Labels each transition. Immediate ones with different labels cannot affect each other within an
 * instant, nor interrupt an Erlang transition together, so one order of them stands for all. NULL,
 * with arena->failed set, if memory runs out. */
uint32_t *tn_interference_groups(const tn_net *net, tn_arena *arena);

/* Marks the timed transitions that fire at most once and that nothing else can disable, such as
 * tasks. If k of them are enabled together, at least 2^k tangible markings can be reached. NULL,
 * with arena->failed set, if memory runs out. */
bool *tn_independent_one_shots(const tn_net *net, tn_arena *arena);

#endif
