#include "job/recorder.h"

#include <stdlib.h>

#include "net/rules.h"

void tn_recorder_init(tn_recorder *recorder, const tn_job *job, size_t stores, size_t shares,
                      tn_arena *arena)
{
    *recorder = (tn_recorder){.job = job,
                              .record = tn_record_create(job, arena),
                              .stores = TN_ARRAY(arena, tn_store, stores),
                              .shares = TN_ARRAY(arena, tn_share_log, shares),
                              .share_count = (uint32_t)shares,
                              .last_work = TN_ARRAY(arena, tn_event_id, job->task_count),
                              .finish = TN_ARRAY(arena, tn_event_id, job->task_count)};
    /* After a failure, the latest event serves for all that follow. */
    arena->failed |= !TN_RESERVE(recorder->log.events, 1);
}

void tn_recorder_free(tn_recorder *recorder)
{
    free(recorder->log.events.at);
    free(recorder->log.causes.at);
    free(recorder->gifts.at);
    free(recorder->weights.at);
}

void tn_recorder_begin(tn_recorder *recorder)
{
    recorder->log.events.count = recorder->log.causes.count = recorder->record.failure_count = 0;
    recorder->now = -1;
    tn_recorder_advance(recorder, 0);
}

void tn_recorder_advance(tn_recorder *recorder, double now)
{
    if (now <= recorder->now)
        return;
    recorder->now = now;
    recorder->instant++;
    recorder->first_of_instant = (tn_event_id)recorder->log.events.count;
    recorder->gifts.count = 0;
}

static tn_event_id latest_id(const tn_recorder *r)
{
    return (tn_event_id)r->log.events.count - 1;
}

static tn_event *latest(const tn_recorder *r)
{
    return &r->log.events.at[latest_id(r)];
}

tn_event_id tn_record_event(tn_recorder *recorder)
{
    tn_event event = {.time = recorder->now,
                      .first_cause = (uint32_t)recorder->log.causes.count,
                      .origin = TN_NONE,
                      .share = TN_NONE};
    recorder->failed |=
        recorder->log.events.count == TN_NONE || !TN_PUSH(recorder->log.events, event);
    return latest_id(recorder);
}

/* Among tied causes the first task of the file is named, whatever order they are reported in. */
void tn_record_cause(tn_recorder *recorder, tn_event_id cause)
{
    tn_event *event = latest(recorder);
    tn_task_id origin = recorder->log.events.at[cause].origin;
    event->origin = origin < event->origin ? origin : event->origin;
    recorder->failed |= !TN_PUSH(recorder->log.causes, cause);
}

/* Once a store is empty, later takers depend on later gifts alone. */
void tn_record_take(tn_recorder *recorder, uint32_t store, uint32_t left)
{
    tn_store *s = &recorder->stores[store];
    if (s->instant != recorder->instant || s->largest <= left)
        return;
    for (uint32_t i = s->first_gift; i != TN_NONE; i = recorder->gifts.at[i].next)
        if (recorder->gifts.at[i].amount > left)
            tn_record_cause(recorder, recorder->gifts.at[i].giver);
    if (left == 0)
        s->instant = 0;
}

void tn_record_give(tn_recorder *recorder, tn_event_id giver, uint32_t store, uint32_t amount)
{
    tn_store *s = &recorder->stores[store];
    if (s->instant != recorder->instant)
        *s = (tn_store){recorder->instant, TN_NONE, 0};
    if (!TN_PUSH(recorder->gifts, (tn_gift){giver, amount, s->first_gift})) {
        recorder->failed = true;
        return;
    }
    s->first_gift = (uint32_t)recorder->gifts.count - 1;
    s->largest = amount > s->largest ? amount : s->largest;
}

static void note_failure(tn_recorder *r, tn_task_id task)
{
    r->record.tasks[task].attempts++;
    if (r->record.failure_count < TN_MOST_FAILURES)
        r->record.failures[r->record.failure_count++] = (tn_failure){r->now, task};
}

void tn_record_role(tn_recorder *recorder, tn_role role)
{
    if (role.flags == 0 || role.flags == TN_DELIVERS)
        return;
    tn_event *event = latest(recorder);
    tn_task_record *task = &recorder->record.tasks[role.subject];
    if (role.flags & TN_DISPATCHES)
        *task = (tn_task_record){.dispatched = recorder->now,
                                 .launched = recorder->now,
                                 .processor = recorder->job->tasks[role.subject].processor,
                                 .attempts = 1,
                                 .waited_for = event->origin};
    if (role.flags & TN_STARTS)
        task->start = recorder->now;
    if (role.flags & TN_WORKS)
        recorder->last_work[role.subject] = latest_id(recorder);
    if (role.flags & TN_FAILS)
        note_failure(recorder, role.subject);
    if (role.flags & TN_FINISHES) {
        task->finish = recorder->now;
        recorder->finish[role.subject] = latest_id(recorder);
    }
    if (role.flags & (TN_DISPATCHES | TN_FINISHES))
        event->origin = role.subject;
}

/* ---- Activities that share ---- */

static void change_sharers(tn_recorder *r, uint32_t id, uint32_t sharers)
{
    tn_share_log *share = &r->shares[id];
    tn_event *event = latest(r);
    event->share = id;
    event->speed = 1 / tn_sharing_factor(share->cores, share->sharers);
    event->speed_loss = event->speed - 1 / tn_sharing_factor(share->cores, sharers);
    share->sharers = sharers;
    share->latest = latest_id(r);
}

void tn_record_sharing(tn_recorder *recorder, uint32_t share, uint32_t cores)
{
    recorder->shares[share].cores = cores;
    change_sharers(recorder, share, recorder->shares[share].sharers + 1);
}

static void leave_share(tn_recorder *r, uint32_t id)
{
    const tn_event *before = &r->log.events.at[r->shares[id].latest];
    bool is_tied = before->is_end && r->shares[id].latest >= r->first_of_instant;
    change_sharers(r, id, r->shares[id].sharers - 1);
    tn_event *event = latest(r);
    event->is_end = true;
    event->is_tied = is_tied;
    event->speed = is_tied ? before->speed : event->speed;
}

tn_event_id tn_record_end(tn_recorder *recorder, tn_event_id beginning, tn_role role)
{
    tn_event_id id = tn_record_event(recorder);
    tn_record_cause(recorder, beginning);
    const tn_event *begun = &recorder->log.events.at[beginning];
    if (begun->share != TN_NONE && !begun->is_end)
        leave_share(recorder, begun->share);
    if (role.flags & TN_DELIVERS)
        recorder->record.transfers[role.subject] = (tn_transfer_record){begun->time, recorder->now};
    else if (role.flags & TN_STARTS)
        recorder->record.tasks[role.subject].launched = begun->time;
    tn_record_role(recorder, role);
    return id;
}

/* ---- After the run ---- */

/* The past is as the user told it. */
static void restore_past(tn_recorder *r)
{
    const tn_model *model = r->job->model;
    for (tn_task_id id = 0; id < r->job->task_count; id++) {
        tn_task_record *task = &r->record.tasks[id];
        if (!tn_has_started(model, id))
            continue;
        task->dispatched = task->launched = task->start = model->progress.tasks[id].start;
        task->waited_for = TN_NONE;
        if (tn_has_finished(model, id)) {
            task->finish = model->progress.tasks[id].finish;
            task->critical = false;
        }
    }
}

void tn_recorder_finish(tn_recorder *recorder)
{
    size_t count = tn_weight_count(&recorder->log, recorder->share_count);
    recorder->failed |= !TN_RESERVE(recorder->weights, count);
    if (recorder->failed)
        return;
    uint32_t tasks = recorder->job->task_count;
    double *weights = memset(recorder->weights.at, 0, count * sizeof *weights);
    double last_to_finish = 0;
    for (tn_task_id task = 0; task < tasks; task++)
        last_to_finish += recorder->finish[task] >= recorder->first_of_instant;
    for (tn_task_id task = 0; task < tasks; task++)
        if (recorder->finish[task] >= recorder->first_of_instant)
            weights[recorder->finish[task]] = 1 / last_to_finish;
    tn_differentiate(&recorder->log, weights);
    for (tn_task_id task = 0; task < tasks; task++)
        recorder->record.tasks[task].critical =
            weights[recorder->last_work[task]] > TN_LEAST_WEIGHT;
    recorder->record.makespan = recorder->now;
    if (recorder->job->features & TN_WITH_PROGRESS)
        restore_past(recorder);
}
