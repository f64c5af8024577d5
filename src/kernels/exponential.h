/* A kernel for long runs of small nets in which exponential transitions just race: one server each,
 * constant arcs, and nothing immediate. The transitions lie side by side in vector lanes, so a
 * firing has no branch. It gives the event loop's run, up to rounding. */
#ifndef TN_KERNELS_EXPONENTIAL_H
#define TN_KERNELS_EXPONENTIAL_H

#include "net/question.h"
#include "stats/simd.h"

typedef struct tn_exponential_kernel tn_exponential_kernel;

/* NULL if the net or the question does not fit, or, with arena->failed set, without memory. */
tn_exponential_kernel *tn_exponential_kernel_begin(const tn_net *net, const tn_question *question,
                                                   uint64_t key, tn_instruction_set instructions,
                                                   tn_arena *arena);

/* Fires so many times, or up to a deadlock, and sets *fired. Adds each measure's total to `totals`,
 * and after them the time that passed. */
tn_status tn_exponential_kernel_play(tn_exponential_kernel *kernel, uint64_t firings,
                                     uint64_t *fired, double *totals, tn_error *err);

#endif
