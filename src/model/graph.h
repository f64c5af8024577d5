/* A task graph. Add tasks and edges, then call tn_graph_finish. */
#ifndef TN_MODEL_GRAPH_H
#define TN_MODEL_GRAPH_H

#include "base/groups.h"
#include "model/machine.h"

typedef uint32_t tn_task_id;
typedef uint32_t tn_edge_id;

enum { TN_MAX_TASKS = 100000000, TN_MAX_EDGES = 300000000, TN_MAX_RETRIES = 1000000000 };

/* A run of one item, which holds on every processor, or of one item for each processor. */
typedef struct {
    uint32_t first;
    uint32_t count;
} tn_list;

typedef struct {
    tn_list means;      /* in graph.means; a single mean is the time at speed 1 */
    tn_list laws;       /* in graph.laws */
    tn_processor_id on; /* or TN_NONE */
    uint32_t line;
    double priority;
    const double *demands; /* [resources], in graph.arena: its total mean time at each; or NULL */
    double away;           /* their sum */
} tn_task;

/* So much of a pool. */
typedef struct {
    uint32_t pool;
    uint32_t amount;
} tn_need;

#define TN_UNLIMITED_RETRIES UINT32_MAX

/* What a runtime knows of a task. It stands apart from tn_task, since most large graphs have none
 * of it, and planning them is bound by the cache. */
typedef struct {
    uint32_t kind;  /* among graph.kinds, or TN_NONE */
    uint32_t cores; /* at least 1 */
    double memory;
    tn_list uses;          /* in graph.uses; of the machine's pools, each at most once */
    double bytes;          /* all that it reads and writes */
    double external_bytes; /* those of them that no task writes, or that none reads */
    double fail;           /* the chance that an attempt fails; below 1 */
    uint32_t retries;
    bool is_untimed; /* its mean stands in for one that the file does not give */
} tn_task_profile;

#define TN_PLAIN_PROFILE \
    ((tn_task_profile){.kind = TN_NONE, .cores = 1, .retries = TN_UNLIMITED_RETRIES})

typedef struct {
    tn_task_id from;
    tn_task_id to;
    double packets;
    uint32_t line;
} tn_edge;

typedef enum {
    TN_DISPATCH_PRIORITY,
    TN_DISPATCH_IN_ORDER,
    TN_DISPATCH_TIME_SHARED,
    TN_DISPATCH_FIRST_COME,
    TN_DISPATCH_COUNT
} tn_dispatch;

extern const char *const tn_dispatch_names[TN_DISPATCH_COUNT];

typedef struct {
    tn_names names;
    TN_VECTOR(tn_task) tasks;
    TN_VECTOR(tn_edge) edges;
    TN_VECTOR(double) means;
    TN_VECTOR(tn_law) laws; /* the first is the graph's own */
    tn_dispatch dispatch;

    /* These two may stop short: read them with tn_profile_of and tn_lag_of. */
    TN_VECTOR(tn_task_profile) profiles;
    TN_VECTOR(double) lags;
    TN_VECTOR(tn_need) uses;
    tn_names kinds;                   /* tasks of one kind run the same program */
    TN_VECTOR(double) kind_slowdowns; /* may stop short too */
    double slowdown;                  /* the cv of a factor on all times of a run */
    bool clamps_needs; /* as in an import: a task that is too large takes the largest processor */

    /* Set by tn_graph_finish. */
    tn_groups inputs;  /* the edges into each task */
    tn_groups outputs; /* the edges out of each task */
    tn_task_id *order; /* [tasks]; predecessors first, and otherwise as the file has them */

    tn_arena arena; /* also holds the values of empirical laws */
} tn_graph;

/* The law of a task that has none of its own. */
#define TN_GRAPH_LAW ((tn_list){0, 1})

/* Adds a task with these means, which are copied in. Its other fields come from `task`. Fails on
 * a repeated or empty name and on a negative mean. */
tn_status tn_graph_add_task(tn_graph *graph, const char *name, const double *means,
                            size_t mean_count, tn_task task, const char *file, tn_error *err);

/* Fails on a negative size. */
tn_status tn_graph_add_edge(tn_graph *graph, tn_edge edge, const char *file, tn_error *err);

static inline tn_task_profile tn_profile_of(const tn_graph *graph, tn_task_id task)
{
    return task < graph->profiles.count ? graph->profiles.at[task] : TN_PLAIN_PROFILE;
}

/* The constant wait between a parent's end and the transfer. */
static inline double tn_lag_of(const tn_graph *graph, tn_edge_id edge)
{
    return edge < graph->lags.count ? graph->lags.at[edge] : 0;
}

/* These give the place to change one, which lasts until the next call; NULL without memory. */
tn_task_profile *tn_edit_profile(tn_graph *graph, tn_task_id task);
double *tn_edit_lag(tn_graph *graph, tn_edge_id edge);
double *tn_edit_kind_slowdown(tn_graph *graph, uint32_t kind);

/* Indexes the graph. Fails on an empty graph, a repeated edge, or a cycle, which it spells out.
 * O(tasks log tasks + edges). */
tn_status tn_graph_finish(tn_graph *graph, const char *file, tn_error *err);

/* Fills `order` with the topological order that always takes the ready task of highest priority,
 * and the earlier task among equals. `priority` may be NULL. O(tasks log tasks + edges). */
tn_status tn_graph_order(const tn_graph *graph, const double *priority, tn_task_id *order,
                         tn_error *err);

void tn_graph_free(tn_graph *graph);

#endif
