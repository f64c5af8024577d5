/* The clock that SimGrid keeps. */
#ifndef TN_SIM_SIMGRID_CLOCK_H
#define TN_SIM_SIMGRID_CLOCK_H

#include "sim/clock.h"
#include "sim/simgrid/adapter.h"

typedef struct {
    tn_clock clock;
    tn_s4u *s4u;
    const tn_net *net;
    size_t host_count; /* the net's; the spare hosts follow them */
    size_t spare_hosts;
    size_t pipes; /* the links that follow the bus */

    /* On a platform, SimGrid's time runs on from one replication to the next. */
    const tn_platform *platform;
    double origin;
    double *joules; /* [hosts + 1]; at the origin: of each host, and of all links */
} tn_simgrid_clock;

/* Starts SimGrid on a platform with the net's hosts. Only for a worker: it works once in a process,
 * cannot be undone, and aborts on failure. Random profiles take the draws of that replication. */
tn_simgrid_clock tn_simgrid_clock_start(const tn_net *net, uint64_t replication);

#endif
