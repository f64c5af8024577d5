/* The event loop for priority dispatch, with the net's tokens reduced to counters, and all draws
 * made beforehand in vectors.
 *
 * One replication alone is bound by mispredicted branches: which task ends, and what that releases,
 * is as good as random. So several advance together, an instant each, in stages. A stage runs over
 * a list that mixes them, and fills the next stage's list without branching: an entry is always
 * stored, and the count moves or not. */
#include "base/bitset.h"
#include "job/sampler.h"
#include "kernels/agenda.h"
#include "kernels/kernel.h"
#include "stats/estimate.h"
#include "stats/instant.h"

enum {
    MOST_TIMERS = 1 << 20, /* of all replicas together, to bound the memory */
    EDGES_AT_ONCE = 8
};

typedef struct {
    tn_bitset ready; /* by seat */
    uint32_t ready_count;
    uint32_t free_cores;
    double busy;
} processor_state;

typedef struct {
    double now;
    double *delay;     /* [timers] */
    uint32_t *waiting; /* [tasks]; inputs that have not arrived */
    processor_state *processors;
} replica;

/* A task, an edge or a processor of one replica. */
typedef struct {
    uint32_t id;
    uint32_t replica;
} entry;

typedef struct {
    entry *at;
    size_t count;
} list;

/* What the stages read of a task and of an edge, packed for the cache. */
typedef struct {
    uint32_t processor;
    uint32_t timer; /* among the sampler's, or TN_NONE */
    uint32_t seat;  /* among the members of its processor */
} task_entry;

typedef struct {
    uint32_t to;
    uint32_t timer;
} edge_entry;

typedef struct {
    const tn_kernel_call *call;
    const tn_job *job;
    tn_sampler *sampler;
    uint32_t task_count;
    task_entry *tasks;
    edge_entry *edges;    /* in the order of the tasks that they come from */
    uint32_t *first_edge; /* [tasks + 1] */
    tn_groups members;    /* tasks, by processor, in the order of their ranks */
    tn_task_id *sources;
    uint32_t source_count;
    uint32_t *in_degree; /* [tasks] */
    bool has_instant_tasks;
    replica *replicas;
    tn_agenda *agenda; /* of tasks, and after them edges */
    uint32_t width;
    list ended;    /* tasks */
    list sent;     /* edges */
    list arrived;  /* edges */
    list released; /* tasks */
    list able;     /* processors with both a free core and a ready task */
} state;

TN_INLINE void append_if(list *l, bool wanted, uint32_t id, uint32_t owner)
{
    l->at[l->count] = (entry){id, owner};
    l->count += wanted;
}

/* ---- The stages of an instant ---- */

static bool next_ties(const tn_job *job, tn_agenda *agenda, uint32_t lane, double now)
{
    uint32_t item = tn_agenda_rescan(agenda, lane);
    /* All transfers have one law. */
    const tn_law *law = job->timers[item < job->task_count ? item : job->task_count].law;
    return agenda->first[lane] == now || tn_law_has_atoms(law);
}

/* False when every replica has finished. */
TN_INLINE bool advance(state *s, uint32_t count)
{
    uint32_t tasks = s->task_count;
    tn_agenda_scan(s->agenda);
    for (uint32_t i = 0; i < count; i++) {
        double now = s->agenda->first[i];
        if (now == INFINITY)
            continue;
        s->replicas[i].now = now;
        do {
            uint32_t item = tn_agenda_pop(s->agenda, i);
            append_if(&s->ended, item < tasks, item, i);
            append_if(&s->arrived, item >= tasks, item - tasks, i);
        } while (s->agenda->second[i] <= tn_end_of_instant(now) &&
                 next_ties(s->job, s->agenda, i, now));
    }
    return s->ended.count + s->arrived.count > 0;
}

TN_INLINE void list_outputs(state *s, entry task)
{
    uint32_t first = s->first_edge[task.id];
    uint32_t count = s->first_edge[task.id + 1] - first;
    entry *next = s->sent.at + s->sent.count;
    uint32_t done = 0;
    do {
#pragma omp simd
        for (uint32_t i = 0; i < EDGES_AT_ONCE; i++) {
            next[i].id = first + done + i;
            next[i].replica = task.replica;
        }
        next += EDGES_AT_ONCE;
    } while ((done += EDGES_AT_ONCE) < count);
    s->sent.count += count;
}

TN_INLINE void end_tasks(state *s)
{
    for (size_t i = 0; i < s->ended.count; i++) {
        entry task = s->ended.at[i];
        uint32_t id = s->tasks[task.id].processor;
        processor_state *processor = &s->replicas[task.replica].processors[id];
        append_if(&s->able, (processor->free_cores++ == 0) & (processor->ready_count > 0), id,
                  task.replica);
        list_outputs(s, task);
    }
    s->ended.count = 0;
}

TN_INLINE void deliver(state *s, entry edge)
{
    uint32_t task = s->edges[edge.id].to;
    append_if(&s->released, --s->replicas[edge.replica].waiting[task] == 0, task, edge.replica);
}

TN_INLINE void move_data(state *s)
{
    for (size_t i = 0; i < s->sent.count; i++) {
        entry edge = s->sent.at[i];
        replica *r = &s->replicas[edge.replica];
        uint32_t timer = s->edges[edge.id].timer;
        if (timer == TN_NONE)
            deliver(s, edge);
        else
            tn_agenda_add(s->agenda, edge.replica, s->task_count + edge.id,
                          r->now + r->delay[timer]);
    }
    for (size_t i = 0; i < s->arrived.count; i++)
        deliver(s, s->arrived.at[i]);
    s->sent.count = s->arrived.count = 0;
}

TN_INLINE void queue_tasks(state *s)
{
    for (size_t i = 0; i < s->released.count; i++) {
        entry task = s->released.at[i];
        uint32_t id = s->tasks[task.id].processor;
        processor_state *processor = &s->replicas[task.replica].processors[id];
        tn_bitset_add(&processor->ready, s->tasks[task.id].seat);
        append_if(&s->able, (processor->ready_count++ == 0) & (processor->free_cores > 0), id,
                  task.replica);
    }
    s->released.count = 0;
}

TN_INLINE uint32_t member(tn_groups members, uint32_t processor, uint32_t seat)
{
    return members.item[members.first[processor] + seat];
}

/* Tasks of zero time come first. */
static uint32_t turn_of(const tn_job *job, tn_groups members, const replica *replicas, entry able)
{
    const processor_state *processor = &replicas[able.replica].processors[able.id];
    tn_task_id task = member(members, able.id, tn_bitset_first(&processor->ready));
    return job->tasks[task].rank + (tn_is_instant(job, task) ? 0 : job->task_count);
}

/* A task of zero time can release others in the same instant, so the order of starts matters. */
static void put_first_starter_last(const tn_job *job, tn_groups members, const replica *replicas,
                                   list able)
{
    entry *last = &able.at[able.count - 1];
    for (entry *other = able.at; other < last; other++) {
        if (turn_of(job, members, replicas, *other) < turn_of(job, members, replicas, *last)) {
            entry swapped = *other;
            *other = *last;
            *last = swapped;
        }
    }
}

/* Starts one task on each processor in the list from `first` on, and keeps those still able. */
TN_INLINE void start_tasks(state *s, size_t first)
{
    size_t count = s->able.count;
    s->able.count = first;
    for (size_t i = first; i < count; i++) {
        entry able = s->able.at[i];
        replica *r = &s->replicas[able.replica];
        processor_state *processor = &r->processors[able.id];
        uint32_t seat = tn_bitset_first(&processor->ready);
        tn_bitset_remove(&processor->ready, seat);
        uint32_t task = member(s->members, able.id, seat);
        uint32_t timer = s->tasks[task].timer;
        if (timer == TN_NONE) {
            list_outputs(s, (entry){task, able.replica});
        } else {
            processor->free_cores--;
            processor->busy += r->delay[timer];
            tn_agenda_add(s->agenda, able.replica, task, r->now + r->delay[timer]);
        }
        append_if(&s->able, (--processor->ready_count > 0) & (processor->free_cores > 0), able.id,
                  able.replica);
    }
}

TN_INLINE void settle(state *s)
{
    end_tasks(s);
    do {
        move_data(s);
        queue_tasks(s);
        bool one_by_one = s->has_instant_tasks && s->able.count > 0;
        if (one_by_one)
            put_first_starter_last(s->job, s->members, s->replicas, s->able);
        start_tasks(s, one_by_one ? s->able.count - 1 : 0);
    } while (s->able.count + s->sent.count > 0);
}

/* ---- Whole replications ---- */

TN_INLINE void begin(state *s, uint32_t index)
{
    replica *r = &s->replicas[index];
    tn_sample_activities(s->sampler, index, r->delay);
    memcpy(r->waiting, s->in_degree, s->task_count * sizeof *r->waiting);
    for (uint32_t i = 0; i < s->source_count; i++)
        append_if(&s->released, true, s->sources[i], index);
    for (uint32_t id = 0; id < s->job->processor_count; id++)
        r->processors[id].busy = 0;
    r->now = 0;
}

static void measure(const tn_kernel_call *call, const replica *r)
{
    const tn_job *job = call->job;
    for (size_t i = 0; i < job->measured_count; i++)
        tn_sums_add(call->sums + i * TN_SUMS,
                    tn_utilized_time(&job->pools[i], r->processors[i].busy), r->now);
}

TN_INLINE void run_block(const state *shared)
{
    state s = *shared; /* no store can alias a local copy */
    const tn_kernel_call *call = s.call;
    for (size_t offset = 0; offset < call->count; offset += s.width) {
        uint32_t count =
            call->count - offset < s.width ? (uint32_t)(call->count - offset) : s.width;
        tn_sampler_begin(s.sampler, call->first + offset, count);
        for (uint32_t i = 0; i < count; i++)
            begin(&s, i);
        do
            settle(&s);
        while (advance(&s, count));
        for (uint32_t i = 0; i < count; i++) {
            call->times[offset + i] = s.replicas[i].now;
            if (call->sums)
                measure(call, &s.replicas[i]);
        }
    }
}

TN_FOR_EACH_INSTRUCTION_SET(variants, run_block, const state);

/* ---- Setting up ---- */

static replica create_replica(const state *s, tn_arena *arena)
{
    replica r = {.delay = TN_ARRAY(arena, double, s->sampler->timed_count),
                 .waiting = TN_ARRAY(arena, uint32_t, s->task_count),
                 .processors = TN_ARRAY(arena, processor_state, s->job->processor_count)};
    for (uint32_t id = 0; r.processors && id < s->job->processor_count; id++)
        r.processors[id] =
            (processor_state){.ready = tn_bitset_create(tn_group_size(s->members, id), arena),
                              .free_cores = s->job->pools[id].size};
    return r;
}

static list create_list(const state *s, size_t each, tn_arena *arena)
{
    return (list){TN_ARRAY(arena, entry, s->width * each + EDGES_AT_ONCE), 0};
}

static size_t most_events(const state *s)
{
    size_t events = 0;
    for (const tn_pool *pool = s->job->pools; pool < s->job->pools + s->job->pool_count; pool++)
        events += tn_is_contended(pool) ? pool->size : pool->demand;
    for (uint32_t id = 0; id < s->job->edge_count; id++)
        events += s->edges[id].timer != TN_NONE;
    return events;
}

/* `pairs` gets each task with its processor, by rank. */
static void pack_graph(state *s, tn_pair *pairs, uint32_t *seats)
{
    const tn_job *job = s->job;
    const uint32_t *timer = s->sampler->timed_index;
    for (uint32_t rank = 0; rank < s->task_count; rank++) {
        tn_task_id task = job->by_rank[rank];
        tn_processor_id on = job->tasks[task].processor;
        pairs[rank] = (tn_pair){on, task};
        s->tasks[task] = (task_entry){on, timer[task], seats[on]++};
        s->has_instant_tasks |= timer[task] == TN_NONE;
        s->in_degree[task] = tn_group_size(job->graph->inputs, task);
        if (s->in_degree[task] == 0)
            s->sources[s->source_count++] = task;
    }
    for (uint32_t i = 0; i < job->edge_count; i++) {
        tn_edge_id edge = job->graph->outputs.item[i];
        s->edges[i] = (edge_entry){job->graph->edges.at[edge].to, timer[s->task_count + edge]};
    }
}

static void add_replicas(state *s, tn_arena *arena)
{
    do
        s->replicas[s->width++] = create_replica(s, arena);
    while (s->width < TN_LANES && s->width < s->call->count && !s->has_instant_tasks &&
           (size_t)s->width * s->sampler->timed_count < MOST_TIMERS);
    s->agenda = tn_agenda_create(s->width, most_events(s), arena);
    s->ended = create_list(s, s->task_count, arena);
    s->sent = create_list(s, s->job->edge_count, arena);
    s->arrived = create_list(s, s->job->edge_count, arena);
    s->released = create_list(s, s->task_count, arena);
    s->able = create_list(s, s->job->processor_count, arena);
}

static void run(const tn_kernel_call *call)
{
    const tn_job *job = call->job;
    tn_arena *arena = call->arena;
    tn_sampler sampler = tn_sampler_create(job, call->seed, call->stratified, arena);
    state s = {.call = call,
               .job = job,
               .sampler = &sampler,
               .task_count = job->task_count,
               .tasks = TN_ARRAY(arena, task_entry, job->task_count),
               .edges = TN_ARRAY(arena, edge_entry, job->edge_count),
               .first_edge = job->graph->outputs.first,
               .sources = TN_ARRAY(arena, tn_task_id, job->task_count),
               .in_degree = TN_ARRAY(arena, uint32_t, job->task_count),
               .replicas = TN_ARRAY(arena, replica, TN_LANES)};
    tn_pair *pairs = TN_ARRAY(arena, tn_pair, job->task_count);
    uint32_t *seats = TN_ARRAY(arena, uint32_t, job->processor_count);
    if (arena->failed)
        return;
    pack_graph(&s, pairs, seats);
    s.members = tn_group(pairs, job->task_count, job->processor_count, arena);
    if (!arena->failed)
        add_replicas(&s, arena);
    if (!arena->failed)
        variants[call->instructions](&s);
    *call->firings += (double)call->count * sampler.timed_count;
}

const tn_kernel tn_dispatch_kernel = {
    .name = "dispatch", .honours = TN_WITH_RETRY_LIMITS | TN_WITH_SLOWDOWNS, .run = run};
