/* The parts of a job's net that do not depend on how its tasks get their processors: pools, the
 * launcher, the start-up, lags, and a task from its dispatch to its end. */
#ifndef TN_COMPILE_RUNTIME_H
#define TN_COMPILE_RUNTIME_H

#include "compile/stations.h"

typedef struct {
    tn_builder *b;
    const tn_job *job;
    tn_stations stations;
    tn_place_id *pools;        /* [pools]; their free units */
    tn_dispatcher_id launcher; /* or TN_NONE */
    tn_place_id first_inbox; /* a task is ready when all that it waits for has put a token there */
    tn_place_id done;
} tn_runtime_net;

/* Adds the stations, the pools and the launcher to an empty net, with their measures. The caller
 * adds the inboxes and `done`. Sets b->scratch.failed if memory runs out. */
tn_runtime_net tn_add_runtime(tn_builder *b);

/* A dispatcher for tasks on any processor. */
tn_dispatcher_id tn_add_common_dispatcher(const tn_runtime_net *r);

/* Gives a dispatcher a line, in which a task that does not fit is passed. `name` may be NULL. */
void tn_serve_first_come(tn_builder *b, tn_dispatcher_id id, const char *name);

/* A task on the processor that the job has it on now. */
typedef struct {
    tn_task_id task;
    const char *where; /* a suffix for names, or NULL */
    int32_t priority;  /* of its immediate transitions: its own, and above those of dispatches */
    double mean;
    tn_place_id fetched; /* it also needs so many tokens there to run */
    tn_tokens fetches;
} tn_placed_task;

static inline tn_label tn_task_label(const tn_runtime_net *r, const char *role,
                                     const tn_placed_task *t)
{
    return TN_LABEL(role, tn_name(&r->job->graph->names, t->task), t->where);
}

/* Makes a transition take a task's needs. It is a member of `dispatcher`, which may be TN_NONE. */
void tn_take_needs(const tn_runtime_net *r, tn_transition_id id, tn_dispatcher_id dispatcher,
                   tn_task_id task);

/* Leads a task from its dispatch through the launcher, if it has to pass one. Returns the
 * transition after which it runs. */
tn_transition_id tn_add_launch(const tn_runtime_net *r, const tn_placed_task *t,
                               tn_transition_id dispatch);

/* Adds the attempts of a task that takes time. Returns the transition that ends the last. */
tn_transition_id tn_add_attempts(const tn_runtime_net *r, const tn_placed_task *t,
                                 tn_transition_id start);

/* Makes a transition give back a task's needs, and count it as done if it has no children. */
void tn_end_task(const tn_runtime_net *r, tn_transition_id id, tn_task_id task);

/* Adds an edge's lag. Returns the place in which it begins, or TN_NONE, and sets *end. */
tn_place_id tn_add_lag(const tn_runtime_net *r, tn_edge_id edge, tn_transition_id *end);

typedef TN_VECTOR(tn_place_id) tn_places;

/* Adds a token for the inbox of each task that has a release time. With `gates`, the places whose
 * tokens begin these waits start empty, and are added to that list. */
void tn_add_releases(const tn_runtime_net *r, tn_places *gates);

#endif
