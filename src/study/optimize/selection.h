/* The candidates of `optimize`, and the selection of the best by simulation. */
#ifndef TN_STUDY_OPTIMIZE_SELECTION_H
#define TN_STUDY_OPTIMIZE_SELECTION_H

#include "sim/run.h"
#include "study/prepare.h"

typedef struct {
    tn_allocation allocation;
    tn_dispatch dispatch;
    const char *heuristic; /* that it came from */
    bool searched;         /* else it is just as that heuristic gave it */
    double score;          /* in its last selection; less is better */
} tn_candidate_plan;

/* A candidate as the model that would be written for it, ready to run. Do not move one. */
typedef struct {
    tn_model model; /* borrows all but its tasks */
    tn_prepared_model prepared;
    tn_run run;
} tn_candidate_run;

/* Release it, even after a failure, with tn_candidate_run_free. */
tn_status tn_candidate_run_init(tn_candidate_run *own, const tn_model *model,
                                const tn_options *options, const tn_candidate_plan *candidate,
                                tn_error *err);
void tn_candidate_run_free(tn_candidate_run *own);

/* Runs the candidates on the engine and the seed of `options`, and puts the best first; among
 * equals, the earlier. The last round has `replications`; a large field is thinned on fewer. */
tn_status tn_select_best(const tn_model *model, const tn_options *options,
                         tn_candidate_plan *candidates, size_t count, uint64_t replications,
                         tn_error *err);

#endif
