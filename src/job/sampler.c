#include "job/sampler.h"

#include "model/runtime.h"

static void list_timed(tn_sampler *s)
{
    const tn_job *job = s->job;
    for (tn_activity_id id = 0; id < job->task_count + job->edge_count; id++) {
        const tn_timer *timer = &job->timers[id];
        s->timed_index[id] = timer->mean > 0 ? s->timed_count : TN_NONE;
        if (timer->mean == 0)
            continue;
        s->activities[s->timed_count] = id;
        s->means[s->timed_count++] = timer->mean;
        s->all_exponential &= timer->law->family == TN_EXPONENTIAL;
        s->has_atoms |= tn_law_has_atoms(timer->law);
    }
}

tn_sampler tn_sampler_create(const tn_job *job, uint64_t seed, bool stratified, tn_arena *arena)
{
    size_t activities = (size_t)job->task_count + job->edge_count;
    bool is_plain =
        !stratified && !(job->features & (TN_WITH_SLOWDOWNS | TN_WITH_RETRIES | TN_WITH_PROGRESS));
    tn_sampler sampler = {.job = job,
                          .seed = seed,
                          .stratified = stratified,
                          .timed_index = TN_ARRAY(arena, uint32_t, activities),
                          .is_plain = is_plain,
                          .all_exponential = is_plain,
                          .activities = TN_ARRAY(arena, uint64_t, activities),
                          .means = TN_ARRAY(arena, double, activities),
                          .plain_keys = TN_ARRAY(arena, uint64_t, TN_LANES),
                          .keys = TN_ARRAY(arena, tn_rng_key, TN_LANES),
                          .slowdowns =
                              TN_ARRAY(arena, double, (size_t)TN_LANES * job->slowdown_count)};
    if (!arena->failed)
        list_timed(&sampler);
    return sampler;
}

void tn_sampler_prepare_lanes(tn_sampler *sampler, uint64_t first)
{
    uint32_t count = sampler->job->slowdown_count;
    for (size_t lane = 0; lane < sampler->lanes; lane++) {
        sampler->keys[lane] = tn_rng_key_of(sampler->seed, first + lane, sampler->stratified);
        tn_draw_slowdowns(sampler->job->slowdowns, count, sampler->keys[lane],
                          sampler->slowdowns + lane * count);
    }
}

static tn_rng stream_of(const tn_sampler *sampler, size_t lane, uint64_t activity)
{
    return sampler->stratified ? tn_keyed_stream(sampler->keys[lane], activity)
                               : tn_rng_stream(sampler->plain_keys[lane], activity);
}

tn_attempts tn_attempts_begin(const tn_sampler *sampler, size_t lane, tn_task_id task)
{
    uint64_t ending = tn_further_activities(sampler->job->model, task) + TN_ENDING_ACTIVITY;
    return (tn_attempts){stream_of(sampler, lane, task), stream_of(sampler, lane, ending), 0};
}

double tn_attempt_time(const tn_sampler *sampler, size_t lane, tn_task_id task, tn_timer timer,
                       tn_attempts *attempts)
{
    const tn_job_task *t = &sampler->job->tasks[task];
    if (t->slowdown != TN_NONE)
        timer.mean *= sampler->slowdowns[lane * sampler->job->slowdown_count + t->slowdown];
    return tn_draw_time(timer.law, timer.mean, attempts->failures == 0 ? t->elapsed : 0,
                        &attempts->times);
}

/* As the event loop chooses between two immediate transitions. */
bool tn_attempt_fails(const tn_job_task *task, tn_attempts *attempts)
{
    if (task->fail == 0)
        return false;
    double success = 1 - task->fail;
    double retry = tn_retry_weight(task->fail, task->retries, attempts->failures);
    bool fails = (success + retry) * tn_rng_uniform(&attempts->outcomes) > success;
    attempts->failures += fails;
    return fails;
}

double tn_sample_one(const tn_sampler *sampler, size_t lane, tn_activity_id activity,
                     tn_timer timer)
{
    if (sampler->is_plain || activity >= sampler->job->task_count) {
        tn_rng rng = stream_of(sampler, lane, activity);
        return tn_draw_time(timer.law, timer.mean, 0, &rng);
    }
    tn_attempts attempts = tn_attempts_begin(sampler, lane, activity);
    double time = 0;
    do
        time += tn_attempt_time(sampler, lane, activity, timer, &attempts);
    while (tn_attempt_fails(&sampler->job->tasks[activity], &attempts));
    return time;
}
