/* What a job can have beyond tasks of one core that are dispatched by priority.
 *
 * Each consumer of a job names the features that it honours, and is never given another: its caller
 * falls back, or refuses. So a new feature is refused wherever it is not yet written. */
#ifndef TN_JOB_FEATURES_H
#define TN_JOB_FEATURES_H

#include "model/model.h"

typedef enum {
    TN_WITH_LISTS = 1 << 0,
    TN_WITH_TIME_SHARING = 1 << 1,
    TN_WITH_SHARED_BUS = 1 << 2,
    TN_WITH_VISITS = 1 << 3,
    TN_WITH_PLATFORM = 1 << 4,
    TN_WITH_POLICY = 1 << 5, /* tasks get their processors at run time */
    TN_WITH_CORES = 1 << 6,
    TN_WITH_MEMORY = 1 << 7,
    TN_WITH_POOLS = 1 << 8,
    TN_WITH_MAX_RUNNING = 1 << 9,
    TN_WITH_FIRST_COME = 1 << 10,
    TN_WITH_START_UP = 1 << 11,
    TN_WITH_LAUNCHER = 1 << 12,
    TN_WITH_RETRIES = 1 << 13,
    TN_WITH_RETRY_LIMITS = 1 << 14,
    TN_WITH_SLOWDOWNS = 1 << 15,
    TN_WITH_LAGS = 1 << 16,
    TN_WITH_PROGRESS = 1 << 17
} tn_feature;

typedef uint32_t tn_features;

/* All that a task may have to wait for, beside one core. */
#define TN_WITH_NEEDS (TN_WITH_CORES | TN_WITH_MEMORY | TN_WITH_POOLS | TN_WITH_MAX_RUNNING)

/* What tasks on different processors compete for. */
#define TN_WITH_ONE_QUEUE (TN_WITH_POOLS | TN_WITH_MAX_RUNNING | TN_WITH_LAUNCHER)

/* Those of the machine and of the older rules of dispatch, which say nothing of a runtime. */
#define TN_WITH_ANY_MACHINE \
    (TN_WITH_LISTS | TN_WITH_TIME_SHARING | TN_WITH_SHARED_BUS | TN_WITH_VISITS | TN_WITH_PLATFORM)

/* Of a complete model under a rule of dispatch; never TN_WITH_POLICY. O(model). */
tn_features tn_features_of(const tn_model *model, tn_dispatch dispatch);

/* Of the first in a set that is not empty, such as "a launcher". */
const char *tn_feature_name(tn_features features);

/* Fails, with "CONSUMER cannot take FEATURE", if there is one that is not honoured. */
tn_status tn_require_features(tn_features features, tn_features honoured, const char *consumer,
                              tn_error *err);

#endif
