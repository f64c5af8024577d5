/* Where each processor follows a list, or has a core for every task, the order of events does not
 * matter: a task starts at the latest of a few known times. One pass over the tasks is a whole
 * replication. */
#include "kernels/lanes.h"

/* Past this, keeping the cores in order costs more than the event loop. */
enum { MOST_CORES = 256 };

typedef struct {
    tn_wave wave;
    tn_lanes *finish; /* [tasks] */
    tn_lanes *rows;   /* for each processor: when its list may go on; then its cores' free times */
    uint32_t *first_row; /* [processors + 1] */
} state;

static const tn_lanes no_wait;

static bool applies(const tn_shape *shape)
{
    for (uint32_t id = 0; id < shape->processor_count; id++) {
        const tn_shape_processor *processor = &shape->processors[id];
        if (tn_is_contended(shape, id) && !(processor->in_order && processor->cores <= MOST_CORES))
            return false;
    }
    return true;
}

/* A list goes on after the last start; on one core, only when that is free, so one row does. */
static uint32_t rows_of(const tn_shape *shape, uint32_t processor)
{
    uint32_t cores = shape->processors[processor].cores;
    if (tn_is_contended(shape, processor))
        return cores == 1 ? 1 : 1 + cores;
    return shape->processors[processor].in_order && tn_group_size(shape->members, processor) > 1;
}

TN_INLINE void copy(double *restrict to, const double *restrict from)
{
    TN_EACH_LANE (lane)
        to[lane] = from[lane];
}

TN_INLINE void wait_for(double *restrict start, const double *restrict time)
{
    TN_EACH_LANE (lane)
        start[lane] = tn_larger(start[lane], time[lane]);
}

TN_INLINE void wait_for_inputs(const state *s, uint32_t task, double *restrict start)
{
    const tn_shape *shape = s->wave.call->shape;
    TN_EACH (id, shape->inputs, task) {
        const tn_shape_edge *edge = &shape->edges[*id];
        const double *sent = s->finish[edge->from];
        if (edge->timer == TN_NONE) {
            wait_for(start, sent);
            continue;
        }
        _Alignas(64) tn_lanes delay;
        tn_wave_draw(&s->wave, edge->timer, delay);
        TN_EACH_LANE (lane)
            start[lane] = tn_larger(start[lane], sent[lane] + delay[lane]);
    }
}

/* The task takes the core that is free first, and the cores stay sorted by when they are free. */
TN_INLINE void occupy_core(tn_lanes *free_at, uint32_t cores, const double *restrict finish)
{
    copy(free_at[0], finish);
    for (uint32_t core = 1; core < cores; core++) {
        TN_EACH_LANE (lane) {
            double a = free_at[core - 1][lane];
            double b = free_at[core][lane];
            free_at[core - 1][lane] = tn_smaller(a, b);
            free_at[core][lane] = tn_larger(a, b);
        }
    }
}

TN_INLINE void run_task(const state *s, uint32_t id)
{
    const tn_shape *shape = s->wave.call->shape;
    const tn_shape_task *task = &shape->tasks[id];
    tn_lanes *rows = s->rows + s->first_row[task->processor];
    uint32_t row_count = s->first_row[task->processor + 1] - s->first_row[task->processor];
    _Alignas(64) tn_lanes start;
    _Alignas(64) tn_lanes delay;
    tn_wave_draw(&s->wave, task->timer, delay);
    copy(start, row_count > 0 ? rows[0] : no_wait);
    wait_for_inputs(s, id, start);
    if (row_count > 1)
        wait_for(start, rows[1]);

    double *finish = s->finish[id];
    double *busy = tn_wave_busy(&s->wave, task->processor);
    TN_EACH_LANE (lane) {
        finish[lane] = start[lane] + delay[lane];
        busy[lane] += delay[lane];
    }
    if (tn_group_size(shape->outputs, id) == 0)
        wait_for(s->wave.time, finish);
    if (row_count > 0)
        copy(rows[0], shape->processors[task->processor].cores == 1 ? finish : start);
    if (row_count > 1)
        occupy_core(rows + 1, row_count - 1, finish);
}

TN_INLINE void run_waves(const state *s)
{
    const tn_shape *shape = s->wave.call->shape;
    for (size_t offset = 0; offset < s->wave.call->block.count; offset += TN_LANES) {
        size_t count = tn_wave_begin(&s->wave, offset);
        memset(s->rows, 0, s->first_row[shape->processor_count] * sizeof(tn_lanes));
        for (uint32_t i = 0; i < shape->task_count; i++)
            run_task(s, shape->order[i]);
        tn_wave_end(&s->wave, offset, count);
    }
}

TN_FOR_EACH_INSTRUCTION_SET(variants, run_waves, const state);

static void run(const tn_kernel_call *call)
{
    const tn_shape *shape = call->shape;
    state s = {.wave = tn_wave_create(call),
               .finish = TN_ARRAY(call->arena, tn_lanes, shape->task_count),
               .first_row = TN_ARRAY(call->arena, uint32_t, shape->processor_count + 1)};
    if (call->arena->failed)
        return;
    for (uint32_t id = 0; id < shape->processor_count; id++)
        s.first_row[id + 1] = s.first_row[id] + rows_of(shape, id);
    s.rows = TN_ARRAY(call->arena, tn_lanes, s.first_row[shape->processor_count]);
    if (call->arena->failed)
        return;
    variants[call->instructions](&s);
    tn_wave_finish(&s.wave);
}

const tn_kernel tn_max_plus_kernel = {"max-plus", applies, run};
