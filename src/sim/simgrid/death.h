/* From the end of a worker to an error that a user can act on. */
#ifndef TN_SIM_SIMGRID_DEATH_H
#define TN_SIM_SIMGRID_DEATH_H

#include "base/error.h"
#include "net/platform.h"

typedef struct {
    const tn_platform *platform; /* or NULL */
    int wait_status;
    int log;           /* a file of all that it printed */
    const char *doing; /* what the runner had noted in its error; may be "" */
} tn_death;

/* Returns TN_EENGINE, or TN_ENOMEM. */
tn_status tn_explain_death(tn_death death, tn_error *err);

#endif
