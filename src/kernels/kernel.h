/* Kernels: a job, run without its net. They give the samples of the event loop on that net, up to
 * the rounding of tied times, and the same bits on every instruction set. */
#ifndef TN_KERNELS_KERNEL_H
#define TN_KERNELS_KERNEL_H

#include "job/record.h"
#include "stats/simd.h"

typedef struct tn_observer tn_observer;

/* Is shown the record of each run. Its own struct begins with this one. */
struct tn_observer {
    void (*observe)(tn_observer *observer, const tn_record *record);
};

/* Consecutive replications to run, and where their results go. */
typedef struct {
    const tn_job *job;
    tn_instruction_set instructions;
    uint64_t seed;
    bool stratified;
    uint64_t first;
    size_t count;
    double *times;         /* [count]; set */
    double *firings;       /* added to: those of the net's timed transitions */
    double *sums;          /* [job.measured x TN_SUMS] of utilization; added to. May be NULL */
    tn_observer *observer; /* or NULL */
    tn_arena *arena;       /* for scratch; its `failed` is the only way to fail */
} tn_kernel_call;

typedef struct {
    const char *name;
    tn_features honours;
    bool records;                     /* it takes an observer */
    bool (*suits)(const tn_job *job); /* a further condition, or NULL */
    void (*run)(const tn_kernel_call *call);
} tn_kernel;

/* Lanes of max and +, where no task ever passes another. */
extern const tn_kernel tn_max_plus_kernel;

/* Lanes of priority dispatch, for small graphs. */
extern const tn_kernel tn_tableau_kernel;

/* Priority dispatch on any graph, with replications interleaved. */
extern const tn_kernel tn_dispatch_kernel;

/* One event after another, with every feature of a runtime. */
extern const tn_kernel tn_general_kernel;

bool tn_kernel_applies(const tn_kernel *kernel, const tn_job *job);

/* The fastest kernel that applies, or NULL. */
const tn_kernel *tn_choose_kernel(const tn_job *job, bool must_record);

#endif
