/* One walk of simulated annealing, at one temperature. */
#ifndef TN_SEARCH_WALK_H
#define TN_SEARCH_WALK_H

#include <signal.h>

#include "search/evaluator.h"
#include "search/objective.h"

typedef struct {
    const tn_search_context *context;
    const tn_objective *objective;
    bool is_exact; /* else it evaluates lists */
    double temperature;
    double bound;   /* constant times end the walk when they reach it */
    uint32_t waves; /* of the samples that test moves */
    uint64_t moves;
    uint64_t key;                      /* of its own random choices */
    const volatile sig_atomic_t *stop; /* ends it early; may be NULL */
} tn_walk;

typedef struct {
    double score; /* of the objective, on a sample that all walks share */
    uint64_t moves;
    bool at_bound;
} tn_walk_end;

/* Leaves in `layout` where it ended; with constant times, the best that it saw. */
tn_status tn_take_walk(const tn_walk *walk, tn_layout *layout, tn_walk_end *end, tn_error *err);

#endif
