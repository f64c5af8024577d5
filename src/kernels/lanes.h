/* What the kernels that run replications side by side share: draws, and the sums of measures. */
#ifndef TN_KERNELS_LANES_H
#define TN_KERNELS_LANES_H

#include "kernels/kernel.h"
#include "stats/estimate.h"

typedef struct {
    const tn_kernel_call *call;
    tn_rng_key *luck; /* [TN_LANES] */
    uint64_t *keys;   /* [TN_LANES] */
    double *counted;  /* [TN_LANES]; 1 for a lane whose measures count, else 0 */
    double *time;     /* [TN_LANES]; of completion */
    tn_lanes *busy;   /* [processors], or one row for all if nothing is measured */
    size_t busy_stride;
    tn_lanes *sums; /* [measures x TN_SUMS]; each lane's own, so that no width changes a bit */
} tn_wave;

tn_wave tn_wave_create(const tn_kernel_call *call);

/* Adds the lanes' sums to the call's. */
void tn_wave_finish(const tn_wave *wave);

TN_INLINE double *tn_wave_busy(const tn_wave *wave, uint32_t processor)
{
    return wave->busy[processor * wave->busy_stride];
}

/* Readies the lanes for the replications of the block from `offset` on. Returns their number. */
TN_INLINE size_t tn_wave_begin(const tn_wave *wave, size_t offset)
{
    const tn_kernel_call *call = wave->call;
    uint64_t seed = call->seed;
    uint64_t first = call->block.first + offset;
    size_t left = call->block.count - offset;
    uint64_t *keys = wave->keys;
    TN_EACH_LANE (lane)
        keys[lane] = tn_replication_key(seed, first + lane);
    for (size_t lane = 0; lane < TN_LANES; lane++)
        wave->counted[lane] = lane < left;
    for (size_t lane = 0; (call->stratified || !call->shape->all_exponential) && lane < TN_LANES;
         lane++)
        wave->luck[lane] = tn_rng_key_of(seed, first + lane, call->stratified);
    memset(wave->time, 0, sizeof(tn_lanes));
    memset(wave->busy, 0,
           (1 + (call->shape->processor_count - 1) * wave->busy_stride) * sizeof(tn_lanes));
    return left < TN_LANES ? left : TN_LANES;
}

TN_INLINE void tn_wave_draw(const tn_wave *wave, uint32_t timer, double *restrict delay)
{
    const tn_shape *shape = wave->call->shape;
    const uint64_t *keys = wave->keys;
    const tn_law *law = timer == TN_NONE ? NULL : shape->laws[timer];
    double mean = law ? shape->means[timer] : 0;
    if (!law || law->family == TN_DETERMINISTIC) {
        TN_EACH_LANE (lane)
            delay[lane] = mean;
    } else if (law->family == TN_EXPONENTIAL && !wave->call->stratified) {
        uint64_t activity = shape->activities[timer];
        TN_EACH_LANE (lane)
            delay[lane] = mean * tn_first_exponential(keys[lane], activity);
    } else {
        for (size_t lane = 0; lane < TN_LANES; lane++) {
            tn_rng rng = tn_keyed_stream(wave->luck[lane], shape->activities[timer]);
            delay[lane] = wave->counted[lane] > 0 ? mean * tn_law_draw(law, &rng) : mean;
        }
    }
}

/* Records the completion times, and the measures of the lanes that count. */
TN_INLINE void tn_wave_end(const tn_wave *wave, size_t offset, size_t count)
{
    const tn_shape *shape = wave->call->shape;
    const double *time = wave->time;
    const double *counted = wave->counted;
    memcpy(wave->call->times + offset, time, count * sizeof *time);
    for (size_t i = 0; i < shape->question->measure_count; i++) {
        tn_measure measure = shape->question->measures[i];
        uint32_t cores = shape->processors[shape->measured[i]].cores;
        const double *busy = tn_wave_busy(wave, shape->measured[i]);
        tn_lanes *sums = wave->sums + i * TN_SUMS;
        TN_EACH_LANE (lane) {
            double total = counted[lane] * tn_shape_total(&measure, cores, busy[lane], time[lane]);
            sums[TN_SUM_Y][lane] += total;
            sums[TN_SUM_YY][lane] += total * total;
            sums[TN_SUM_YT][lane] += total * time[lane];
        }
    }
}

#endif
