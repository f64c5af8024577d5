#include "sim/workers.h"

#include <pthread.h>
#include <sched.h>

#include "sim/native_clock.h"
#include "sim/simgrid/engine.h"

const char *const tn_engine_names[TN_ENGINE_COUNT] = {"simgrid", "native"};

/* Lets a worker run ahead of a slower one. */
enum { BUFFERS_FOR_A_WORKER = 3 };

/* A block's output, from when it is claimed until it is collected. */
typedef struct {
    double *output;
    bool full;
    tn_status status;
    tn_error error;
} buffer;

typedef struct {
    const tn_block_runner *runner;
    tn_work_order order;
    tn_collector *collector;
    buffer *buffers; /* block b uses buffer b % buffer_count */
    size_t buffer_count;
    uint64_t blocks;

    pthread_mutex_t lock; /* guards the rest, and each buffer's `full` */
    pthread_cond_t buffer_freed;
    uint64_t claimed;
    uint64_t collected;
    tn_status status;
    tn_error *err;
} work_queue;

/* Has either a SimGrid process or a native clock. */
typedef struct {
    work_queue *work_queue;
    tn_simgrid_worker *process;
    tn_clock *clock;
    pthread_t thread;
} worker;

static tn_block block_at(const work_queue *p, uint64_t index)
{
    uint64_t offset = index * p->order.block_size;
    uint64_t left = p->order.count - offset;
    return (tn_block){p->order.first + offset,
                      left < p->order.block_size ? (size_t)left : p->order.block_size};
}

static void fill_buffer(const worker *w, tn_block block, buffer *t)
{
    const tn_block_runner *runner = w->work_queue->runner;
    memset(t->output, 0, runner->output_count * sizeof *t->output);
    t->status = w->process ? tn_simgrid_run(w->process, block, t->output, &t->error)
                           : runner->run(runner, w->clock, block, t->output, &t->error);
}

static void collect_full_buffers(work_queue *p)
{
    for (buffer *t;
         p->status == TN_OK && (t = &p->buffers[p->collected % p->buffer_count])->full;) {
        if (t->status == TN_OK)
            p->status =
                p->collector->collect(p->collector, block_at(p, p->collected), t->output, p->err);
        else
            p->status = tn_fail(p->err, t->status, "%s", t->error.message);
        t->full = false;
        p->collected++;
    }
    pthread_cond_broadcast(&p->buffer_freed);
}

static void work(const worker *w, bool reports)
{
    work_queue *p = w->work_queue;
    pthread_mutex_lock(&p->lock);
    while (p->status == TN_OK && p->claimed < p->blocks && !tn_is_raised(p->order.stop)) {
        if (p->claimed - p->collected == p->buffer_count) {
            pthread_cond_wait(&p->buffer_freed, &p->lock);
            continue;
        }
        uint64_t index = p->claimed++;
        uint64_t next = block_at(p, p->collected).first;
        buffer *t = &p->buffers[index % p->buffer_count];
        pthread_mutex_unlock(&p->lock);
        if (reports && p->collector->progress)
            p->collector->progress(p->collector, next);
        fill_buffer(w, block_at(p, index), t);
        pthread_mutex_lock(&p->lock);
        t->full = true;
        collect_full_buffers(p);
    }
    pthread_mutex_unlock(&p->lock);
}

static void *work_in_thread(void *argument)
{
    work(argument, false);
    return NULL;
}

static tn_status open_worker(worker *w, work_queue *p, tn_error *err)
{
    w->work_queue = p;
    if (p->order.engine == TN_ENGINE_SIMGRID)
        return tn_simgrid_open(p->runner, &w->process, err);
    w->clock = tn_native_clock_create();
    return w->clock ? TN_OK : tn_no_memory(err);
}

static tn_status run_workers(work_queue *p, worker *workers, size_t count, tn_error *err)
{
    for (size_t i = 0; i < count; i++)
        TN_TRY(open_worker(&workers[i], p, err));
    /* If the system grants fewer threads, those that run do all the work. */
    size_t started = 1;
    while (started < count &&
           pthread_create(&workers[started].thread, NULL, work_in_thread, &workers[started]) == 0)
        started++;
    work(&workers[0], true);
    while (started-- > 1)
        pthread_join(workers[started].thread, NULL);
    return p->status;
}

tn_status tn_run_blocks(const tn_block_runner *runner, tn_work_order order, tn_collector *collector,
                        tn_error *err)
{
    work_queue p = {.runner = runner,
                    .order = order,
                    .collector = collector,
                    .blocks = (order.count + order.block_size - 1) / order.block_size,
                    .lock = PTHREAD_MUTEX_INITIALIZER,
                    .buffer_freed = PTHREAD_COND_INITIALIZER,
                    .err = err};
    if (p.blocks == 0)
        return TN_OK;
    size_t count = order.workers < p.blocks ? order.workers : (size_t)p.blocks;
    p.buffer_count = count > 1 ? count * BUFFERS_FOR_A_WORKER : 1;

    tn_arena arena = {0};
    worker *workers = TN_ARRAY(&arena, worker, count);
    p.buffers = TN_ARRAY(&arena, buffer, p.buffer_count);
    for (size_t i = 0; !arena.failed && i < p.buffer_count; i++)
        p.buffers[i].output = TN_ARRAY(&arena, double, runner->output_count);

    tn_status status = arena.failed ? tn_no_memory(err) : run_workers(&p, workers, count, err);
    for (size_t i = 0; workers && i < count; i++) {
        tn_simgrid_close(workers[i].process);
        tn_native_clock_destroy(workers[i].clock);
    }
    tn_arena_free(&arena);
    return status;
}

static tn_status keep(tn_collector *collector, tn_block block, const double *output, tn_error *err)
{
    (void)block, (void)err;
    const tn_block_copier *copier = (const tn_block_copier *)collector;
    memcpy(copier->output, output, copier->count * sizeof *output);
    return TN_OK;
}

tn_block_copier tn_block_copier_for(const tn_block_runner *runner, tn_arena *arena)
{
    return (tn_block_copier){
        {keep, NULL}, TN_ARRAY(arena, double, runner->output_count), runner->output_count};
}

size_t tn_available_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}
