/* The one sampler: a job's random times, for TN_LANES consecutive replications at a time. It draws
 * what the event loop draws for the job's net, by the same functions and from the same streams. */
#ifndef TN_JOB_SAMPLER_H
#define TN_JOB_SAMPLER_H

#include "job/job.h"
#include "stats/draw.h"
#include "stats/simd.h"

typedef struct {
    const tn_job *job;
    uint64_t seed;
    bool stratified;
    bool has_atoms; /* times can tie */

    /* The activities that take time, and the place of each among them, or TN_NONE. */
    uint32_t timed_count;
    uint64_t *activities;  /* [timed] */
    uint32_t *timed_index; /* [tasks + edges] */

    /* Private. */
    bool is_plain;        /* a time is its mean multiplied by the first draw of its stream */
    bool all_exponential; /* and plain */
    double *means;        /* [timed] */
    size_t lanes;         /* in use */
    uint64_t *plain_keys; /* [TN_LANES] */
    tn_rng_key *keys;     /* [TN_LANES] */
    double *slowdowns;    /* [TN_LANES][job.slowdowns] */
} tn_sampler;

/* For the job as it is placed now. Sets arena->failed if memory runs out. */
tn_sampler tn_sampler_create(const tn_job *job, uint64_t seed, bool stratified, tn_arena *arena);

/* ---- One task in one lane, attempt by attempt ---- */

typedef struct {
    tn_rng times;
    tn_rng outcomes;
    uint32_t failures;
} tn_attempts;

tn_attempts tn_attempts_begin(const tn_sampler *sampler, size_t lane, tn_task_id task);
double tn_attempt_time(const tn_sampler *sampler, size_t lane, tn_task_id task, tn_timer timer,
                       tn_attempts *attempts);
bool tn_attempt_fails(const tn_job_task *task, tn_attempts *attempts);

/* The whole time of an activity that has this timer, with all its attempts. */
double tn_sample_one(const tn_sampler *sampler, size_t lane, tn_activity_id activity,
                     tn_timer timer);

/* ---- In vectors. These are inline, so that they take their caller's instruction set. ---- */

void tn_sampler_prepare_lanes(tn_sampler *sampler, uint64_t first);

/* Gives so many lanes the replications from `first` on. */
TN_INLINE void tn_sampler_begin(tn_sampler *sampler, uint64_t first, size_t lanes)
{
    uint64_t seed = sampler->seed;
    uint64_t *keys = sampler->plain_keys;
    TN_EACH_LANE (lane)
        keys[lane] = tn_replication_key(seed, first + lane);
    sampler->lanes = lanes;
    if (!sampler->all_exponential)
        tn_sampler_prepare_lanes(sampler, first);
}

/* One activity in all lanes. Those that are not in use get some finite time. */
TN_INLINE void tn_sample_lanes(const tn_sampler *sampler, tn_activity_id activity, tn_timer timer,
                               double *restrict times)
{
    const uint64_t *keys = sampler->plain_keys;
    double mean = timer.mean;
    if (mean == 0 || (sampler->is_plain && timer.law->family == TN_DETERMINISTIC)) {
        TN_EACH_LANE (lane)
            times[lane] = mean;
    } else if (sampler->is_plain && timer.law->family == TN_EXPONENTIAL) {
        TN_EACH_LANE (lane)
            times[lane] = mean * tn_first_exponential(keys[lane], activity);
    } else {
        for (size_t lane = 0; lane < TN_LANES; lane++)
            times[lane] =
                lane < sampler->lanes ? tn_sample_one(sampler, lane, activity, timer) : mean;
    }
}

/* All activities that take time, in one lane. */
TN_INLINE void tn_sample_activities(const tn_sampler *sampler, size_t lane, double *restrict times)
{
    const double *means = sampler->means;
    const uint64_t *activities = sampler->activities;
    uint64_t key = sampler->plain_keys[lane];
    size_t count = sampler->timed_count;
    if (sampler->all_exponential) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            times[i] = means[i] * tn_first_exponential(key, activities[i]);
        return;
    }
    for (size_t i = 0; i < count; i++)
        times[i] = tn_sample_one(sampler, lane, (tn_activity_id)activities[i],
                                 sampler->job->timers[activities[i]]);
}

#endif
