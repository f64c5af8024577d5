/* From a machine and its tasks' profiles to the pools and needs of a job. For job.c. */
#ifndef TN_JOB_POOLS_H
#define TN_JOB_POOLS_H

#include "job/job.h"

/* Lists the pools, and makes room for each task's needs. Sets job->arena.failed if memory runs out.
 */
void tn_add_pools(tn_job *job);

/* Replaces a task's needs by those on the processor that it now has. */
void tn_update_needs(tn_job *job, tn_task_id task);

#endif
