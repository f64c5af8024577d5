/* ninja logs a command when it ends, and never its -j. Both the limit and what is running follow
 * from this: ninja leaves no slot idle while a statement is ready, and takes the best one. */
#ifndef TN_FORMATS_RECORDS_NINJA_RUNNING_H
#define TN_FORMATS_RECORDS_NINJA_RUNNING_H

#include "formats/records/ninja/project.h"

/* The graph's tasks are those of the build, and the pending ones, which have no finish. */

typedef struct {
    double *ready_at;   /* [statements]; infinite if it waits for a pending task */
    const double *rank; /* [statements], from tn_ninja_ranks */
    uint32_t peak;      /* of the logged commands */
    uint32_t slots;     /* the same, with pending ones that worse ones would else have overtaken */
    bool was_full;      /* some command waited for a slot */
} tn_ninja_load;

/* Sets arena->failed if memory runs out. O(edges + statements log statements). */
tn_ninja_load tn_measure_ninja_load(const tn_ninja_project *project, tn_arena *arena);

/* Gives a start to the pending tasks that took the slots which logged ones left for good. */
void tn_start_running_statements(tn_ninja_project *project, const tn_ninja_load *load,
                                 tn_arena *arena);

#endif
