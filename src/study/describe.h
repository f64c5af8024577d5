/* A prepared model, as parts of an outcome. These set arena->failed if memory runs out. */
#ifndef TN_STUDY_DESCRIBE_H
#define TN_STUDY_DESCRIBE_H

#include "report/figures.h"
#include "study/prepared_model.h"

tn_model_summary tn_describe_model(const tn_prepared_model *prepared, tn_arena *arena);
tn_recorded_summary tn_describe_recorded(const tn_model *model, tn_arena *arena);
tn_allocation_summary tn_describe_allocation(const tn_prepared_model *prepared, tn_arena *arena);

/* With the names of the tasks and their processors, and no figures yet. */
tn_task_list tn_describe_tasks(const tn_prepared_model *prepared, tn_arena *arena);

/* Of an allocated task graph, with no times yet. */
tn_task_plan tn_describe_plan(const tn_prepared_model *prepared, tn_arena *arena);

/* They are known only for one whole job with an allocation, and not on a platform. */
tn_status tn_find_bounds(const tn_prepared_model *prepared, tn_mean_bounds *bounds, tn_error *err);

#endif
