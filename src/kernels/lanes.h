/* What the kernels that run replications side by side share: a wave of TN_LANES of them, with its
 * draws and the sums of its measures. */
#ifndef TN_KERNELS_LANES_H
#define TN_KERNELS_LANES_H

#include "job/sampler.h"
#include "kernels/kernel.h"
#include "stats/estimate.h"

typedef struct {
    const tn_kernel_call *call;
    tn_sampler sampler;
    double *counted; /* [TN_LANES]; 1 for a lane whose measures count, else 0 */
    double *time;    /* [TN_LANES]; of completion */
    tn_lanes *busy;  /* [pools]: units x time; or one row for all, if nothing is measured */
    size_t busy_stride;
    uint32_t measure_count;
    tn_lanes *sums; /* [measures x TN_SUMS]; each lane's own, so that no width changes a bit */
} tn_wave;

tn_wave tn_wave_create(const tn_kernel_call *call);

/* Adds the lanes' sums, and the firings, to the call's. */
void tn_wave_finish(const tn_wave *wave);

TN_INLINE double *tn_wave_busy(const tn_wave *wave, uint32_t pool)
{
    return wave->busy[pool * wave->busy_stride];
}

/* Readies the lanes for the call's replications from `offset` on. Returns their number. */
TN_INLINE size_t tn_wave_begin(tn_wave *wave, size_t offset)
{
    const tn_kernel_call *call = wave->call;
    size_t count = call->count - offset < TN_LANES ? call->count - offset : TN_LANES;
    tn_sampler_begin(&wave->sampler, call->first + offset, count);
    for (size_t lane = 0; lane < TN_LANES; lane++)
        wave->counted[lane] = lane < count;
    memset(wave->time, 0, sizeof(tn_lanes));
    memset(wave->busy, 0, (1 + (call->job->pool_count - 1) * wave->busy_stride) * sizeof(tn_lanes));
    return count;
}

/* Records the completion times, and the measures of the lanes that count. */
TN_INLINE void tn_wave_end(const tn_wave *wave, size_t offset, size_t count)
{
    const tn_job *job = wave->call->job;
    const double *time = wave->time;
    const double *counted = wave->counted;
    memcpy(wave->call->times + offset, time, count * sizeof *time);
    for (size_t i = 0; i < wave->measure_count; i++) {
        tn_pool pool = job->pools[job->measured[i]];
        const double *busy = tn_wave_busy(wave, job->measured[i]);
        tn_lanes *sums = wave->sums + i * TN_SUMS;
        TN_EACH_LANE (lane) {
            double total = counted[lane] * tn_utilized_time(&pool, busy[lane]);
            sums[TN_SUM_Y][lane] += total;
            sums[TN_SUM_YY][lane] += total * total;
            sums[TN_SUM_YT][lane] += total * time[lane];
        }
    }
}

#endif
