/* What one long run cannot vouch for. */
#ifndef TN_STUDY_DOUBTS_H
#define TN_STUDY_DOUBTS_H

#include "sim/long_run.h"
#include "study/prepared_model.h"

/* Warns of each. Sets *has_other_ends if another run of the net may end elsewhere. */
tn_status tn_warn_of_doubts(const tn_prepared_model *prepared, const tn_long_run *run,
                            tn_run_length length, bool *has_other_ends, tn_error *err);

#endif
