/* The event loop for priority dispatch, with the net's tokens reduced to counters, and all draws
 * made beforehand in vectors.
 *
 * One replication alone is bound by mispredicted branches: which task ends, and what that releases,
 * is as good as random. So several advance together, an instant each, in stages. A stage runs over
 * a list that mixes them, and fills the next stage's list without branching: an entry is always
 * stored, and the count moves or not. */
#include "base/bitset.h"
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

typedef struct {
    const tn_kernel_call *call;
    tn_shape shape;
    uint32_t *seat;      /* [tasks]; among the members of its processor */
    uint32_t *in_degree; /* [tasks] */
    bool has_instant_tasks;
    replica *replicas;
    tn_agenda *agenda; /* of tasks, and after them edges */
    double *busy;      /* [processors] */
    uint32_t width;
    list ended;    /* tasks */
    list sent;     /* edges */
    list arrived;  /* edges */
    list released; /* tasks */
    list able;     /* processors with both a free core and a ready task */
} state;

static bool applies(const tn_shape *shape)
{
    return !shape->has_lists;
}

TN_INLINE void append_if(list *l, bool wanted, uint32_t id, uint32_t owner)
{
    l->at[l->count] = (entry){id, owner};
    l->count += wanted;
}

/* ---- The stages of an instant ---- */

static bool next_ties(const tn_shape *shape, tn_agenda *agenda, uint32_t lane, double now)
{
    uint32_t item = tn_agenda_rescan(agenda, lane);
    uint32_t timer = item < shape->task_count ? shape->tasks[item].timer
                                              : shape->edges[item - shape->task_count].timer;
    return agenda->first[lane] == now || tn_law_has_atoms(shape->laws[timer]);
}

/* False when every replica has finished. */
TN_INLINE bool advance(state *s, uint32_t count)
{
    uint32_t tasks = s->shape.task_count;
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
                 next_ties(s->call->shape, s->agenda, i, now));
    }
    return s->ended.count + s->arrived.count > 0;
}

/* A shape numbers the edges in the order of the tasks that they come from. */
TN_INLINE void list_outputs(state *s, entry task)
{
    uint32_t first = s->shape.outputs.first[task.id];
    uint32_t count = s->shape.outputs.first[task.id + 1] - first;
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
        uint32_t id = s->shape.tasks[task.id].processor;
        processor_state *processor = &s->replicas[task.replica].processors[id];
        append_if(&s->able, (processor->free_cores++ == 0) & (processor->ready_count > 0), id,
                  task.replica);
        list_outputs(s, task);
    }
    s->ended.count = 0;
}

TN_INLINE void deliver(state *s, entry edge)
{
    uint32_t task = s->shape.edges[edge.id].to;
    append_if(&s->released, --s->replicas[edge.replica].waiting[task] == 0, task, edge.replica);
}

TN_INLINE void move_data(state *s)
{
    for (size_t i = 0; i < s->sent.count; i++) {
        entry edge = s->sent.at[i];
        replica *r = &s->replicas[edge.replica];
        uint32_t timer = s->shape.edges[edge.id].timer;
        if (timer == TN_NONE)
            deliver(s, edge);
        else
            tn_agenda_add(s->agenda, edge.replica, s->shape.task_count + edge.id,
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
        uint32_t id = s->shape.tasks[task.id].processor;
        processor_state *processor = &s->replicas[task.replica].processors[id];
        tn_bitset_add(&processor->ready, s->seat[task.id]);
        append_if(&s->able, (processor->ready_count++ == 0) & (processor->free_cores > 0), id,
                  task.replica);
    }
    s->released.count = 0;
}

TN_INLINE uint32_t member(const tn_shape *shape, uint32_t processor, uint32_t seat)
{
    return shape->members.item[shape->members.first[processor] + seat];
}

static int32_t best_priority(const tn_shape *shape, const replica *replicas, entry able)
{
    const processor_state *processor = &replicas[able.replica].processors[able.id];
    return shape->tasks[member(shape, able.id, tn_bitset_first(&processor->ready))].priority;
}

/* A task of zero time can release others in the same instant, so the order of starts matters. */
static void put_first_starter_last(const tn_shape *shape, const replica *replicas, list able)
{
    entry *last = &able.at[able.count - 1];
    for (entry *other = able.at; other < last; other++) {
        if (best_priority(shape, replicas, *other) > best_priority(shape, replicas, *last)) {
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
        uint32_t task = member(&s->shape, able.id, seat);
        uint32_t timer = s->shape.tasks[task].timer;
        if (timer == TN_NONE) {
            list_outputs(s, (entry){task, able.replica});
        } else {
            processor->free_cores--;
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
            put_first_starter_last(s->call->shape, s->replicas, s->able);
        start_tasks(s, one_by_one ? s->able.count - 1 : 0);
    } while (s->able.count + s->sent.count > 0);
}

/* ---- Whole replications ---- */

TN_INLINE void draw_delays(const tn_shape *shape, tn_rng_key luck, double *delay)
{
    const double *means = shape->means;
    const uint64_t *activities = shape->activities;
    size_t count = shape->timer_count;
    if (shape->all_exponential && !luck.group) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            delay[i] = means[i] * tn_first_exponential(luck.replication, activities[i]);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        tn_rng rng = tn_keyed_stream(luck, activities[i]);
        delay[i] = means[i] * tn_law_draw(shape->laws[i], &rng);
    }
}

TN_INLINE void begin(state *s, uint32_t index, uint64_t replication)
{
    replica *r = &s->replicas[index];
    draw_delays(s->call->shape, tn_rng_key_of(s->call->seed, replication, s->call->stratified),
                r->delay);
    memcpy(r->waiting, s->in_degree, s->shape.task_count * sizeof *r->waiting);
    for (uint32_t i = 0; i < s->shape.task_count && s->in_degree[s->shape.order[i]] == 0; i++)
        append_if(&s->released, true, s->shape.order[i], index);
    r->now = 0;
}

static void record(const tn_kernel_call *call, const replica *r, size_t offset, double *busy)
{
    const tn_shape *shape = call->shape;
    call->times[offset] = r->now;
    memset(busy, 0, shape->processor_count * sizeof *busy);
    for (const tn_shape_task *task = shape->tasks; task < shape->tasks + shape->task_count; task++)
        busy[task->processor] += task->timer == TN_NONE ? 0 : r->delay[task->timer];
    for (size_t i = 0; i < shape->question->measure_count; i++) {
        uint32_t id = shape->measured[i];
        double total = tn_shape_total(&shape->question->measures[i], shape->processors[id].cores,
                                      busy[id], r->now);
        tn_sums_add(call->sums + i * TN_SUMS, total, r->now);
    }
}

TN_INLINE void run_block(const state *shared)
{
    state s = *shared; /* no store can alias a local copy */
    tn_block block = s.call->block;
    for (size_t offset = 0; offset < block.count; offset += s.width) {
        uint32_t count =
            block.count - offset < s.width ? (uint32_t)(block.count - offset) : s.width;
        for (uint32_t i = 0; i < count; i++)
            begin(&s, i, block.first + offset + i);
        do
            settle(&s);
        while (advance(&s, count));
        for (uint32_t i = 0; i < count; i++)
            record(s.call, &s.replicas[i], offset + i, s.busy);
    }
}

TN_FOR_EACH_INSTRUCTION_SET(variants, run_block, const state);

/* ---- Setting up ---- */

static replica create_replica(const tn_shape *shape, tn_arena *arena)
{
    replica r = {.delay = TN_ARRAY(arena, double, shape->timer_count),
                 .waiting = TN_ARRAY(arena, uint32_t, shape->task_count),
                 .processors = TN_ARRAY(arena, processor_state, shape->processor_count)};
    for (uint32_t id = 0; r.processors && id < shape->processor_count; id++)
        r.processors[id] =
            (processor_state){.ready = tn_bitset_create(tn_group_size(shape->members, id), arena),
                              .free_cores = shape->processors[id].cores};
    return r;
}

static list create_list(const state *s, size_t each, tn_arena *arena)
{
    return (list){TN_ARRAY(arena, entry, s->width * each + EDGES_AT_ONCE), 0};
}

static size_t most_events(const tn_shape *shape)
{
    size_t events = 0;
    for (uint32_t id = 0; id < shape->processor_count; id++)
        events += tn_is_contended(shape, id) ? shape->processors[id].cores
                                             : tn_group_size(shape->members, id);
    for (uint32_t id = 0; id < shape->edge_count; id++)
        events += shape->edges[id].timer != TN_NONE;
    return events;
}

static void index_tasks(state *s)
{
    for (uint32_t id = 0; id < s->shape.processor_count; id++) {
        uint32_t seats = 0;
        TN_EACH (task, s->shape.members, id) {
            s->seat[*task] = seats++;
            s->in_degree[*task] = tn_group_size(s->shape.inputs, *task);
            s->has_instant_tasks |= s->shape.tasks[*task].timer == TN_NONE;
        }
    }
}

static void run(const tn_kernel_call *call)
{
    const tn_shape *shape = call->shape;
    tn_arena *arena = call->arena;
    state s = {.call = call,
               .shape = *shape,
               .seat = TN_ARRAY(arena, uint32_t, shape->task_count),
               .in_degree = TN_ARRAY(arena, uint32_t, shape->task_count),
               .busy = TN_ARRAY(arena, double, shape->processor_count),
               .replicas = TN_ARRAY(arena, replica, TN_LANES)};
    if (arena->failed)
        return;
    index_tasks(&s);
    do
        s.replicas[s.width++] = create_replica(shape, arena);
    while (s.width < TN_LANES && s.width < call->block.count && !s.has_instant_tasks &&
           (size_t)s.width * shape->timer_count < MOST_TIMERS);
    s.agenda = tn_agenda_create(s.width, most_events(shape), arena);
    s.ended = create_list(&s, shape->task_count, arena);
    s.sent = create_list(&s, shape->edge_count, arena);
    s.arrived = create_list(&s, shape->edge_count, arena);
    s.released = create_list(&s, shape->task_count, arena);
    s.able = create_list(&s, shape->processor_count, arena);
    if (!arena->failed)
        variants[call->instructions](&s);
}

const tn_kernel tn_dispatch_kernel = {"dispatch", applies, run};
