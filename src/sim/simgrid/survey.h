/* Learns what a platform file holds. SimGrid reads it, in a worker, so a bad one is only an error.
 */
#ifndef TN_SIM_SIMGRID_SURVEY_H
#define TN_SIM_SIMGRID_SURVEY_H

#include "net/net.h"

typedef struct {
    const char *name;
    double flops;
    uint32_t cores;
    bool has_wattages;
} tn_surveyed_host;

typedef struct {
    tn_surveyed_host *hosts;
    size_t count;
} tn_host_survey;

/* Needs a platform that has been read. Lists its hosts, and sets its links. */
tn_status tn_survey_hosts(tn_platform *platform, tn_arena *arena, tn_host_survey *survey,
                          tn_error *err);

/* What a transfer takes when it is alone, as SimGrid's network model has it. NaN with no route. */
typedef struct {
    double latency;
    double byte_time;
} tn_surveyed_route;

/* Fills costs[from x host_count + to] for the platform's chosen hosts, as they are at time 0. */
tn_status tn_survey_routes(const tn_platform *platform, tn_surveyed_route *costs, tn_error *err);

#endif
