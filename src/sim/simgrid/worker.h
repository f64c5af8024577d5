/* The far side of the engine: a process that builds the platform once, and then forks a child for
 * each block that it is sent. */
#ifndef TN_SIM_SIMGRID_WORKER_H
#define TN_SIM_SIMGRID_WORKER_H

#include <sys/types.h>

#include "sim/block.h"

/* In memory that the caller, the worker and its child share. */
typedef struct {
    bool complete; /* the runner has returned */
    tn_status status;
    tn_error error;
    double output[];
} tn_block_result;

typedef struct {
    const tn_block_runner *runner;
    tn_block_result *result;
    pid_t caller;
    int channel; /* a socket: a tn_block comes in, and the child's wait status, an int, goes back */
    int log;     /* takes all that is printed */
} tn_worker_setup;

/* Call it straight after fork, with all signals blocked. The process ends when the channel is
 * closed or the caller is gone. */
_Noreturn void tn_worker_serve(tn_worker_setup setup);

/* Waits for a child to end. Returns its wait status, or 0 if that is lost: SIGCHLD is ignored, or
 * a handler took it. */
int tn_wait_for(pid_t child);

#endif
