/* The first replication, played again and watched. */
#ifndef TN_STUDY_PICTURES_TRACE_RUN_H
#define TN_STUDY_PICTURES_TRACE_RUN_H

#include "study/prepared_model.h"

/* The most activities that are kept, unless the prepared model runs each task once. */
enum { TN_MOST_TRACED = 20000 };

typedef enum { TN_STILL_RUNNING, TN_FIRED, TN_STOPPED } tn_fate;

typedef struct {
    double start;
    double finish;
    tn_transition_id transition;
    tn_fate fate;
} tn_episode;

/* Where tn_runs_each_task, there is one episode for each transition, in their order, and only its
 * finish is set: to when it fired. Otherwise there is one for each activity, as they began. */
typedef struct {
    size_t count;
    bool complete;
    tn_episode episodes[];
} tn_recording;

/* The recording goes into the arena. */
tn_status tn_record_first_run(const tn_prepared_model *prepared, tn_arena *arena,
                              const tn_recording **out, tn_error *err);

#endif
