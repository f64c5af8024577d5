/* A job's own record, run again. */
#ifndef TN_STUDY_PREDICT_REPLAY_H
#define TN_STUDY_PREDICT_REPLAY_H

#include "report/outcome.h"

/* Sets `replay`. If `draws`, it also adds the loads of the record, where it has
 * starts, of its replay, and of that with the outcome's overheads. */
tn_status tn_replay_record(const tn_model *job, bool draws, tn_arena *arena,
                           tn_predict_outcome *outcome, tn_error *err);

#endif
