/* From a model to its net. */
#ifndef TN_COMPILE_COMPILE_H
#define TN_COMPILE_COMPILE_H

#include "model/model.h"
#include "net/question.h"

typedef struct {
    tn_dispatch dispatch;
    bool named;         /* give places and transitions names */
    bool measured;      /* list the measures that the model has */
    bool one_job;       /* leave out the arrivals of a stream */
    bool at_mean_times; /* make every time constant, and leave out waiting at resources */
} tn_compiling;

typedef struct {
    tn_net *net;
    tn_measures measures; /* their places and transitions are the same under any allocation */

    /* Of an allocated task graph, else NULL. They live as long as the net. */
    tn_transition_id *start;    /* [tasks] */
    tn_transition_id *finish;   /* [tasks]; the same as `start` for a task of zero time */
    tn_transition_id *transfer; /* [edges]; TN_NONE where nothing is sent */
    tn_task_id *task_of;        /* [transitions]; TN_NONE for all but starts and finishes */
} tn_compiled;

/* `allocation` is for a task graph; without one, its tasks get processors as they become ready.
 * The net borrows from the model. Release it, even after a failure, with tn_compiled_free. */
tn_status tn_compile(const tn_model *model, const tn_allocation *allocation, tn_compiling how,
                     tn_compiled *out, tn_error *err);

void tn_compiled_free(tn_compiled *compiled);

#endif
