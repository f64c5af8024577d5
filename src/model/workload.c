#include "model/workload.h"

#include <string.h>

const tn_workload_kind tn_workloads[TN_WORKLOADS] = {
    [TN_GRAPH] = {"graph", "a task graph", TN_HAS_TASKS | TN_HAS_JOB | TN_HAS_GRAPH},
    [TN_NET] = {"net", "a net", TN_HAS_NET},
    [TN_PROGRAM] = {"program", "a program", TN_HAS_TASKS | TN_HAS_JOB | TN_HAS_PROGRAM},
    [TN_TYPES] = {"types", "task types", TN_HAS_TASKS | TN_HAS_TYPES},
    [TN_CHAINS] = {"chains", "a closed network", TN_HAS_CHAINS},
};

tn_workload tn_workload_named(const char *name)
{
    tn_workload workload = 0;
    while (workload < TN_WORKLOADS && strcmp(tn_workloads[workload].name, name) != 0)
        workload++;
    return workload;
}
