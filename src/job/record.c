#include "job/record.h"

#include <string.h>

typedef struct {
    size_t tasks, transfers, failures;
} sizes;

static sizes sizes_of(const tn_job *job)
{
    return (sizes){job->task_count * sizeof(tn_task_record),
                   job->edge_count * sizeof(tn_transfer_record),
                   job->features & TN_WITH_RETRIES ? TN_MOST_FAILURES * sizeof(tn_failure) : 0};
}

tn_record tn_record_create(const tn_job *job, tn_arena *arena)
{
    return (tn_record){
        .tasks = TN_ARRAY(arena, tn_task_record, job->task_count),
        .transfers = TN_ARRAY(arena, tn_transfer_record, job->edge_count),
        .failures = TN_ARRAY(arena, tn_failure, sizes_of(job).failures / sizeof(tn_failure))};
}

size_t tn_record_size(const tn_job *job)
{
    sizes size = sizes_of(job);
    return sizeof(tn_record) + size.tasks + size.transfers + size.failures;
}

void tn_record_pack(const tn_job *job, const tn_record *record, char *bytes)
{
    sizes size = sizes_of(job);
    bytes = mempcpy(bytes, record, sizeof *record);
    bytes = mempcpy(bytes, record->tasks, size.tasks);
    bytes = mempcpy(bytes, record->transfers, size.transfers);
    memcpy(bytes, record->failures, size.failures);
}

void tn_record_unpack(const tn_job *job, const char *bytes, tn_record *record)
{
    sizes size = sizes_of(job);
    tn_record packed;
    memcpy(&packed, bytes, sizeof packed);
    record->makespan = packed.makespan;
    record->failure_count = packed.failure_count;
    memcpy(record->tasks, bytes += sizeof packed, size.tasks);
    memcpy(record->transfers, bytes += size.tasks, size.transfers);
    memcpy(record->failures, bytes + size.transfers, size.failures);
}
