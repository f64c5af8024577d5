/* Spreads the blocks of a runner over processes that all run the same study. Each gets every
 * output, so all take the same decisions, and those of a single process. */
#ifndef TN_SIM_TEAM_H
#define TN_SIM_TEAM_H

#include "sim/workers.h"
#include "tasknet/team.h"

typedef struct {
    size_t rank;
    size_t size; /* 0 or 1 for a process that works alone */
    tn_exchange *exchange;
    void *context;
} tn_team;

/* Something that all members must have in common. */
typedef struct {
    const char *name;
    uint64_t fingerprint;
} tn_team_fact;

/* Fails on every member if one differs from rank 0, and names the first fact in which it does. */
tn_status tn_team_compare(const tn_team *team, const tn_team_fact *facts, size_t count,
                          tn_error *err);

/* As tn_run_blocks, once the members have found that they have the same net and order. */
tn_status tn_team_run(const tn_team *team, const tn_block_runner *runner, tn_work_order order,
                      tn_collector *collector, tn_error *err);

#endif
