/* The closed network of each set of tasks that run together. MVA solves a set from its subsets, and
 * sets share most of those, so each is solved once and kept. */
#ifndef TN_ANALYTIC_CONTENTION_MIXES_H
#define TN_ANALYTIC_CONTENTION_MIXES_H

#include "analytic/closed/mva_step.h"
#include "analytic/contention/task_system.h"
#include "analytic/markov/keys.h"

enum { TN_LARGEST_MIX = 30 };

typedef struct {
    uint32_t count;
    tn_task_id task[TN_LARGEST_MIX]; /* in rising order; each takes time */
} tn_mix_of_tasks;

typedef struct {
    tn_queues queues;
    uint32_t *station; /* [queues] */

    /* Private. */
    const tn_task_system *system;
    uint32_t *queue_at; /* [stations]; TN_NONE where nobody waits */
    double *demands;    /* [TN_LARGEST_MIX x queues]; scratch */
    size_t row_length;
    tn_keys known;
    TN_VECTOR(double) rows; /* [known x row_length] */
    size_t spare_bytes;
    tn_arena arena;
} tn_mixes;

/* Free it even after a failure. */
tn_status tn_mixes_init(tn_mixes *mixes, const tn_task_system *system, tn_error *err);
void tn_mixes_free(tn_mixes *mixes);

size_t tn_mixes_bytes(const tn_mixes *mixes);

typedef struct {
    double rate[TN_LARGEST_MIX]; /* at which each task ends */
    const double *queue;         /* [queues]; valid until the next call */
} tn_mix_solution;

/* TN_ELIMIT if all that is kept would pass `max_bytes`. */
tn_status tn_solve_mix(tn_mixes *mixes, const tn_mix_of_tasks *mix, size_t max_bytes,
                       tn_mix_solution *solution, tn_error *err);

#endif
