/* Forward-backward improvement of a layout with constant times. The serial schedule generation
 * scheme puts each task into the first gap that has room. Then the same is done from the end of the
 * job, the last to finish first. That closes holes which no single move of a task could. */
#ifndef TN_SEARCH_JUSTIFY_H
#define TN_SEARCH_JUSTIFY_H

#include "base/heap.h"
#include "heuristics/resource_profile.h"
#include "search/layout.h"

typedef struct {
    tn_job *job;
    tn_resource_profiles profiles;
    double *finish;    /* [tasks] */
    tn_task_id *spare; /* [tasks] */
    tn_heap heap;
} tn_justifier;

/* It moves the job's tasks, and lives in its arena, whose `failed` both functions may set. */
tn_justifier tn_justifier_create(tn_job *job);

/* Changes the order alone, to that of the starts in the backward schedule. */
void tn_justify(tn_justifier *justifier, tn_layout *layout);

#endif
