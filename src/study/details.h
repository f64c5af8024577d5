/* For each task: when it starts and finishes, and whether it is critical. */
#ifndef TN_STUDY_DETAILS_H
#define TN_STUDY_DETAILS_H

#include "report/figures.h"
#include "sim/run.h"
#include "study/prepared_model.h"

/* Of a run whose experiment has `details`. Sets arena->failed if memory runs out. */
tn_task_list tn_summarise_details(const tn_prepared_model *prepared, const tn_run *run,
                                  tn_arena *arena);

#endif
