/* The shape of net that the kernels run: tasks that each fire once, on processors, joined by plain
 * or timed edges. It is found by looking at the arcs, whatever the net was made from. */
#ifndef TN_KERNELS_SHAPE_H
#define TN_KERNELS_SHAPE_H

#include "net/question.h"

typedef struct {
    uint32_t from;
    uint32_t to;
    uint32_t timer; /* TN_NONE if it takes no time */
} tn_shape_edge;

typedef struct {
    uint32_t processor;
    uint32_t timer;   /* TN_NONE if it takes no time */
    uint32_t rank;    /* on its processor the smaller wins (Z); no two are equal there */
    int32_t priority; /* of its start among all starts; no two are equal */
} tn_shape_task;

typedef struct {
    uint32_t cores;
    bool in_order; /* each of its tasks waits for the one before it in `order` to start */
} tn_shape_processor;

typedef struct {
    uint32_t task_count;
    uint32_t edge_count;
    uint32_t processor_count;
    tn_shape_task *tasks;
    tn_shape_edge *edges;
    tn_shape_processor *processors;
    tn_groups inputs;  /* edges, by the task that they lead to */
    tn_groups outputs; /* edges, by the task that they come from */
    tn_groups members; /* tasks, by processor, in the order of their ranks */
    uint32_t *order; /* [tasks]; those that wait for nothing first, and each after all that it waits
                        for */
    bool has_lists;  /* some task waits for a start, which no edge shows */

    /* The timed transitions. */
    uint32_t timer_count;
    double *means;
    uint64_t *activities;
    const tn_law **laws;
    bool all_exponential;
    bool has_atoms;

    /* Each measure is a linear function of a processor's free cores. */
    const tn_question *question;
    uint32_t *measured; /* [measures]; that processor */
} tn_shape;

/* False if the net or the question has another shape, or, with arena->failed set, if memory runs
 * out. The shape borrows from both. O(net log net). */
bool tn_recognise_shape(const tn_net *net, const tn_question *question, tn_shape *shape,
                        tn_arena *arena);

/* Whether a task can ever wait for a core of this processor. */
static inline bool tn_is_contended(const tn_shape *shape, uint32_t processor)
{
    return shape->processors[processor].cores < tn_group_size(shape->members, processor);
}

/* A measure's total over a run that took `time`, in which its processor's tasks took `busy`. */
TN_INLINE double tn_shape_total(const tn_measure *measure, uint32_t cores, double busy, double time)
{
    return (measure->offset + measure->factor * cores) * time - measure->factor * busy;
}

#endif
