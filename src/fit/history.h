/* A job, and the recorded runs from which it is forecast. */
#ifndef TN_FIT_HISTORY_H
#define TN_FIT_HISTORY_H

#include "fit/response.h"
#include "fit/similarity.h"

/* A backtest grows with the cube of their number. */
enum { TN_MOST_RUNS = 50 };

/* The job or a run. Do not move one. */
typedef struct {
    const tn_model *model; /* with its times as they were recorded */
    tn_scenario scenario;  /* of a run, as it ran; of the job, as it is to run */
    tn_conditions conditions;
    double work;

    uint32_t *task_keys; /* [tasks]; the same task has the same key throughout a history */

    /* Of a whole run. Others only say how long tasks take, and have 0 here. */
    double makespan;
    double replay; /* with nothing fitted */
    tn_response response;
} tn_instance;

/* Start from {0}. */
typedef struct {
    tn_instance job;
    tn_instance *runs;
    size_t count;
    size_t task_key_count;
    tn_names kinds; /* the scenarios give each task one of these; those of the job come first */
    double similarity[TN_MOST_RUNS][TN_MOST_RUNS];
    tn_arena arena;
} tn_history;

/* The say of each run of a history in a fit; 0 leaves it out. */
typedef struct {
    double of[TN_MOST_RUNS];
} tn_run_weights;

/* With its cores as they were recorded. */
tn_conditions tn_conditions_of(const tn_model *model);

/* A job without a machine gets the cores of the reference run. The history borrows the models.
 * Release it, even after a failure. O(all tasks). */
tn_status tn_history_init(tn_history *history, const tn_model *job, const tn_model *const *runs,
                          size_t count, tn_error *err);
void tn_history_free(tn_history *history);

/* The job's own record if that has cores, or else the whole run that is most like it, if any. */
const tn_recorded_run *tn_reference_run(const tn_history *history);

/* Whether a replay has run out of memory. */
bool tn_history_failed(const tn_history *history);

/* The runs' similarities to the job; and to one of themselves, which is left out. */
tn_run_weights tn_weights_for_job(const tn_history *history);
tn_run_weights tn_weights_without(const tn_history *history, size_t run);

/* Leaves out those that are not whole. */
tn_run_weights tn_only_whole_runs(const tn_history *history, tn_run_weights weights);

/* The first with the most weight; NULL if all are left out. */
const tn_instance *tn_heaviest_run(const tn_history *history, const tn_run_weights *weights);

static inline uint32_t tn_kind_of(const tn_instance *instance, tn_task_id task)
{
    return instance->scenario.model.graph.profiles.at[task].kind;
}

/* Whether the task's mean is a time that was given or measured, and no stand-in. */
bool tn_is_timed(const tn_instance *instance, tn_task_id task);

/* How long a task of a job under way has run, or ran, at speed 1; 0 if it has not begun. */
double tn_work_so_far(const tn_instance *instance, tn_task_id task);

#endif
