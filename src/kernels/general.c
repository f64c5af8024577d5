/* A job, one event after another. A task goes through these states:
 *
 *     waiting for inputs -> ready -> dispatched -> at the launcher -> in an attempt -> finished
 *
 * and an edge through its lag and its transfer. A feature that is written here and in the net has
 * a kernel. */
#include "job/recorder.h"
#include "job/sampler.h"
#include "kernels/event_list.h"
#include "kernels/kernel.h"
#include "kernels/ready_queues.h"
#include "stats/estimate.h"
#include "stats/instant.h"

/* An item of the event list is a task or an edge, shifted left, with one of these. */
typedef enum { ATTEMPT, TRANSFER, LAUNCH, LAG, RELEASE, ORIGIN } activity_kind;
enum { KIND_BITS = 3 };

typedef struct {
    const tn_kernel_call *call;
    const tn_job *job;
    tn_sampler sampler;
    size_t lane;
    double *times; /* of the activities that take time; without retries */
    tn_event_list events;
    uint32_t *ended; /* in this instant */
    tn_ready_queues ready;
    tn_groups followers;
    uint32_t *inputs;      /* [tasks]; all that each waits for */
    uint32_t *waiting;     /* [tasks]; how many of these are missing */
    tn_attempts *attempts; /* [tasks], if any can fail */
    double *dispatched;    /* [tasks] */
    double *busy;          /* [pools]: units x time */
    double firings;

    /* The line at the launcher, of which the first is being launched. */
    tn_task_id *line;
    uint32_t line_first;
    uint32_t line_end;

    /* The recorder's stores are the pools, and then each task's inputs. */
    tn_recorder *recorder; /* or NULL */
    tn_event_id *began;    /* [tasks + edges]; the event that began its present activity */
} state;

static uint32_t bus_share(const tn_job *job)
{
    return job->processor_count;
}

static tn_activity_id activity_of(const state *s, activity_kind kind, uint32_t id)
{
    return kind == TRANSFER || kind == LAG ? s->job->task_count + id : id;
}

/* ---- Activities ---- */

static void begin(state *s, activity_kind kind, uint32_t id, double time, tn_event_id cause)
{
    const tn_job *job = s->job;
    uint32_t share = TN_NONE;
    if (kind == ATTEMPT && job->features & TN_WITH_TIME_SHARING)
        share = job->tasks[id].processor;
    if (kind == TRANSFER && job->features & TN_WITH_SHARED_BUS)
        share = bus_share(job);
    tn_event_list_add(&s->events, share, id << KIND_BITS | kind, time);
    if (!s->recorder)
        return;
    tn_event_id *began = &s->began[activity_of(s, kind, id)];
    *began = cause;
    if (share != TN_NONE) {
        *began = tn_record_event(s->recorder);
        tn_record_cause(s->recorder, cause);
        tn_record_sharing(s->recorder, share, s->events.shares[share].cores);
    }
}

static tn_event_id note_end(state *s, activity_kind kind, uint32_t id, uint32_t role)
{
    if (!s->recorder)
        return 0;
    return tn_record_end(s->recorder, s->began[activity_of(s, kind, id)], (tn_role){role, id});
}

static void deliver(state *s, tn_task_id task, tn_event_id cause)
{
    if (s->recorder)
        tn_record_give(s->recorder, cause, s->job->pool_count + task, 1);
    if (--s->waiting[task] == 0)
        tn_enqueue(&s->ready, task);
}

static void send(state *s, tn_edge_id edge, tn_event_id cause)
{
    uint32_t timer = s->sampler.timed_index[s->job->task_count + edge];
    if (timer == TN_NONE)
        deliver(s, s->job->graph->edges.at[edge].to, cause);
    else
        begin(s, TRANSFER, edge, s->times[timer], cause);
}

static void finish(state *s, tn_task_id task, tn_event_id event)
{
    const tn_job *job = s->job;
    tn_release_needs(&s->ready, task);
    TN_EACH_NEED (need, job, task) {
        s->busy[need->pool] += need->amount * (s->events.now - s->dispatched[task]);
        if (s->recorder)
            tn_record_give(s->recorder, event, need->pool, need->amount);
    }
    TN_EACH (edge, job->graph->outputs, task) {
        double lag = tn_job_lag(job, *edge);
        if (lag > 0)
            begin(s, LAG, *edge, lag, event);
        else
            send(s, *edge, event);
    }
}

static void attempt(state *s, tn_task_id task, tn_event_id cause)
{
    double time =
        s->job->tasks[task].fail > 0
            ? tn_attempt_time(&s->sampler, s->lane, task, s->job->timers[task], &s->attempts[task])
            : s->times[s->sampler.timed_index[task]];
    begin(s, ATTEMPT, task, time, cause);
}

static void end_attempt(state *s, tn_task_id task)
{
    if (s->attempts && tn_attempt_fails(&s->job->tasks[task], &s->attempts[task]))
        attempt(s, task, note_end(s, ATTEMPT, task, TN_WORKS | TN_FAILS));
    else
        finish(s, task, note_end(s, ATTEMPT, task, TN_WORKS | TN_FINISHES));
}

/* The role of the event after which a task runs. */
static uint32_t starting_role(const tn_job *job, tn_task_id task)
{
    return TN_STARTS | (job->timers[task].mean == 0 ? TN_WORKS | TN_FINISHES : 0);
}

static void start(state *s, tn_task_id task, tn_event_id event)
{
    if (s->job->tasks[task].fail > 0)
        s->attempts[task] = tn_attempts_begin(&s->sampler, s->lane, task);
    if (s->job->timers[task].mean == 0)
        finish(s, task, event);
    else
        attempt(s, task, event);
}

/* ---- The launcher, whose one server is the last of the recorder's stores ---- */

static uint32_t launcher_store(const tn_job *job)
{
    return job->pool_count + job->task_count;
}

static void launch_first(state *s)
{
    tn_task_id task = s->line[s->line_first];
    tn_event_id event = 0;
    if (s->recorder) {
        event = tn_record_event(s->recorder);
        if (s->began[task] >= s->recorder->first_of_instant)
            tn_record_cause(s->recorder, s->began[task]);
        tn_record_take(s->recorder, launcher_store(s->job), 0);
    }
    begin(s, LAUNCH, task, s->job->tasks[task].launch, event);
}

static void join_line(state *s, tn_task_id task, tn_event_id event)
{
    s->line[s->line_end++] = task;
    if (s->recorder)
        s->began[task] = event;
    if (s->line_end - s->line_first == 1)
        launch_first(s);
}

static void end_launch(state *s, tn_task_id task)
{
    tn_event_id event = note_end(s, LAUNCH, task, starting_role(s->job, task));
    if (s->recorder)
        tn_record_give(s->recorder, event, launcher_store(s->job), 1);
    start(s, task, event);
    if (++s->line_first < s->line_end)
        launch_first(s);
}

/* ---- Instants ---- */

static tn_event_id note_dispatch(state *s, tn_task_id task)
{
    const tn_job *job = s->job;
    tn_event_id event = tn_record_event(s->recorder);
    TN_EACH_NEED (need, job, task)
        tn_record_take(s->recorder, need->pool, s->ready.free[need->pool]);
    tn_record_take(s->recorder, job->pool_count + task, 0);
    uint32_t role = TN_DISPATCHES | (job->tasks[task].launch > 0 ? 0 : starting_role(job, task));
    tn_record_role(s->recorder, (tn_role){role, task});
    return event;
}

static void dispatch_all(state *s)
{
    for (tn_task_id task; (task = tn_dispatch_next(&s->ready)) != TN_NONE;) {
        tn_event_id event = s->recorder ? note_dispatch(s, task) : 0;
        s->dispatched[task] = s->events.now;
        TN_EACH (follower, s->followers, task)
            deliver(s, *follower, event);
        if (s->job->tasks[task].launch > 0)
            join_line(s, task, event);
        else
            start(s, task, event);
    }
    s->ready.arrival += s->job->features & TN_WITH_FIRST_COME ? 1 : 0;
}

static void reach_origin(state *s)
{
    tn_event_id event = s->recorder ? tn_record_event(s->recorder) : 0;
    for (tn_task_id task = 0; task < s->job->task_count; task++)
        if (s->job->tasks[task].release == s->job->origin)
            deliver(s, task, event);
}

static void end(state *s, uint32_t item)
{
    uint32_t id = item >> KIND_BITS;
    switch ((activity_kind)(item - (id << KIND_BITS))) {
    case ATTEMPT:
        end_attempt(s, id);
        break;
    case TRANSFER:
        deliver(s, s->job->graph->edges.at[id].to, note_end(s, TRANSFER, id, TN_DELIVERS));
        break;
    case LAUNCH:
        end_launch(s, id);
        break;
    case LAG:
        send(s, id, note_end(s, LAG, id, 0));
        break;
    case RELEASE:
        deliver(s, id, s->recorder ? tn_record_event(s->recorder) : 0);
        break;
    case ORIGIN:
        reach_origin(s);
    }
}

/* As in sim/clock.h. */
static bool next_ties(const state *s)
{
    double time = tn_calendar_first_time(&s->events.main);
    if (time > tn_end_of_instant(s->events.now))
        return false;
    uint32_t item = tn_event_list_first(&s->events);
    activity_kind kind = (activity_kind)(item % (1 << KIND_BITS));
    return time == s->events.now || kind > TRANSFER ||
           tn_law_has_atoms(s->job->timers[activity_of(s, kind, item >> KIND_BITS)].law);
}

static void advance(state *s)
{
    s->events.now = tn_calendar_first_time(&s->events.main);
    if (s->recorder)
        tn_recorder_advance(s->recorder, s->events.now);
    size_t count = 0;
    do
        s->ended[count++] = tn_event_list_pop(&s->events);
    while (next_ties(s));
    for (size_t i = 0; i < count; i++)
        end(s, s->ended[i]);
    s->firings += (double)count;
}

/* ---- Whole replications ---- */

static void reset(state *s)
{
    const tn_job *job = s->job;
    s->events.now = s->line_first = s->line_end = 0;
    memset(s->busy, 0, job->pool_count * sizeof *s->busy);
    if (job->origin > 0)
        tn_event_list_add(&s->events, TN_NONE, ORIGIN, job->origin);
    for (tn_task_id task = 0; task < job->task_count; task++) {
        if ((s->waiting[task] = s->inputs[task]) == 0)
            tn_enqueue(&s->ready, task);
        else if (job->tasks[task].release > job->origin)
            tn_event_list_add(&s->events, TN_NONE, task << KIND_BITS | RELEASE,
                              job->tasks[task].release);
    }
}

static void run_replication(state *s, size_t index)
{
    const tn_kernel_call *call = s->call;
    if (s->recorder)
        tn_recorder_begin(s->recorder);
    reset(s);
    for (dispatch_all(s); s->events.main.count > 0; dispatch_all(s))
        advance(s);
    call->times[index] = s->events.now;
    for (size_t i = 0; call->sums && i < s->job->measured_count; i++) {
        uint32_t pool = s->job->measured[i];
        tn_sums_add(call->sums + i * TN_SUMS, tn_utilized_time(&s->job->pools[pool], s->busy[pool]),
                    s->events.now);
    }
    if (s->recorder)
        tn_recorder_finish(s->recorder);
    if (s->recorder && !s->recorder->failed)
        call->observer->observe(call->observer, &s->recorder->record);
}

TN_INLINE void run_block(state *s)
{
    for (size_t offset = 0; offset < s->call->count; offset += TN_LANES) {
        size_t count = s->call->count - offset < TN_LANES ? s->call->count - offset : TN_LANES;
        tn_sampler_begin(&s->sampler, s->call->first + offset, count);
        for (s->lane = 0; s->lane < count; s->lane++) {
            tn_sample_activities(&s->sampler, s->lane, s->times);
            run_replication(s, offset + s->lane);
        }
    }
}

TN_FOR_EACH_INSTRUCTION_SET(variants, run_block, state);

/* ---- Setting up ---- */

static void create_shares(state *s, tn_arena *arena)
{
    const tn_job *job = s->job;
    tn_share *shares = s->events.shares;
    if (job->features & TN_WITH_SHARED_BUS)
        shares[bus_share(job)] =
            (tn_share){.members = tn_calendar_create(job->edge_count, arena), .cores = 1};
    if (!(job->features & TN_WITH_TIME_SHARING))
        return;
    uint32_t *members = TN_ARRAY(arena, uint32_t, job->processor_count);
    for (tn_task_id task = 0; members && task < job->task_count; task++)
        members[job->tasks[task].processor]++;
    for (tn_processor_id on = 0; members && on < job->processor_count; on++)
        shares[on] = (tn_share){.members = tn_calendar_create(members[on], arena),
                                .cores = job->pools[on].size};
}

static state create_state(const tn_kernel_call *call)
{
    const tn_job *job = call->job;
    tn_arena *arena = call->arena;
    size_t tasks = job->task_count;
    size_t activities = tasks + job->edge_count;
    bool has_shares = job->features & (TN_WITH_TIME_SHARING | TN_WITH_SHARED_BUS);
    tn_groups followers = tn_job_followers(job, arena);
    return (state){
        .call = call,
        .job = job,
        .sampler = tn_sampler_create(job, call->seed, call->stratified, arena),
        .times = TN_ARRAY(arena, double, activities),
        .events = {.main = tn_calendar_create(activities + 1, arena),
                   .shares = TN_ARRAY(arena, tn_share, has_shares ? bus_share(job) + 1 : 0)},
        .ended = TN_ARRAY(arena, uint32_t, activities + 1),
        .ready = tn_ready_queues_create(job, arena),
        .followers = followers,
        .inputs = tn_count_inputs(job, followers, arena),
        .waiting = TN_ARRAY(arena, uint32_t, tasks),
        .attempts = job->features & TN_WITH_RETRIES ? TN_ARRAY(arena, tn_attempts, tasks) : NULL,
        .dispatched = TN_ARRAY(arena, double, tasks),
        .busy = TN_ARRAY(arena, double, job->pool_count),
        .line = TN_ARRAY(arena, tn_task_id, tasks),
        .began = TN_ARRAY(arena, tn_event_id, call->observer ? activities : 0)};
}

static void run(const tn_kernel_call *call)
{
    state s = create_state(call);
    tn_recorder recorder = {0};
    if (call->observer) {
        s.recorder = &recorder;
        tn_recorder_init(&recorder, s.job, launcher_store(s.job) + 1, bus_share(s.job) + 1,
                         call->arena);
    }
    if (!call->arena->failed)
        create_shares(&s, call->arena);
    if (!call->arena->failed)
        variants[call->instructions](&s);
    *call->firings += s.firings;
    call->arena->failed |= recorder.failed;
    tn_recorder_free(&recorder);
}

const tn_kernel tn_general_kernel = {
    .name = "general",
    .honours = TN_WITH_LISTS | TN_WITH_TIME_SHARING | TN_WITH_SHARED_BUS | TN_WITH_NEEDS |
               TN_WITH_FIRST_COME | TN_WITH_START_UP | TN_WITH_LAUNCHER | TN_WITH_RETRIES |
               TN_WITH_RETRY_LIMITS | TN_WITH_SLOWDOWNS | TN_WITH_LAGS | TN_WITH_PROGRESS,
    .records = true,
    .run = run};
