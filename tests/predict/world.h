/* Records of runs in a world whose truth is known: a fork of `width` tasks, then one that joins. */
#ifndef TN_TESTS_PREDICT_WORLD_H
#define TN_TESTS_PREDICT_WORLD_H

#include <stdbool.h>
#include <stdint.h>

#include "tasknet/tasknet.h"

typedef struct {
    uint32_t width;
    uint32_t cores;
    double time;  /* of a task of the fork; that of the join is a tenth */
    double bytes; /* that each task reads */
    double start_up;
    double per_task;
    double per_byte;

    /* The sd of the logarithms of factors on a task, on all tasks, and on the makespan alone. */
    double task_sd;
    double run_sd;
    double makespan_sd;

    const char *machine; /* may be NULL */
    double makespan;     /* written in place of the true one, unless it is 0 */
} world;

/* Writes run number `number`, on which its random numbers depend, as the WfFormat file run_path.
 * Returns its true makespan. */
double record_run(world w, unsigned number);
const char *run_path(unsigned number);

/* " --history A --history B ..." for so many runs. It stays valid until the next call. */
const char *history_of(unsigned first, unsigned count);

/* Whether one of a forecast's caveats contains these words. */
bool has_caveat(const tn_result *forecast, const char *words);

#endif
