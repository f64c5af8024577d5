/* Writes the record of a run, from the events that an engine or a kernel reports.
 *
 * An event is caused by earlier ones. The end of an activity is caused by its beginning. Any other
 * event takes from *stores*, such as pools and a task's inputs, and is caused by those events of
 * the same instant without whose gift it would have lacked something. */
#ifndef TN_JOB_RECORDER_H
#define TN_JOB_RECORDER_H

#include "job/criticality.h"
#include "job/record.h"

/* What an event means for the job: any of these, or none. */
enum {
    TN_DISPATCHES = 1,
    TN_STARTS = 2,
    TN_WORKS = 4, /* it ends a stretch of the task's own time */
    TN_FAILS = 8,
    TN_FINISHES = 16,
    TN_DELIVERS = 32 /* it ends a transfer */
};

typedef struct {
    uint32_t flags;
    uint32_t subject; /* the task, or the edge */
} tn_role;

#define TN_NO_ROLE ((tn_role){0, 0})

typedef struct {
    tn_event_id giver;
    uint32_t amount;
    uint32_t next;
} tn_gift;

/* What it was given in this instant. */
typedef struct {
    uint64_t instant;
    uint32_t first_gift;
    uint32_t largest;
} tn_store;

typedef struct {
    uint32_t sharers;
    uint32_t cores;
    tn_event_id latest;
} tn_share_log;

typedef struct {
    const tn_job *job;
    tn_record record;
    bool failed; /* memory ran out */

    /* Private. */
    double now;
    uint64_t instant;
    tn_event_id first_of_instant;
    tn_event_log log;
    TN_VECTOR(tn_gift) gifts;
    TN_VECTOR(double) weights;
    tn_store *stores;
    tn_share_log *shares;
    uint32_t share_count;
    tn_event_id *last_work; /* [tasks] */
    tn_event_id *finish;    /* [tasks] */
} tn_recorder;

/* Sets arena->failed if memory runs out. Release it with tn_recorder_free. */
void tn_recorder_init(tn_recorder *recorder, const tn_job *job, size_t stores, size_t shares,
                      tn_arena *arena);
void tn_recorder_free(tn_recorder *recorder);

/* Before each run; each time that the clock moves on; and after the run, which completes the record
 * unless `failed` is set. */
void tn_recorder_begin(tn_recorder *recorder);
void tn_recorder_advance(tn_recorder *recorder, double now);
void tn_recorder_finish(tn_recorder *recorder);

/* An event that takes no time. The calls that follow say what it takes, and then what it gives. */
tn_event_id tn_record_event(tn_recorder *recorder);
void tn_record_cause(tn_recorder *recorder, tn_event_id cause);
void tn_record_take(tn_recorder *recorder, uint32_t store, uint32_t left);
void tn_record_role(tn_recorder *recorder, tn_role role);
void tn_record_give(tn_recorder *recorder, tn_event_id giver, uint32_t store, uint32_t amount);

/* Makes the latest event the beginning of an activity that shares so many cores with others. */
void tn_record_sharing(tn_recorder *recorder, uint32_t share, uint32_t cores);

/* The end of the activity that began with an event. */
tn_event_id tn_record_end(tn_recorder *recorder, tn_event_id beginning, tn_role role);

#endif
