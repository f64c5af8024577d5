/* What is replicated, and what replicates it. */
#ifndef TN_SIM_EXPERIMENT_H
#define TN_SIM_EXPERIMENT_H

#include "kernels/kernel.h"
#include "sim/player.h"
#include "sim/team.h"

typedef struct {
    tn_engine engine;
    uint64_t seed;
    size_t workers;
    tn_instruction_set instructions; /* at most tn_best_instruction_set() */
    bool reduces_variance;           /* by strata, and a control for the time to the goal */
    tn_team team;
    const volatile sig_atomic_t *stop; /* may be NULL */
} tn_run_settings;

typedef struct tn_experiment tn_experiment;

/* One that sets a hook begins its own struct with this one. Hooks run in any thread or process. */
struct tn_experiment {
    const tn_model *model; /* that the net is of; may be NULL */
    const tn_net *net;
    const tn_question *question; /* about a goal or a time */
    uint64_t most_firings;       /* in one replication, beyond one for each transition */

    /* Optional, if the net is that of an allocated job and the question is when it ends: kernels
     * may then run the job, and the rest may be set. */
    const tn_compiled *compiled;

    /* Gives each replication an allocation of its own. */
    tn_status (*allocate)(const tn_experiment *experiment, uint64_t key, tn_allocation *allocation,
                          tn_error *err);

    bool details; /* sum these for each task */
};

enum {
    TN_DETAIL_START,
    TN_DETAIL_FINISH,
    TN_DETAIL_CRITICAL,
    TN_DETAIL_EXECUTION,
    TN_TASK_DETAILS
};

static inline size_t tn_detail_count(const tn_experiment *experiment)
{
    return experiment->details ? (size_t)experiment->compiled->job->task_count * TN_TASK_DETAILS
                               : 0;
}

/* A block's output: these two counts, then TN_SUMS numbers for each measure, detail and meter,
 * then each replication's time. That is the time to the goal, infinite if a deadlock came first,
 * or 1 for a question about a time. To reduce variance, each one's control follows, from the index
 * block_size on: by how much the first draws of all timed transitions exceed their means. */
enum { TN_OUTPUT_FIRINGS, TN_OUTPUT_DEADLOCKS, TN_OUTPUT_SUMS };

typedef struct {
    tn_block_runner runner;
    const tn_experiment *experiment;
    tn_run_settings settings;
    size_t block_size;
    size_t sum_count;
    const tn_kernel *kernel; /* for the experiment's own job, or NULL */
} tn_replicator;

tn_replicator tn_replicator_for(const tn_experiment *experiment, tn_run_settings settings);

/* Runs the first replication of an experiment with a job, in this process or SimGrid's. The record
 * goes into the arena. */
tn_status tn_record_first_run(const tn_experiment *experiment, tn_run_settings settings,
                              tn_arena *arena, tn_record *record, tn_error *err);

#endif
