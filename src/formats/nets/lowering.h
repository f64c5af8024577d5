/* Capacities, dispatchers, sharing and servers, restated as inhibitor arcs, guards and
 * marking-dependent rates, for a format that has only those. */
#ifndef TN_FORMATS_NETS_LOWERING_H
#define TN_FORMATS_NETS_LOWERING_H

#include "net/net.h"

typedef struct {
    const tn_net *net;
    tn_groups
        rivals; /* the members of each dispatcher, then those on each shared host and the bus */
    TN_VECTOR(tn_op) code;
    tn_arena arena; /* `failed` also tells of `code` */
} tn_lowering;

tn_lowering tn_lowering_open(const tn_net *net);
void tn_lowering_close(tn_lowering *lowering);

/* An expression lasts until the next call. It is void if arena.failed is set. */

/* The multiplicity of the inhibitor arc that keeps an output arc within its place's capacity. 0 if
 * none is needed, or no constant one can. */
tn_tokens tn_lowered_capacity(const tn_net *net, tn_transition_id id, const tn_arc *out);

/* The guard, the room that those arcs do not keep, and the part of Z that priorities do not give.
 */
tn_expr tn_lowered_guard(tn_lowering *lowering, tn_transition_id id);

/* The rate of an exponential transition, were it to have one server, a mean of 1 and no sharing. */
tn_expr tn_lowered_rate(tn_lowering *lowering, tn_transition_id id);

#endif
