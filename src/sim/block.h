/* Work that either engine can do: consecutive replications, whose results are plain numbers, so
 * that they can come back from another process. */
#ifndef TN_SIM_BLOCK_H
#define TN_SIM_BLOCK_H

#include "sim/clock.h"

typedef struct {
    uint64_t first;
    size_t count;
} tn_block;

typedef struct tn_block_runner tn_block_runner;

/* A runner's own struct begins with this one. */
struct tn_block_runner {
    /* It has the hosts of every net that the runner runs, and times of the same magnitude. */
    const tn_net *net;
    size_t output_count;
    /* Fills `output`, which starts as zeros, and changes nothing else. */
    tn_status (*run)(const tn_block_runner *runner, tn_clock *clock, tn_block block, double *output,
                     tn_error *err);
};

#endif
