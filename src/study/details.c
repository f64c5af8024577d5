/* A task is critical in a replication if the job would have ended later had that task taken a
 * little longer: it ends last, or something critical was waiting for its data or its core. Where
 * times tie, several paths are critical. */
#include "study/details.h"

#include <math.h>

#include "study/describe.h"

enum { START, FINISH, CRITICAL, EXECUTION, DETAILS_OF_A_TASK };

typedef struct {
    const tn_prepared_model *prepared;
    const double *fired_at;
    double *details;
    double *awaited_at; /* [processors]; the time at which something critical began there */
} walk;

static double *details_of(const walk *w, tn_task_id task)
{
    return w->details + (size_t)task * DETAILS_OF_A_TASK;
}

/* Marks what let a task start. Firings of one instant have the very same time. */
static void blame_start(const walk *w, tn_task_id task)
{
    const tn_model *model = w->prepared->model;
    const tn_compiled *compiled = &w->prepared->compiled;
    double start = details_of(w, task)[START];
    bool waited = true;
    TN_EACH (edge, model->graph.inputs, task) {
        tn_task_id parent = model->graph.edges.at[*edge].from;
        tn_transition_id transfer = compiled->transfer[*edge];
        if (w->fired_at[transfer != TN_NONE ? transfer : compiled->finish[parent]] == start) {
            details_of(w, parent)[CRITICAL] = 1;
            waited = false;
        }
    }
    tn_processor_id on = w->prepared->allocation.processor[task];
    bool holds_core = w->prepared->compiling.dispatch != TN_DISPATCH_TIME_SHARED;
    if (holds_core && (waited || model->machine.processors.at[on].cores == 1))
        w->awaited_at[on] = start;
}

static void detail(const tn_experiment *experiment, const tn_history *history, double *details)
{
    const tn_prepared_model *prepared = (const tn_prepared_model *)experiment;
    const tn_compiled *compiled = &prepared->compiled;
    walk w = {prepared, history->fired_at, .awaited_at = details + experiment->detail_count};
    w.details = details;
    for (size_t i = 0; i < experiment->detail_scratch; i++)
        w.awaited_at[i] = NAN;
    for (tn_task_id task = 0; task < prepared->model->graph.tasks.count; task++) {
        details_of(&w, task)[START] = history->fired_at[compiled->start[task]];
        details_of(&w, task)[FINISH] = history->fired_at[compiled->finish[task]];
        details_of(&w, task)[EXECUTION] =
            details_of(&w, task)[FINISH] - details_of(&w, task)[START];
    }

    double end = history->fired_at[history->sequence[history->length - 1]];
    bool in_order = prepared->compiling.dispatch == TN_DISPATCH_IN_ORDER;
    for (size_t i = history->length; i-- > 0;) {
        tn_transition_id id = history->sequence[i];
        tn_task_id task = compiled->task_of[id];
        if (task == TN_NONE)
            continue;
        double time = history->fired_at[id];
        bool awaited = w.awaited_at[prepared->allocation.processor[task]] == time;
        if (id == compiled->finish[task] && (awaited || time == end))
            details_of(&w, task)[CRITICAL] = 1;
        /* In a list, a task may wait for the start of another, without waiting for its end. */
        if (id == compiled->start[task] &&
            (details_of(&w, task)[CRITICAL] > 0 || (awaited && in_order)))
            blame_start(&w, task);
    }
}

void tn_record_details(tn_prepared_model *prepared)
{
    prepared->experiment.detail = detail;
    prepared->experiment.detail_count = prepared->model->graph.tasks.count * DETAILS_OF_A_TASK;
    prepared->experiment.detail_scratch = prepared->model->machine.processors.count;
}

tn_task_list tn_summarise_details(const tn_prepared_model *prepared, const tn_run *run,
                                  tn_arena *arena)
{
    double count = (double)run->sample.count;
    double confidence = prepared->options->confidence;
    tn_task_list tasks = tn_describe_tasks(prepared, arena);
    for (tn_task_id id = 0; id < tasks.count; id++) {
        size_t first = (size_t)id * DETAILS_OF_A_TASK;
        tn_task_figures *task = &tasks.at[id];
        task->start =
            tn_estimate_of_sums(tn_run_detail_sums(run, first + START), count, confidence);
        task->finish =
            tn_estimate_of_sums(tn_run_detail_sums(run, first + FINISH), count, confidence);
        task->execution =
            tn_estimate_of_sums(tn_run_detail_sums(run, first + EXECUTION), count, confidence);
        task->criticality = tn_estimate_share(tn_run_detail_sums(run, first + CRITICAL)[TN_SUM_Y],
                                              count, confidence);
    }
    return tasks;
}
