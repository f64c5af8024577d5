#include "model/recorded_run.h"

const char *const tn_run_state_names[TN_RUN_STATES] = {"complete", "under-way",  "failed",
                                                       "fragment", "times-only", "mismatched"};
