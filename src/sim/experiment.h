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
    const tn_net *net;
    const tn_question *question; /* about a goal or a time */
    uint64_t most_firings;       /* in one replication, beyond one for each transition */

    /* Optional: makes each replication a net of its own, like `net` in its hosts and in all that
     * the question names. The caller destroys it, even after a failure. */
    tn_status (*vary)(const tn_experiment *experiment, uint64_t key, tn_net **net, tn_error *err);

    /* Optional: derives `detail_count` more numbers from a replication. `details` starts as zeros,
     * and has room for `detail_scratch` more. */
    void (*detail)(const tn_experiment *experiment, const tn_history *history, double *details);
    size_t detail_count;
    size_t detail_scratch;
};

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
    const tn_kernel *kernel; /* for experiment->net, or NULL */
    tn_shape shape;
} tn_replicator;

/* Sets arena->failed if memory runs out. */
void tn_replicator_init(tn_replicator *replicator, const tn_experiment *experiment,
                        tn_run_settings settings, tn_arena *arena);

#endif
