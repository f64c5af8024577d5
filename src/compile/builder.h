/* What all compilers share. When memory runs out, these mark the net as failed and go on. */
#ifndef TN_COMPILE_BUILDER_H
#define TN_COMPILE_BUILDER_H

#include "compile/compile.h"

typedef struct {
    const tn_model *model;
    tn_job *job; /* of a task graph, else NULL */
    tn_compiling how;
    tn_net *net;
    tn_compiled *out;
    tn_arena scratch; /* freed when the net is built */
    char *name;       /* private */
} tn_builder;

/* The name "role_first_second", without the parts that are NULL. It gets a number if it is taken.
 */
typedef struct {
    const char *role;
    const char *first;
    const char *second;
} tn_label;

#define TN_LABEL(role, first, second) ((tn_label){role, first, second})

tn_place_id tn_new_place(tn_builder *b, tn_label label, tn_tokens initial);
tn_transition_id tn_new_transition(tn_builder *b, tn_label label, tn_transition transition);

static inline void tn_takes(tn_builder *b, tn_transition_id id, tn_place_id place, tn_tokens tokens)
{
    tn_net_add_arc(b->net, id, TN_INPUT, tn_plain_arc(place, tokens));
}

static inline void tn_gives(tn_builder *b, tn_transition_id id, tn_place_id place, tn_tokens tokens)
{
    tn_net_add_arc(b->net, id, TN_OUTPUT, tn_plain_arc(place, tokens));
}

/* Adds a place that `before` marks, and a transition that empties it. */
tn_transition_id tn_add_step(tn_builder *b, tn_transition_id before, tn_label place_label,
                             tn_label step_label, tn_transition step);

/* Adds to what a transition's firing means for the job. */
void tn_add_role(tn_builder *b, tn_transition_id id, uint32_t flags, uint32_t subject);

/* A timed transition with this stream of random numbers. */
tn_transition tn_activity_of(tn_builder *b, uint32_t activity, double mean, const tn_law *law);

/* A transfer of so many packets between processors, which must take time. Fails if a platform has
 * no route for it. */
tn_status tn_transfer_of(tn_builder *b, uint32_t activity, tn_processor_id from, tn_processor_id to,
                         double packets, tn_transition *transfer, tn_error *err);

/* Postfix code of a length that is not known beforehand. */
typedef TN_VECTOR(tn_op) tn_code;

void tn_emit(tn_builder *b, tn_code *code, const tn_op *ops, size_t count);

/* Copies postfix code into the net. */
const tn_expr *tn_new_code(tn_builder *b, const tn_op *ops, size_t count);
tn_expr_id tn_new_expr(tn_builder *b, const tn_op *ops, size_t count);

/* Lists a measure as "kind.id", or "kind" if `id` is NULL, and returns its number. Ratios come
 * last. */
uint32_t tn_new_measure(tn_builder *b, const char *kind, const char *id, tn_measure measure);

/* The share of so many servers that are busy, where a place holds the free ones. */
tn_measure tn_utilization_of(tn_place_id free_servers, uint32_t servers);
tn_measure tn_tokens_of(tn_place_id place);
tn_measure tn_throughput_of(tn_transition_id transition); /* it is watched */

/* Little's law, from the numbers of two measures. It is watched. */
tn_measure tn_response_of(uint32_t queue, uint32_t throughput);

#endif
