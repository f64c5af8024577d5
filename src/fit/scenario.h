/* A copy of a task graph's model whose times, runtime and cores can be changed, and that runs on a
 * kernel. It borrows all else. */
#ifndef TN_FIT_SCENARIO_H
#define TN_FIT_SCENARIO_H

#include "kernels/kernel.h"

/* Do not move one. When memory runs out, `arena.failed` is set, and runs give the time 1. */
typedef struct {
    tn_model model; /* with a profile for each task, and a slowdown for each kind */
    tn_allocation allocation;
    tn_names node; /* names the one processor that tn_set_cores makes */
    tn_arena arena;
} tn_scenario;

/* The allocation is the model's own, with the first processor for a task that has none. Release the
 * scenario, even after a failure. */
tn_status tn_scenario_init(tn_scenario *scenario, const tn_model *model, tn_error *err);
tn_status tn_scenario_copy(tn_scenario *scenario, const tn_scenario *original, tn_error *err);
void tn_scenario_free(tn_scenario *scenario);

/* Gives a record's scenario the machine, the needs and the order of its run. */
void tn_restore_as_recorded(tn_scenario *scenario);

/* Makes the machine one processor. A task that needs more cores takes them all. */
void tn_set_cores(tn_scenario *scenario, uint32_t cores);

/* At speed 1. Means that differ between processors keep their ratios. */
void tn_set_mean(tn_scenario *scenario, tn_task_id task, double mean);

/* Fails, with the cause, for one that the functions below cannot run. */
tn_status tn_check_scenario(const tn_scenario *scenario, tn_error *err);

/* The makespan if every time is its mean. `observer` may be NULL. */
double tn_replay(tn_scenario *scenario, tn_observer *observer);

typedef struct {
    uint64_t seed;
    uint64_t first;
    size_t count;
} tn_replications;

/* Fills `times` with their makespans, and returns their firings. `observer` may be NULL. */
double tn_simulate_scenario(tn_scenario *scenario, tn_replications replications, double *times,
                            tn_observer *observer);

#endif
