/* Bounds on a job's mean time to completion under its allocation, for any laws and any dispatch. */
#ifndef TN_ANALYTIC_BOUNDS_H
#define TN_ANALYTIC_BOUNDS_H

#include "job/job.h"

/* The first two are lower bounds, because the mean of a maximum is at least the maximum of the
 * means. The third is an upper bound, because from the last release on something is always under
 * way: a launch, a task, a lag or a transfer. */
typedef struct {
    double critical_path;
    double
        load; /* of the busiest pool for each of its units, a resource, the launcher or the bus */
    double total;
} tn_bounds;

bool tn_can_bound(const tn_job *job);

/* O(job). */
tn_status tn_bound_mean(const tn_job *job, tn_bounds *bounds, tn_error *err);

#endif
