/* The first replication of a net that is no single job, played again and watched. */
#ifndef TN_STUDY_PICTURES_TRACE_RUN_H
#define TN_STUDY_PICTURES_TRACE_RUN_H

#include "study/prepared_model.h"

/* The most activities that are kept. */
enum { TN_MOST_TRACED = 20000 };

typedef enum { TN_STILL_RUNNING, TN_FIRED, TN_STOPPED } tn_fate;

typedef struct {
    double start;
    double finish;
    tn_transition_id transition;
    tn_fate fate;
} tn_episode;

/* An episode for each activity, as they began. */
typedef struct {
    size_t count;
    bool complete;
    tn_episode episodes[];
} tn_recording;

/* The recording goes into the arena. */
tn_status tn_watch_first_run(const tn_prepared_model *prepared, tn_arena *arena,
                             const tn_recording **out, tn_error *err);

#endif
