/* From a model to its net. A task graph goes by way of its job. */
#ifndef TN_COMPILE_COMPILE_H
#define TN_COMPILE_COMPILE_H

#include "job/recorder.h"
#include "net/question.h"

typedef struct {
    tn_dispatch dispatch;
    bool named;         /* give places and transitions names */
    bool measured;      /* list the measures that the model has */
    bool one_job;       /* leave out the arrivals of a stream */
    bool at_mean_times; /* make every time constant, and leave out waiting at resources */
    bool lumped;        /* one transition for like cores, which hides which task ends first */
    bool from_origin;   /* count time from tn_origin */
} tn_compiling;

typedef struct {
    tn_net *net;
    tn_measures measures; /* their places and transitions are the same under any allocation */

    /* Of a task graph; else NULL, and empty. */
    tn_job *job;
    TN_VECTOR(tn_role) roles; /* may stop short: read them with tn_role_of */
} tn_compiled;

/* `allocation` is for a task graph; without one, its tasks get processors as they become ready.
 * The net borrows from the model. Release it, even after a failure, with tn_compiled_free. */
tn_status tn_compile(const tn_model *model, const tn_allocation *allocation, tn_compiling how,
                     tn_compiled *out, tn_error *err);

void tn_compiled_free(tn_compiled *compiled);

/* What a transition's firing means for the job. */
static inline tn_role tn_role_of(const tn_compiled *compiled, tn_transition_id id)
{
    return id < compiled->roles.count ? compiled->roles.at[id] : TN_NO_ROLE;
}

#endif
