/* A task graph run straight from the rules of docs/simulation.md and docs/runtimes.md, with no job,
 * no net, no calendar and no care for speed: the oracle for the compiler, both engines and all
 * kernels. */
#ifndef TESTS_PLAIN_RUN_H
#define TESTS_PLAIN_RUN_H

#include "model/model.h"

/* The completion time with the random numbers of `key`. The task `slowed`, unless it is TN_NONE,
 * has `extra` more work in its last attempt. */
double plain_run(const tn_model *model, const tn_allocation *allocation, uint64_t key,
                 tn_task_id slowed, double extra);

#endif
