/* A run of a task graph, as its own tool wrote it down. The tasks' means are the times that they
 * took, and their priorities are the tool's order of dispatch. */
#ifndef TN_MODEL_RECORDED_RUN_H
#define TN_MODEL_RECORDED_RUN_H

#include "model/graph.h"

typedef enum {
    TN_RUN_COMPLETE,
    TN_RUN_UNDER_WAY, /* the model has its progress, and tasks that have not ended have estimates */
    TN_RUN_FAILED,    /* it stopped early */
    TN_RUN_FRAGMENT,  /* some of its tasks are missing from the record */
    TN_RUN_TIMES_ONLY, /* it has no edges, so it only says how long each kind of task takes */
    TN_RUN_MISMATCHED, /* it is complete, but its graph has changed since: edges may be missing */
    TN_RUN_STATES
} tn_run_state;

extern const char *const tn_run_state_names[TN_RUN_STATES];

/* One of the runs that a file holds. */
typedef struct {
    uint32_t number; /* from 1, as --build takes it */
    uint32_t tasks;
    tn_run_state state;
} tn_logged_build;

/* Its arrays are in the model's arena. A number that the record does not give is NaN, or 0 if it is
 * a count. */
typedef struct {
    const char *tool; /* such as "ninja"; NULL if the model is no record */
    tn_run_state state;
    double makespan;   /* from first start to last end, where it has those; so far, if under way */
    double date;       /* of its start, in seconds since 1970 */
    double resolution; /* to which its times are rounded; 0 if they are fine */

    uint32_t cores;        /* the tool's limit, or those of all its machines */
    bool cores_are_peak;   /* no limit is recorded: this is the most that were ever in use */
    const char **machines; /* their names */
    uint32_t machine_count;

    /* [tasks], or NULL. Times count from the first start; one that is yet to come is NaN. */
    double *start;
    uint32_t *failures; /* attempts that failed before the one that is timed */

    /* Of a run under way, whose log does not list the tasks that have not begun. */
    const char *earlier_run; /* the file that does; or NULL */
    bool lacks_later_edges;
    bool may_have_failed; /* nothing shows that its tool is still running */

    /* What options may change in the model, as it was before: tn_model_complete keeps these. */
    tn_dispatch dispatch;
    double memory;
    uint32_t *pool_sizes;
    tn_task_profile *profiles; /* [tasks] */

    /* Of a file with several runs, such as ninja's log. */
    const char *build_file; /* that has the edges */
    uint32_t build;
    tn_logged_build *builds;
    uint32_t build_count;
} tn_recorded_run;

#endif
