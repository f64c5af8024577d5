/* Mak's operational method (Stanford CSL-TR-86-306) for series-parallel task systems. */
#ifndef TN_ANALYTIC_CONTENTION_OPERATIONAL_H
#define TN_ANALYTIC_CONTENTION_OPERATIONAL_H

#include "analytic/contention/task_system.h"

/* Fails with TN_EINPUT, and the reason, on a system that it cannot model. */
tn_status tn_operational_check(const tn_task_system *system, tn_error *why);

/* An iteration takes O(resources x pairs of tasks that may run together). */
tn_status tn_operational_solve(const tn_task_system *system, tn_answer *answer, tn_error *err);

#endif
