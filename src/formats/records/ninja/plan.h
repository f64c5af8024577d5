/* What a build set out to do, and whether it got there. The log says neither. */
#ifndef TN_FORMATS_RECORDS_NINJA_PLAN_H
#define TN_FORMATS_RECORDS_NINJA_PLAN_H

#include "formats/records/ninja/project.h"

typedef struct {
    tn_run_state state;
    uint32_t pending; /* statements that it did not get to, or has not yet */
    uint32_t slots;   /* of a build under way: its -j, as far as that shows */
    bool is_partial;  /* it is under way, and more may be out of date than is known */
} tn_ninja_plan;

/* Selects a build, and judges it. If it is under way, the pending statements become tasks too, and
 * those that are running get their starts. `is_live` says that ninja is known to be at work.
 * O(entries + edges + statements log statements). */
tn_status tn_plan_ninja_build(tn_ninja_project *project, uint32_t number, bool is_live,
                              tn_ninja_plan *plan, tn_error *err);

#endif
