/* Replications of a prepared model, and what they have shown, as parts of an outcome. */
#ifndef TN_STUDY_SUMMARY_H
#define TN_STUDY_SUMMARY_H

#include "report/figures.h"
#include "sim/run.h"
#include "study/prepared_model.h"

/* Release the run, even after a failure, with tn_run_free. */
tn_status tn_start_run(tn_prepared_model *prepared, tn_run *run, tn_error *err);

tn_effort tn_summarise_effort(const tn_prepared_model *prepared, uint64_t replications,
                              uint64_t firings);

/* Those of the question, with a job's speedup and a platform's meters. May set arena->failed. */
tn_measure_list tn_summarise_measures(const tn_prepared_model *prepared, const tn_run *run,
                                      tn_arena *arena);

#endif
