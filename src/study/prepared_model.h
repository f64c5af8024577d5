/* A model made ready for study: allocated, compiled, and with the question that is asked of it. */
#ifndef TN_STUDY_PREPARED_MODEL_H
#define TN_STUDY_PREPARED_MODEL_H

#include "compile/compile.h"
#include "options/options.h"

/* Do not move one after tn_prepare_model. */
typedef struct {
    tn_experiment experiment; /* first, for its hooks */
    const tn_model *model;
    const tn_options *options;
    tn_question question;
    tn_measures measures;

    /* Of a task graph. */
    const tn_heuristic *heuristic; /* NULL for the model's own allocation */
    bool random;                   /* another seed may give another allocation */
    tn_allocation allocation;
    tn_compiling compiling;
    tn_compiled compiled;

    tn_arena arena;
} tn_prepared_model;

/* Whether it is a task graph whose tasks have their processors beforehand. */
static inline bool tn_is_allocated(const tn_prepared_model *prepared)
{
    return prepared->allocation.processor != NULL;
}

/* For the runs that serve a command, whichever engine the user chose for its answer. */
static inline tn_engine tn_fastest_engine(const tn_model *model)
{
    return model->machine.platform ? TN_ENGINE_SIMGRID : TN_ENGINE_NATIVE;
}

/* Whether the question is when a task graph finishes. */
static inline bool tn_runs_whole_job(const tn_prepared_model *prepared)
{
    return tn_model_has(prepared->model, TN_HAS_GRAPH) && tn_has_one_job(prepared->model) &&
           prepared->question.horizon == TN_UNTIL_GOAL && !prepared->question.goal;
}

/* A job under way has none: the time that has passed would be set against work that is to come. */
static inline bool tn_has_speedup(const tn_prepared_model *prepared)
{
    return tn_runs_whole_job(prepared) && !prepared->model->progress.tasks;
}

/* Whether each replication runs every task of an allocated graph once, as a plan does too. */
static inline bool tn_runs_each_task(const tn_prepared_model *prepared)
{
    return tn_is_allocated(prepared) &&
           (tn_runs_whole_job(prepared) || prepared->compiling.one_job);
}

#endif
