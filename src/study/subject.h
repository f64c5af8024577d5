/* A model made ready for study: allocated, compiled, and with the question that is asked of it. */
#ifndef TN_STUDY_SUBJECT_H
#define TN_STUDY_SUBJECT_H

#include "compile/compile.h"
#include "report/result.h"
#include "study/options/options.h"

/* Do not move one after tn_subject_init. */
typedef struct {
    tn_experiment experiment; /* its net is the subject's */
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
} tn_subject;

/* With the model's own dispatch and times. The first has names only if the question needs them. */
tn_compiling tn_usual_compiling(const tn_model *model, const tn_options *options);
tn_compiling tn_named_compiling(const tn_model *model, const tn_options *options);

/* `heuristic` is a name, TN_GIVEN_ALLOCATION, or NULL for the default. Release the subject, even
 * after a failure, with tn_subject_free. */
tn_status tn_subject_init(tn_subject *subject, const tn_model *model, const tn_options *options,
                          const char *heuristic, tn_compiling compiling, tn_error *err);
void tn_subject_free(tn_subject *subject);

/* Makes the experiment allocate afresh in each replication, if the heuristic chooses at random. */
void tn_subject_vary(tn_subject *subject);

/* Whether it is a task graph whose tasks have their processors beforehand. */
static inline bool tn_is_allocated(const tn_subject *subject)
{
    return subject->allocation.processor != NULL;
}

/* Fails for a task graph under an online policy. */
tn_status tn_require_allocation(const tn_subject *subject, tn_error *err);

/* For the runs that serve a command, whichever engine the user chose for its answer. */
static inline tn_engine tn_fastest_engine(const tn_model *model)
{
    return model->machine.platform ? TN_ENGINE_SIMGRID : TN_ENGINE_NATIVE;
}

/* Whether the question is when a task graph finishes. */
static inline bool tn_runs_whole_job(const tn_subject *subject)
{
    return subject->model->workload == TN_GRAPH && tn_has_one_job(subject->model) &&
           subject->question.horizon == TN_UNTIL_GOAL && !subject->question.goal;
}

/* "model": what was modelled. */
void tn_put_model(tn_result *result, const tn_subject *subject);

/* "heuristic" and "random", for a task graph. */
void tn_put_allocation(tn_result *result, const tn_subject *subject);

/* Adds to a list a record with a task's "id" and "processor". */
tn_result *tn_put_task(tn_result *list, const tn_subject *subject, tn_task_id task);

/* On a platform, transfers slow each other in ways that only SimGrid knows. */
static inline bool tn_has_bounds(const tn_subject *subject)
{
    return tn_runs_whole_job(subject) && tn_is_allocated(subject) &&
           !subject->model->machine.platform;
}

/* Fills a record with those bounds on the mean time to completion. */
tn_status tn_put_bounds(tn_result *record, const tn_subject *subject, tn_error *err);

#endif
