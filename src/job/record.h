/* The record of one run of a job. Details, criticality, traces and Gantt charts all read it. */
#ifndef TN_JOB_RECORD_H
#define TN_JOB_RECORD_H

#include "job/job.h"

typedef struct {
    double dispatched; /* when it took its needs */
    double launched;   /* when the launcher took it up */
    double start;      /* when the launcher had done so */
    double finish;
    tn_processor_id processor;
    uint32_t attempts;
    tn_task_id waited_for; /* whose end, data or start let it be dispatched; or TN_NONE */
    bool critical;         /* the job would have ended later had it taken a little longer */
} tn_task_record;

typedef struct {
    double start;
    double finish;
} tn_transfer_record;

/* The end of an attempt that failed. */
typedef struct {
    double time;
    tn_task_id task;
} tn_failure;

/* Later failures count as attempts, but are not listed. */
enum { TN_MOST_FAILURES = 20000 };

typedef struct {
    double makespan;
    tn_task_record *tasks;
    tn_transfer_record *transfers; /* [edges]; set where the job's timer has a mean */
    tn_failure *failures;          /* in the order of time */
    size_t failure_count;
} tn_record;

/* Sets arena->failed if memory runs out. */
tn_record tn_record_create(const tn_job *job, tn_arena *arena);

/* A record as plain bytes, so that it can come back from another process. */
size_t tn_record_size(const tn_job *job);
void tn_record_pack(const tn_job *job, const tn_record *record, char *bytes);
void tn_record_unpack(const tn_job *job, const char *bytes, tn_record *record);

#endif
