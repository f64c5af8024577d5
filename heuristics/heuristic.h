/* Allocation heuristics. Each is one file in this folder and one line of table.c. */
#ifndef TN_HEURISTICS_HEURISTIC_H
#define TN_HEURISTICS_HEURISTIC_H

#include "base/interrupt.h"
#include "model/model.h"

typedef struct tn_heuristic tn_heuristic;

/* What a heuristic decides. The caller provides the arrays. */
typedef struct {
    tn_allocation allocation; /* the table's heuristics give priorities from `tasks` down to 1 */
    double makespan;          /* by the heuristic's own reckoning; NaN if it plans no times */
    const tn_heuristic *by;   /* set by the caller; one that a user added finds its function here */
    const volatile sig_atomic_t *stop; /* once it is raised, planning fails; may be NULL */
} tn_plan;

struct tn_heuristic {
    const char *name; /* in lower case */
    const char *summary;
    /* Plans for a complete model. All randomness comes from `rng`, and a heuristic draws only
     * where it has a choice: if it leaves the state unchanged, every seed gives the same plan.
     * NULL for the policy that places each task only when it is ready. */
    tn_status (*plan)(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err);
};

/* NULL past the last. */
const tn_heuristic *tn_heuristic_at(size_t index);

/* By name, in any letter case. The error lists the names. */
tn_status tn_heuristic_find(const char *name, const tn_heuristic **out, tn_error *err);

typedef struct {
    const tn_heuristic *const *at;
    size_t count;
} tn_heuristic_list;

/* As the two above, with a user's own after the table's. `added` may be NULL. */
const tn_heuristic *tn_heuristic_among(const tn_heuristic_list *added, size_t index);
tn_status tn_heuristic_find_among(const tn_heuristic_list *added, const char *name,
                                  const tn_heuristic **out, tn_error *err);

#endif
