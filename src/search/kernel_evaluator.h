/* The exact evaluator: runs the job under its own dispatch, on the fastest kernel that takes it. */
#ifndef TN_SEARCH_KERNEL_EVALUATOR_H
#define TN_SEARCH_KERNEL_EVALUATOR_H

#include "kernels/kernel.h"
#include "search/evaluator.h"

/* Do not move one. */
typedef struct {
    tn_evaluator evaluator;
    const tn_search_context *context;
    tn_job job;
    double *priority; /* [tasks] */
    const tn_kernel *kernel;
} tn_kernel_evaluator;

/* For a model that the general kernel honours. Release `job`, even after a failure. */
tn_status tn_kernel_evaluator_init(tn_kernel_evaluator *evaluator, const tn_search_context *context,
                                   tn_error *err);

#endif
