/* Two pieces of work that touch nothing of each other's, on two threads if they may. */
#ifndef TN_BASE_PARALLEL_PAIR_H
#define TN_BASE_PARALLEL_PAIR_H

#include "base/error.h"
#include "base/memory.h"

typedef struct tn_work tn_work;

/* The work's own struct begins with this one, and so shares no cache line with the other's. */
struct tn_work {
    _Alignas(TN_CACHE_LINE) tn_status (*run)(tn_work *work, tn_error *err);
};

/* Without `in_parallel`, or if the system grants no thread, they take turns. If both fail, the
 * error is that of the first. */
tn_status tn_run_pair(tn_work *first, tn_work *second, bool in_parallel, tn_error *err);

#endif
