/* The kinds of workload. Commands, options and methods ask for a trait, never for a kind, so a new
 * kind gets all that its traits allow. */
#ifndef TN_MODEL_WORKLOAD_H
#define TN_MODEL_WORKLOAD_H

#include <stdbool.h>

typedef enum { TN_GRAPH, TN_NET, TN_PROGRAM, TN_TYPES, TN_CHAINS, TN_WORKLOADS } tn_workload;

typedef enum {
    TN_ANY_WORKLOAD = 0,
    TN_HAS_TASKS = 1 << 0,   /* with their times, and processors to run them */
    TN_HAS_JOB = 1 << 1,     /* which ends, and may arrive in a stream */
    TN_HAS_GRAPH = 1 << 2,   /* whose tasks are allocated to processors */
    TN_HAS_PROGRAM = 1 << 3, /* this and the rest: that member of tn_model is set */
    TN_HAS_TYPES = 1 << 4,
    TN_HAS_CHAINS = 1 << 5,
    TN_HAS_NET = 1 << 6
} tn_trait;

typedef struct {
    const char *name;        /* in a result, and of its element in a model file */
    const char *description; /* for messages */
    unsigned traits;
} tn_workload_kind;

extern const tn_workload_kind tn_workloads[TN_WORKLOADS];

/* TN_WORKLOADS if none has this name. */
tn_workload tn_workload_named(const char *name);

static inline bool tn_workload_has(tn_workload workload, tn_trait trait)
{
    return workload < TN_WORKLOADS && (tn_workloads[workload].traits & trait) == trait;
}

#endif
