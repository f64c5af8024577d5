/* What a runtime, failures and the progress of a job make of a task's time. */
#ifndef TN_MODEL_RUNTIME_H
#define TN_MODEL_RUNTIME_H

#include "model/model.h"

/* Whether the processor has the cores and the memory that a task needs. */
bool tn_fits_on(const tn_model *model, tn_task_id task, tn_processor_id on);

/* The constant time that a task spends at the launcher; 0 once it has started. */
double tn_launch_time(const tn_model *model, tn_task_id task);

/* No task that is still to start does so before this time. If all have finished, it is when the
 * last did. */
double tn_origin(const tn_model *model);

/* Whether every task of a job under way has finished. */
bool tn_is_over(const tn_model *model);

/* When the parents that have finished let a task start, with their lags. O(parents). */
double tn_inputs_ready_at(const tn_model *model, tn_task_id task);

/* How long a task has run; 0 unless it is running. */
double tn_elapsed(const tn_model *model, tn_task_id task);

/* A job is always run given that it succeeds, so that no replication is lost. These are the odds of
 * a retry against 1 - `fail`, after so many failures; the mean number of attempts; and the chance
 * that no task runs out of retries. */
double tn_retry_weight(double fail, uint32_t retries, uint32_t failures);
double tn_mean_attempts(double fail, uint32_t retries);
double tn_success_chance(const tn_model *model);

/* The mean time that a task still has to run on a processor, in all its attempts, if one has this
 * mean. */
double tn_time_to_run(const tn_model *model, tn_task_id task, tn_processor_id on, double mean);

#endif
