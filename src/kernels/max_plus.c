/* Runs the steps of max_plus.h. */
#include "kernels/max_plus.h"

#include "kernels/lanes.h"

/* Past so many rows for a pool, keeping them in order costs more than the general kernel. */
enum { MOST_ROWS = 256 };

#define FOR_LANES(lane, pass) _Pragma("omp simd") for (size_t lane = 0; lane < (pass).width; lane++)

/* It is passed by value to inline functions, so each caller's constants prune the code. */
typedef struct {
    const tn_max_plus *max_plus;
    size_t width;
    const tn_wave *wave; /* that draws and measures; or NULL, and then: */
    const double *draws;
    double *finish;
} pass;

TN_INLINE void draw(pass p, const tn_max_plus_term *term, double *restrict time)
{
    if (p.wave) {
        tn_sample_lanes(&p.wave->sampler, term->source, term->timer, time);
        return;
    }
    const double *draws = p.draws + term->source * p.width;
    double mean = term->timer.mean;
    FOR_LANES (lane, p)
        time[lane] = mean * draws[lane];
}

TN_INLINE void wait_for(pass p, double *restrict start, const double *restrict time)
{
    FOR_LANES (lane, p)
        start[lane] = tn_larger(start[lane], time[lane]);
}

TN_INLINE void wait_for_inputs(pass p, const tn_max_plus_step *step, double *restrict start)
{
    const tn_max_plus_input *inputs = p.max_plus->inputs;
    for (const tn_max_plus_input *in = inputs + step->first_input;
         in < inputs + step[1].first_input; in++) {
        const double *sent = p.finish + in->slot * p.width;
        double lag = in->lag;
        if (lag + in->transfer.timer.mean == 0) {
            wait_for(p, start, sent);
            continue;
        }
        _Alignas(64) tn_lanes transfer;
        draw(p, &in->transfer, transfer);
        FOR_LANES (lane, p)
            start[lane] = tn_larger(start[lane], sent[lane] + lag + transfer[lane]);
    }
}

TN_INLINE double *row_at(pass p, size_t row)
{
    return p.max_plus->rows[0] + row * p.width;
}

TN_INLINE void wait_for_holders(pass p, tn_max_plus_hold hold, double *restrict start)
{
    double spare = hold.size - hold.amount;
    for (uint32_t row = 1; row < hold.rows; row += 2) {
        const double *until = row_at(p, hold.first_row + row);
        const double *held = until + p.width;
        FOR_LANES (lane, p)
            start[lane] = tn_larger(start[lane], held[lane] > spare ? until[lane] : 0);
    }
}

TN_INLINE void wait_for_room(pass p, tn_max_plus_hold hold, double *restrict start)
{
    wait_for(p, start, row_at(p, hold.first_row));
    if (hold.size > 0)
        wait_for_holders(p, hold, start);
    else if (hold.rows > 0)
        wait_for(p, start, row_at(p, hold.first_row + hold.amount));
}

/* An insertion into a sorted list. The holder that drops off its end has finished. */
TN_INLINE void add_holder(pass p, tn_max_plus_hold hold, const double *restrict finish)
{
    double amount = hold.amount;
    for (uint32_t row = hold.rows; row > 0; row -= 2) {
        double *held = row_at(p, hold.first_row + row);
        double *until = held - p.width;
        const double *held_above = row > 2 ? until - p.width : finish;
        const double *until_above = row > 2 ? held_above - p.width : finish;
        double share = row > 2;
        FOR_LANES (lane, p) {
            double more = share * held_above[lane] + amount;
            held[lane] = finish[lane] > until[lane] ? more : held[lane];
            until[lane] = tn_larger(until[lane], tn_smaller(until_above[lane], finish[lane]));
        }
    }
}

/* The task takes the units that are free first, and the units stay sorted by when they are free. */
TN_INLINE void take_units(pass p, tn_max_plus_hold hold, const double *restrict finish)
{
    for (uint32_t unit = 0; unit < hold.rows; unit++) {
        double *free_at = row_at(p, hold.first_row + 1 + unit);
        const double *later =
            unit + hold.amount < hold.rows ? free_at + hold.amount * p.width : NULL;
        wait_for(p, free_at, finish);
        if (later)
            FOR_LANES (lane, p)
                free_at[lane] = tn_smaller(free_at[lane], later[lane]);
    }
}

TN_INLINE void launch(pass p, double time, double *restrict start)
{
    double *free_at = row_at(p, p.max_plus->row_count - 1);
    FOR_LANES (lane, p)
        start[lane] = free_at[lane] = tn_larger(start[lane], free_at[lane]) + time;
}

TN_INLINE void measure(pass p, tn_task_id task, const double *restrict time)
{
    TN_EACH_NEED (need, p.max_plus->job, task) {
        double *busy = tn_wave_busy(p.wave, need->pool);
        double amount = need->amount;
        FOR_LANES (lane, p)
            busy[lane] += amount * time[lane];
    }
}

TN_INLINE void run_step(pass p, const tn_max_plus_step *step)
{
    const tn_job_task *task = &p.max_plus->job->tasks[step->task];
    const tn_max_plus_hold *holds = p.max_plus->holds + step->first_hold;
    size_t hold_count = step[1].first_hold - step->first_hold;
    _Alignas(64) tn_lanes start;
    _Alignas(64) tn_lanes time;
    draw(p, &step->run, time);
    double release = task->release;
    FOR_LANES (lane, p)
        start[lane] = release;
    wait_for_inputs(p, step, start);
    for (size_t i = 0; i < hold_count; i++)
        wait_for_room(p, holds[i], start);
    for (size_t i = 0; i < hold_count; i++)
        wait_for(p, row_at(p, holds[i].first_row), start);
    if (task->launch > 0)
        launch(p, task->launch, start);
    double *finish = p.finish + step->slot * p.width;
    FOR_LANES (lane, p)
        finish[lane] = start[lane] + time[lane];
    for (size_t i = 0; i < hold_count; i++) {
        if (holds[i].size > 0)
            add_holder(p, holds[i], finish);
        else
            take_units(p, holds[i], finish);
    }
    if (p.wave)
        measure(p, step->task, time);
}

TN_INLINE void run_steps(pass p, double *makespans)
{
    const tn_max_plus_step *last = p.max_plus->steps + p.max_plus->job->task_count;
    memset(row_at(p, 0), 0, p.max_plus->row_count * p.width * sizeof(double));
    for (const tn_max_plus_step *step = p.max_plus->steps + p.max_plus->from; step < last; step++)
        run_step(p, step);
    memset(makespans, 0, p.width * sizeof *makespans);
    wait_for_inputs(p, last, makespans);
}

/* ---- For the search ---- */

typedef struct {
    const tn_max_plus *max_plus;
    const double *draws;
    double *finish;
    double *makespans;
} replay;

TN_INLINE void replay_lanes(const replay *r)
{
    run_steps((pass){r->max_plus, TN_LANES, NULL, r->draws, r->finish}, r->makespans);
}

TN_FOR_EACH_INSTRUCTION_SET(replays, replay_lanes, const replay);

void tn_max_plus_replay(const tn_max_plus *max_plus, tn_instruction_set instructions, uint32_t wave,
                        double *finish, double *makespans)
{
    const double *draws = tn_wave_of(max_plus->table, wave);
    if (max_plus->table->width == 1)
        run_steps((pass){max_plus, 1, NULL, draws, finish}, makespans);
    else
        replays[instructions](&(replay){max_plus, draws, finish, makespans});
}

/* ---- As a kernel ---- */

typedef struct {
    tn_wave wave;
    tn_max_plus max_plus;
    tn_lanes *finish;
} simulation;

TN_INLINE void run_waves(simulation *s)
{
    for (size_t offset = 0; offset < s->wave.call->count; offset += TN_LANES) {
        size_t count = tn_wave_begin(&s->wave, offset);
        run_steps((pass){&s->max_plus, TN_LANES, &s->wave, NULL, s->finish[0]}, s->wave.time);
        tn_wave_end(&s->wave, offset, count);
    }
}

TN_FOR_EACH_INSTRUCTION_SET(simulations, run_waves, simulation);

/* In the net, the start-up and each lag are timed transitions too. */
static uint32_t constant_waits(const tn_job *job)
{
    uint32_t count = job->origin > 0;
    for (tn_edge_id edge = 0; job->features & TN_WITH_LAGS && edge < job->edge_count; edge++)
        count += tn_job_lag(job, edge) > 0;
    return count;
}

static void run(const tn_kernel_call *call)
{
    simulation s = {tn_wave_create(call), tn_max_plus_create(call->job, NULL, call->arena),
                    TN_ARRAY(call->arena, tn_lanes, call->job->task_count)};
    if (call->arena->failed)
        return;
    tn_max_plus_lay_out(&s.max_plus, call->job->order, 0);
    simulations[call->instructions](&s);
    tn_wave_finish(&s.wave);
    *call->firings += (double)call->count * constant_waits(call->job);
}

static bool suits(const tn_job *job)
{
    for (const tn_pool *pool = job->pools; pool < job->pools + job->pool_count; pool++)
        if (tn_is_contended(pool) &&
            !(job->features & TN_WITH_LISTS && tn_max_plus_rows(job, pool) <= MOST_ROWS))
            return false;
    return true;
}

const tn_kernel tn_max_plus_kernel = {
    .name = "max-plus",
    .honours = TN_WITH_LISTS | TN_WITH_NEEDS | TN_WITH_FIRST_COME | TN_WITH_START_UP |
               TN_WITH_RETRY_LIMITS | TN_WITH_SLOWDOWNS | TN_WITH_LAGS,
    .suits = suits,
    .run = run};
