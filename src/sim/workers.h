/* Runs the blocks of a runner on all cores, and hands back their outputs in order, so that no
 * result depends on the number of workers. */
#ifndef TN_SIM_WORKERS_H
#define TN_SIM_WORKERS_H

#include "base/interrupt.h"
#include "sim/block.h"

typedef enum { TN_ENGINE_SIMGRID, TN_ENGINE_NATIVE, TN_ENGINE_COUNT } tn_engine;

extern const char *const tn_engine_names[TN_ENGINE_COUNT];

typedef struct tn_collector tn_collector;

/* A collector's own struct begins with this one. */
struct tn_collector {
    /* Called for one block at a time, in order, from any thread. */
    tn_status (*collect)(tn_collector *collector, tn_block block, const double *output,
                         tn_error *err);
    /* Called now and then from the caller's thread, with the first replication that is not yet
     * collected. May be NULL. */
    void (*progress)(tn_collector *collector, uint64_t next);
};

/* The collector for a runner of one block. */
typedef struct {
    tn_collector collector;
    double *output; /* NULL without memory */
    size_t count;
} tn_block_copier;

tn_block_copier tn_block_copier_for(const tn_block_runner *runner, tn_arena *arena);

typedef struct {
    tn_engine engine;
    size_t workers;
    uint64_t first; /* replication */
    uint64_t count;
    size_t block_size;
    const volatile sig_atomic_t *stop; /* once it is not 0, no more blocks begin; may be NULL */
} tn_work_order;

/* If several blocks fail, the error is that of the first. */
tn_status tn_run_blocks(const tn_block_runner *runner, tn_work_order order, tn_collector *collector,
                        tn_error *err);

/* The number of cores that this process may use. */
size_t tn_available_cores(void);

#endif
