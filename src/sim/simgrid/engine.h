/* The SimGrid engine. SimGrid has one engine in a process, cannot be started afresh, and aborts on
 * errors, so each block of replications runs in a fresh child process. */
#ifndef TN_SIM_SIMGRID_ENGINE_H
#define TN_SIM_SIMGRID_ENGINE_H

#include "sim/block.h"

typedef struct tn_simgrid_worker tn_simgrid_worker;

/* Forks a worker, which sees the runner as it is now. Open all workers before starting threads. */
tn_status tn_simgrid_open(const tn_block_runner *runner, tn_simgrid_worker **out, tn_error *err);

/* Runs a block, and copies its runner->output_count numbers to `output`. They depend on the block
 * alone, not on the worker or what it ran before. Different threads may use different workers. */
tn_status tn_simgrid_run(tn_simgrid_worker *worker, tn_block block, double *output, tn_error *err);

/* Ends the worker and waits for it. Accepts NULL. */
void tn_simgrid_close(tn_simgrid_worker *worker);

/* How many replications of a net make a block: enough to pay for the process, and few enough that
 * workers share the load. */
size_t tn_simgrid_block_size(const tn_net *net);

#endif
