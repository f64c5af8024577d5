/* Heuristics of your own. docs/heuristics.md has an example. */
#ifndef TASKNET_HEURISTIC_H
#define TASKNET_HEURISTIC_H

#include <stdbool.h>
#include <stddef.h>

#include "options.h"
#include "status.h"

/* A task graph, its machine, and the plan that is being made. It and its names are valid during
 * one call of a heuristic. Tasks, edges, processors and pools are numbered from 0, as in the
 * file. */
typedef struct tn_planning tn_planning;

/* Assigns every task that has not started, or fails and says why in `err`, which is never NULL.
 *
 * One that draws random numbers is called again for each replication, from several threads at once
 * or in a forked worker. So it should only read `context`, and take all chance from
 * tn_planning_random. */
typedef tn_status tn_heuristic_function(tn_planning *planning, void *context, tn_error *err);

/* Makes `name` known to "heuristic" and "heuristics", and adds it to what tn_compare compares by
 * default. The name is copied. It must be new, and of lower-case letters, digits, - and _. */
TN_API tn_status tn_options_add_heuristic(tn_options *options, const char *name,
                                          tn_heuristic_function *function, void *context,
                                          tn_error *err);

/* In all that follow, a number that is out of range makes the plan an error. The call itself then
 * gives 0, or an empty name. */

TN_API size_t tn_planning_tasks(const tn_planning *planning);
TN_API size_t tn_planning_edges(const tn_planning *planning);
TN_API size_t tn_planning_processors(const tn_planning *planning);

TN_API const char *tn_planning_task_name(tn_planning *planning, size_t task);
TN_API const char *tn_planning_processor_name(tn_planning *planning, size_t processor);
TN_API size_t tn_planning_cores(tn_planning *planning, size_t processor);

/* The mean time of a task on a processor, and its coefficient of variation. */
TN_API double tn_planning_mean(tn_planning *planning, size_t task, size_t processor);
TN_API double tn_planning_cv(tn_planning *planning, size_t task, size_t processor);

/* The task at a position of an order in which parents come first. */
TN_API size_t tn_planning_in_order(tn_planning *planning, size_t position);

/* The number of edges into a task, and one of them; then likewise out of it. */
TN_API size_t tn_planning_inputs(tn_planning *planning, size_t task);
TN_API size_t tn_planning_input(tn_planning *planning, size_t task, size_t index);
TN_API size_t tn_planning_outputs(tn_planning *planning, size_t task);
TN_API size_t tn_planning_output(tn_planning *planning, size_t task, size_t index);

/* The two tasks of an edge, and the mean time of its transfer between two processors. */
TN_API size_t tn_planning_parent(tn_planning *planning, size_t edge);
TN_API size_t tn_planning_child(tn_planning *planning, size_t edge);
TN_API double tn_planning_transfer(tn_planning *planning, size_t edge, size_t from, size_t to);

/* Whether a task may be assigned to a processor: it has the cores and the memory. A task that has
 * started fits only where it did, and on a machine without processors each fits only on its own. */
TN_API bool tn_planning_fits(tn_planning *planning, size_t task, size_t processor);

/* What a task holds of its processor, and a processor's memory: bytes, or INFINITY for no limit. */
TN_API size_t tn_planning_task_cores(tn_planning *planning, size_t task);
TN_API double tn_planning_task_memory(tn_planning *planning, size_t task);
TN_API double tn_planning_memory(tn_planning *planning, size_t processor);

/* The pools that all processors share, and how much of one a task holds. */
TN_API size_t tn_planning_pools(const tn_planning *planning);
TN_API const char *tn_planning_pool_name(tn_planning *planning, size_t pool);
TN_API size_t tn_planning_pool_size(tn_planning *planning, size_t pool);
TN_API size_t tn_planning_need(tn_planning *planning, size_t task, size_t pool);

/* The most tasks that may run at once; 0 for no limit. */
TN_API size_t tn_planning_max_running(const tn_planning *planning);

/* The time that a task has yet to spend at the one launcher; and then on a processor, on average,
 * in all its attempts. */
TN_API double tn_planning_launch_time(tn_planning *planning, size_t task);
TN_API double tn_planning_time_to_run(tn_planning *planning, size_t task, size_t processor);

/* The constant wait between a parent's end and the edge's transfer. */
TN_API double tn_planning_lag(tn_planning *planning, size_t edge);

/* The time from which the plan holds: the end of the start-up, or the present of a job under way.
 */
TN_API double tn_planning_now(const tn_planning *planning);

/* When a task of a job under way started, and finished; NaN if it has not. */
TN_API double tn_planning_started(tn_planning *planning, size_t task);
TN_API double tn_planning_finished(tn_planning *planning, size_t task);

/* Uniform between 0 and 1, and never either. It depends on the seed and the replication. */
TN_API double tn_planning_random(tn_planning *planning);

/* Of two ready tasks the larger priority, which must be finite, goes first. A later call for the
 * same task replaces an earlier one. A task that has started, or has a processor of its own, stays
 * there; any other must fit. */
TN_API void tn_planning_assign(tn_planning *planning, size_t task, size_t processor,
                               double priority);

#endif
