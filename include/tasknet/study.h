/* The questions that tasknet answers: a function for each command of the program.
 *
 * `options` may be NULL. The caller releases the result with tn_result_destroy; on failure *out is
 * NULL. Files that the options name are written whole or not at all.
 *
 * The SimGrid engine forks worker processes, and waits for them before it returns. */
#ifndef TASKNET_STUDY_H
#define TASKNET_STUDY_H

#include "model.h"
#include "options.h"
#include "result.h"

/* What the model holds, and the net that it compiles to. */
TN_API tn_status tn_info(const tn_model *model, const tn_options *options, tn_result **out,
                         tn_error *err);

/* The time to completion and other measures, with intervals, from replicated runs. */
TN_API tn_status tn_simulate(const tn_model *model, const tn_options *options, tn_result **out,
                             tn_error *err);

/* When a real run will end, from records of earlier ones (the option "history") or from the model's
 * own; with a backtest, and advice on making it faster. */
TN_API tn_status tn_predict(const tn_model *model, const tn_options *options, tn_result **out,
                            tn_error *err);

/* Where and when each task runs if all times equal their means. */
TN_API tn_status tn_schedule(const tn_model *model, const tn_options *options, tn_result **out,
                             tn_error *err);

/* Heuristics, ranked on common random numbers. */
TN_API tn_status tn_compare(const tn_model *model, const tn_options *options, tn_result **out,
                            tn_error *err);

/* A search for the allocation that is best when times are random, and its gain over the start. */
TN_API tn_status tn_optimize(const tn_model *model, const tn_options *options, tn_result **out,
                             tn_error *err);

/* The analytic answer. */
TN_API tn_status tn_solve(const tn_model *model, const tn_options *options, tn_result **out,
                          tn_error *err);

/* Analytic methods against simulation. A disagreement is a result, whose "agree" is false. */
TN_API tn_status tn_validate(const tn_model *model, const tn_options *options, tn_result **out,
                             tn_error *err);

/* Simulates, or with the option "method" solves, for each value of the option "vary". It takes a
 * path, since each point is another model. */
TN_API tn_status tn_sweep(const char *path, const tn_options *options, tn_result **out,
                          tn_error *err);

/* Writes the model, or its net, to the file that the option "output" names. */
TN_API tn_status tn_convert(const tn_model *model, const tn_options *options, tn_result **out,
                            tn_error *err);

#endif
