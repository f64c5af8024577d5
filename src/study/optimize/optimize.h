/* The parts of `optimize`: candidates, the race between them, and the final comparison. */
#ifndef TN_STUDY_OPTIMIZE_OPTIMIZE_H
#define TN_STUDY_OPTIMIZE_OPTIMIZE_H

#include "sim/run.h"
#include "study/command.h"

typedef struct {
    tn_allocation allocation;
    tn_dispatch dispatch;
    const char *heuristic; /* that it came from */
    bool searched;         /* else it is just as that heuristic gave it */
    double score;          /* in its last race; less is better */
} tn_candidate;

/* A candidate as the model that would be written for it, ready to run. Do not move one. */
typedef struct {
    tn_model model; /* borrows all but its tasks */
    tn_subject subject;
    tn_run run;
} tn_entry;

/* Release the entry, even after a failure, with tn_entry_free. */
tn_status tn_entry_init(tn_entry *entry, const tn_model *model, const tn_options *options,
                        const tn_candidate *candidate, tn_error *err);
void tn_entry_free(tn_entry *entry);

/* Runs the candidates on the engine and the seed of `options`, and puts the best first; among
 * equals, the earlier. The last heat has `replications`; a large field is thinned on fewer. */
tn_status tn_hold_race(const tn_model *model, const tn_options *options, tn_candidate *candidates,
                       size_t count, uint64_t replications, tn_error *err);

/* Runs both as `simulate` would, puts them and the gain into the result, and writes the model. If
 * `found` shows a loss, `start` takes its place. */
tn_status tn_report_gain(const tn_command *command, const tn_candidate *start,
                         const tn_candidate *found, tn_error *err);

#endif
