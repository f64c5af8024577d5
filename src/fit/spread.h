/* How the time of one task varies from run to run. The model of its logarithm has three random
 * effects: one that the whole run shares, one that its kind shares, and its own. */
#ifndef TN_FIT_SPREAD_H
#define TN_FIT_SPREAD_H

#include "fit/history.h"

/* Standard deviations of the effects. */
typedef struct {
    double run; /* widened for what is not known of it, as that of a kind is */
    double kind;
    double *task;    /* [the history's kinds] */
    bool is_assumed; /* no run repeats a task of another */
} tn_time_spread;

/* Unless it takes `repeats_only`, a change of input counts as chance. Sets arena->failed if memory
 * runs out. O(tasks of all runs). */
tn_time_spread tn_fit_spread(const tn_history *history, const tn_run_weights *weights,
                             bool repeats_only, tn_arena *arena);

#endif
