/* The parts of outcomes as parts of the result tree, whose keys docs/commands.md lists. */
#ifndef TN_REPORT_TREE_H
#define TN_REPORT_TREE_H

#include "report/outcome.h"
#include "report/result.h"

/* {mean, ci}. */
tn_result *tn_put_estimate(tn_result *parent, const char *key, tn_estimate estimate);

/* These add "model"; "heuristic" and "random", for a task graph; and "engine" to "partial". */
void tn_put_model(tn_result *result, const tn_model_summary *model);
void tn_put_allocation(tn_result *result, tn_allocation_summary allocation);
void tn_put_effort(tn_result *result, const tn_effort *effort);

/* Adds "recorded", unless the model is no record. */
void tn_put_recorded(tn_result *result, const tn_recorded_summary *recorded);

/* Adds "bounds" if they are known, and returns it. */
tn_result *tn_put_bounds(tn_result *result, const tn_mean_bounds *bounds);

/* These three add nothing for NULL, and the last two only for a job under way. What remains is the
 * completion, counted from now. */
void tn_put_completion(tn_result *result, const char *key, const tn_model_summary *model,
                       const tn_distribution *completion);
void tn_put_remaining(tn_result *result, const char *key, const tn_model_summary *model,
                      const tn_distribution *completion);
void tn_put_now(tn_result *result, const tn_model_summary *model);

/* All three, under their usual keys. */
void tn_put_times(tn_result *result, const tn_model_summary *model,
                  const tn_distribution *completion);

/* "measures"; with their intervals, if they are `sampled`. */
void tn_put_measures(tn_result *result, tn_measure_list measures, bool sampled);

/* "tasks"; with their cores and times, if it is `timed`. */
void tn_put_plan(tn_result *result, const tn_task_plan *plan, bool timed);

/* What `simulate` and `solve` give after the model and the allocation. */
void tn_put_simulation(tn_result *result, const tn_model_summary *model,
                       const tn_simulate_outcome *simulation);
void tn_put_solution(tn_result *result, const tn_model_summary *model,
                     const tn_solve_outcome *solution);

#endif
