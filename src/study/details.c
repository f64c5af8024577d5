#include "study/details.h"

#include "study/describe.h"

tn_task_list tn_summarise_details(const tn_prepared_model *prepared, const tn_run *run,
                                  tn_arena *arena)
{
    double count = (double)run->sample.count;
    double confidence = prepared->options->confidence;
    tn_task_list tasks = tn_describe_tasks(prepared, arena);
    for (tn_task_id id = 0; id < tasks.count; id++) {
        const double *sums[TN_TASK_DETAILS];
        for (size_t i = 0; i < TN_TASK_DETAILS; i++)
            sums[i] = tn_run_detail_sums(run, (size_t)id * TN_TASK_DETAILS + i);
        tn_task_figures *task = &tasks.at[id];
        task->start = tn_estimate_of_sums(sums[TN_DETAIL_START], count, confidence);
        task->finish = tn_estimate_of_sums(sums[TN_DETAIL_FINISH], count, confidence);
        task->execution = tn_estimate_of_sums(sums[TN_DETAIL_EXECUTION], count, confidence);
        task->criticality =
            tn_estimate_share(sums[TN_DETAIL_CRITICAL][TN_SUM_Y], count, confidence);
    }
    return tasks;
}
