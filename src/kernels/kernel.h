/* Kernels: the event loop, specialised for nets of one shape. They give the loop's samples, up to
 * the rounding of tied times, and the same bits on every instruction set. */
#ifndef TN_KERNELS_KERNEL_H
#define TN_KERNELS_KERNEL_H

#include "kernels/shape.h"
#include "kernels/simd.h"
#include "sim/block.h"
#include "stats/strata.h"

/* A block of replications to run, and where its results go. */
typedef struct {
    const tn_shape *shape;
    tn_instruction_set instructions;
    uint64_t seed;
    bool stratified;
    tn_block block;
    double *times;   /* [block.count]; set */
    double *sums;    /* [measures x TN_SUMS]; added to */
    tn_arena *arena; /* for scratch; its `failed` is the only way to fail */
} tn_kernel_call;

typedef struct {
    const char *name;
    bool (*applies)(const tn_shape *shape);
    void (*run)(const tn_kernel_call *call);
} tn_kernel;

/* Lanes of max and +, where no dispatcher ever has a choice. */
extern const tn_kernel tn_max_plus_kernel;

/* Lanes of priority dispatch, for small graphs. */
extern const tn_kernel tn_tableau_kernel;

/* Priority dispatch on any graph, with replications interleaved. */
extern const tn_kernel tn_dispatch_kernel;

/* The fastest kernel that applies, or NULL. */
const tn_kernel *tn_choose_kernel(const tn_shape *shape);

#endif
