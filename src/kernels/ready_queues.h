/* The ready tasks of a job, its pools, and which task is dispatched next.
 *
 * A queue offers its first task that fits. Tasks with the same needs form a class, of which only
 * the first can be that one, so finding it costs the number of classes, not of tasks. Of the
 * offers, those of zero time go first, and then each by its rank. */
#ifndef TN_KERNELS_READY_QUEUES_H
#define TN_KERNELS_READY_QUEUES_H

#include "base/bitset.h"
#include "base/heap.h"
#include "job/job.h"

typedef struct {
    tn_heap ready;             /* seats, by when they came */
    const tn_task_id *members; /* by seat, which is by rank */
    const tn_need *needs;      /* those that are contended */
    uint32_t need_count;
    uint32_t queue;
} tn_need_class;

typedef struct {
    uint32_t *classes; /* those with a ready task */
    uint32_t class_count;
    uint32_t common_pool; /* or TN_NONE */
    uint32_t offer;       /* its place in `offers`, or TN_NONE */
    bool is_stale;
} tn_task_queue;

typedef struct {
    const tn_job *job;
    uint32_t *free; /* [pools] */
    double arrival; /* orders tasks that come at different instants; the caller may raise it */

    /* Private. */
    tn_need_class *classes;
    uint32_t *class_of; /* [tasks] */
    uint32_t *seat;     /* [tasks] */
    tn_task_queue *queues;
    uint32_t *stale; /* queues whose offer may have changed */
    uint32_t stale_count;
    tn_bitset offers; /* ranks; for a task that takes time, plus the number of tasks */
} tn_ready_queues;

/* Empty, with all pools free, as they are again after each run. Sets arena->failed if memory runs
 * out. O(tasks log tasks). */
tn_ready_queues tn_ready_queues_create(const tn_job *job, tn_arena *arena);

void tn_enqueue(tn_ready_queues *queues, tn_task_id task);

/* Takes the next task out, and its needs from the pools. TN_NONE if none fits. */
tn_task_id tn_dispatch_next(tn_ready_queues *queues);

void tn_release_needs(tn_ready_queues *queues, tn_task_id task);

#endif
