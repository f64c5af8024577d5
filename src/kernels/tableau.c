/* Priority dispatch in vector lanes, for small graphs on single cores.
 *
 * Each step starts one task in every lane: of those that could start soonest, the one of highest
 * priority. Lanes differ in which task that is, so a step looks at every task that can be the
 * k-th to start. That is quadratic, but it has no branch and no gather.
 *
 * Starting tasks in the order of time is right if none ends within the instant in which it starts.
 * A lane with so short a draw goes to the dispatch kernel. */
#include <math.h>

#include "kernels/lanes.h"
#include "stats/instant.h"

enum {
    MOST_TASKS = 64,
    CANDIDATE_COST = 6,        /* of looking at a task, in the cost of looking at an edge */
    MOST_COST_FOR_A_TASK = 200 /* where the dispatch kernel draws level on 256-bit vectors */
};

typedef struct {
    tn_wave wave;
    const uint64_t *candidates; /* [steps]; bit i stands for the task of rank i */
    double window;              /* times this, a time is the end of its instant */
    tn_lanes *delay;            /* [activities that take time], so first all tasks */
    tn_lanes *finish;           /* [tasks]; infinite until it starts */
    tn_lanes *start;   /* [tasks]; the earliest that is known to be possible, else infinite */
    tn_lanes *free_at; /* [processors] */
} state;

/* A task starts after all its ancestors and before all its descendants. */
static void find_candidates(const tn_job *job, uint64_t *candidates)
{
    uint64_t ancestors[MOST_TASKS] = {0};
    uint32_t count = job->task_count;
    for (uint32_t i = 0; i < count; i++) {
        TN_EACH (edge, job->graph->inputs, job->order[i]) {
            uint32_t parent = job->graph->edges.at[*edge].from;
            ancestors[job->order[i]] |= ancestors[parent] | UINT64_C(1) << parent;
        }
        candidates[i] = 0;
    }
    for (uint32_t task = 0; task < count; task++) {
        uint32_t descendants = 0;
        for (uint32_t other = 0; other < count; other++)
            descendants += ancestors[other] >> task & 1;
        for (uint32_t step = (uint32_t)__builtin_popcountll(ancestors[task]);
             step + descendants < count; step++)
            candidates[step] |= UINT64_C(1) << job->tasks[task].rank;
    }
}

static bool suits(const tn_job *job)
{
    if (job->task_count > MOST_TASKS)
        return false;
    for (uint32_t task = 0; task < job->task_count; task++)
        if (job->timers[task].mean == 0 || job->pools[job->tasks[task].processor].size > 1)
            return false;
    for (tn_activity_id id = 0; id < job->task_count + job->edge_count; id++)
        if (job->timers[id].mean > 0 &&
            job->timers[id].law->cv > 1) /* it would draw very short times too often */
            return false;

    uint64_t candidates[MOST_TASKS];
    find_candidates(job, candidates);
    size_t cost = 0;
    for (uint32_t step = 0; step < job->task_count; step++)
        for (uint64_t set = candidates[step]; set; set &= set - 1)
            cost += CANDIDATE_COST +
                    tn_group_size(job->graph->inputs, job->by_rank[__builtin_ctzll(set)]);
    return cost <= (size_t)MOST_COST_FOR_A_TASK * job->task_count;
}

TN_INLINE void find_start(const state *s, uint32_t task, double *restrict soonest)
{
    const tn_job *job = s->wave.call->job;
    const double *free_at = s->free_at[job->tasks[task].processor];
    const double *finish = s->finish[task];
    double *start = s->start[task];
    TN_EACH_LANE (lane)
        start[lane] = finish[lane] < INFINITY ? INFINITY : free_at[lane];
    TN_EACH (id, job->graph->inputs, task) {
        const double *sent = s->finish[job->graph->edges.at[*id].from];
        uint32_t timer = s->wave.sampler.timed_index[job->task_count + *id];
        if (timer == TN_NONE) {
            TN_EACH_LANE (lane)
                start[lane] = tn_larger(start[lane], sent[lane]);
        } else {
            const double *delay = s->delay[timer];
            TN_EACH_LANE (lane)
                start[lane] = tn_larger(start[lane], sent[lane] + delay[lane]);
        }
    }
    TN_EACH_LANE (lane)
        soonest[lane] = tn_smaller(soonest[lane], start[lane]);
}

/* Starts the task in the lanes where it can start by `limit`, and closes those lanes. */
TN_INLINE void try_start(const state *s, uint32_t id, double *restrict limit)
{
    const tn_job_task *task = &s->wave.call->job->tasks[id];
    const double *start = s->start[id];
    const double *delay = s->delay[id];
    double *finish = s->finish[id];
    double *free_at = s->free_at[task->processor];
    TN_EACH_LANE (lane) {
        bool starts = start[lane] <= limit[lane];
        double end = start[lane] + delay[lane];
        finish[lane] = tn_smaller(finish[lane], starts ? end : INFINITY);
        free_at[lane] = tn_larger(free_at[lane], starts ? end : 0);
        limit[lane] = tn_smaller(limit[lane], starts ? -1 : INFINITY);
    }
}

TN_INLINE void start_one_task(const state *s, uint64_t candidates)
{
    _Alignas(64) tn_lanes limit;
    const tn_task_id *by_rank = s->wave.call->job->by_rank;
    double window = s->window;
    TN_EACH_LANE (lane)
        limit[lane] = INFINITY;
    for (uint64_t set = candidates; set; set &= set - 1)
        find_start(s, by_rank[__builtin_ctzll(set)], limit);
    TN_EACH_LANE (lane)
        limit[lane] *= window;
    for (uint64_t set = candidates; set; set &= set - 1)
        try_start(s, by_rank[__builtin_ctzll(set)], limit);
}

TN_INLINE void draw_delays(const state *s, double *restrict shortest)
{
    TN_EACH_LANE (lane)
        shortest[lane] = INFINITY;
    const tn_sampler *sampler = &s->wave.sampler;
    for (uint32_t timer = 0; timer < sampler->timed_count; timer++) {
        double *delay = s->delay[timer];
        tn_activity_id id = (tn_activity_id)sampler->activities[timer];
        tn_sample_lanes(sampler, id, sampler->job->timers[id], delay);
        TN_EACH_LANE (lane)
            shortest[lane] = tn_smaller(shortest[lane], delay[lane]);
    }
}

TN_INLINE void run_wave(const state *s)
{
    const tn_job *job = s->wave.call->job;
    memset(s->free_at, 0, job->processor_count * sizeof(tn_lanes));
    for (uint32_t task = 0; task < job->task_count; task++) {
        double *finish = s->finish[task];
        TN_EACH_LANE (lane)
            finish[lane] = INFINITY;
    }
    for (uint32_t step = 0; step < job->task_count; step++)
        start_one_task(s, s->candidates[step]);
    for (uint32_t task = 0; task < job->task_count; task++) {
        const double *delay = s->delay[task];
        const double *finish = s->finish[task];
        double *busy = tn_wave_busy(&s->wave, job->tasks[task].processor);
        double *time = s->wave.time;
        TN_EACH_LANE (lane) {
            busy[lane] += delay[lane];
            time[lane] = tn_larger(time[lane], finish[lane]);
        }
    }
}

static void redo_lane(const state *s, size_t offset, size_t lane)
{
    tn_arena scratch = {0};
    tn_kernel_call call = *s->wave.call;
    call.first += offset + lane;
    call.count = 1;
    call.firings = &(double){0};
    call.times = &s->wave.time[lane];
    call.arena = &scratch;
    tn_dispatch_kernel.run(&call);
    s->wave.counted[lane] = 0;
    s->wave.call->arena->failed |= scratch.failed;
    tn_arena_free(&scratch);
}

TN_INLINE void run_waves(state *s)
{
    for (size_t offset = 0; offset < s->wave.call->count; offset += TN_LANES) {
        size_t count = tn_wave_begin(&s->wave, offset);
        _Alignas(64) tn_lanes shortest;
        draw_delays(s, shortest);
        run_wave(s);
        for (size_t lane = 0; lane < count; lane++)
            if (shortest[lane] <= 4 * TN_TIE_TOLERANCE * s->wave.time[lane])
                redo_lane(s, offset, lane);
        tn_wave_end(&s->wave, offset, count);
    }
}

TN_FOR_EACH_INSTRUCTION_SET(variants, run_waves, state);

static void run(const tn_kernel_call *call)
{
    const tn_job *job = call->job;
    uint64_t candidates[MOST_TASKS];
    find_candidates(job, candidates);
    tn_wave wave = tn_wave_create(call);
    state s = {.wave = wave,
               .candidates = candidates,
               .window = wave.sampler.has_atoms ? tn_end_of_instant(1) : 1,
               .delay = TN_ARRAY(call->arena, tn_lanes, wave.sampler.timed_count),
               .finish = TN_ARRAY(call->arena, tn_lanes, job->task_count),
               .start = TN_ARRAY(call->arena, tn_lanes, job->task_count),
               .free_at = TN_ARRAY(call->arena, tn_lanes, job->processor_count)};
    if (call->arena->failed)
        return;
    variants[call->instructions](&s);
    tn_wave_finish(&s.wave);
}

const tn_kernel tn_tableau_kernel = {.name = "tableau",
                                     .honours = TN_WITH_RETRY_LIMITS | TN_WITH_SLOWDOWNS,
                                     .suits = suits,
                                     .run = run};
