/* One walk of simulated annealing, at one temperature. */
#ifndef TN_SEARCH_WALK_H
#define TN_SEARCH_WALK_H

#include "search/judge.h"
#include "search/objective.h"
#include "sim/workers.h"

typedef struct {
    const tn_court *court;
    const tn_objective *objective;
    bool on_net;        /* else the judge is that of lists.h */
    double temperature; /* in the court's units, as is the next */
    double bound;       /* constant times end the walk when they reach it */
    uint32_t waves;     /* of the samples that judge moves */
    uint64_t moves;
    uint64_t key;                      /* of its own random choices */
    const volatile sig_atomic_t *stop; /* ends it early; may be NULL */
} tn_walk;

typedef struct {
    double score; /* of the objective, on a sample that all walks share */
    uint64_t moves;
    bool at_bound;
} tn_walk_end;

/* Leaves in `layout` where it ended; with constant times, the best that it saw. `clock` is native.
 */
tn_status tn_take_walk(const tn_walk *walk, tn_clock *clock, tn_layout *layout, tn_walk_end *end,
                       tn_error *err);

#endif
