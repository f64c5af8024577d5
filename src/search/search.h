/* The search for a better allocation: simulated annealing on common random numbers. Its result
 * depends on the model, the seed and the budget, and never on workers or vectors. */
#ifndef TN_SEARCH_SEARCH_H
#define TN_SEARCH_SEARCH_H

#include "model/model.h"
#include "search/objective.h"
#include "sim/experiment.h"

typedef struct {
    const tn_model *model; /* one job of a task graph, with a machine */
    tn_objective objective;
    tn_run_settings settings; /* its engine is not used */
    uint64_t budget;          /* of evaluations: layouts that are tried */
    const tn_listener *listener;
} tn_search;

typedef struct {
    uint64_t evaluations;
    bool at_bound; /* times are constant, and by the search's costs no schedule is shorter */
} tn_search_end;

/* Both replace the allocation with the best that they find, which may be worse: the caller judges.
 */

/* Searches widely, under in-order dispatch and as if nothing but pools were contended. */
tn_status tn_search_lists(const tn_search *search, tn_allocation *allocation, tn_search_end *end,
                          tn_error *err);

/* Descends on the job as it really runs, which needs a kernel that takes it. An evaluation costs
 * some hundred times as much. */
bool tn_can_search_exactly(const tn_model *model);
tn_status tn_search_exactly(const tn_search *search, tn_dispatch dispatch,
                            tn_allocation *allocation, tn_search_end *end, tn_error *err);

#endif
