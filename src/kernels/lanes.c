#include "kernels/lanes.h"

tn_wave tn_wave_create(const tn_kernel_call *call)
{
    uint32_t measures = call->sums ? call->job->measured_count : 0;
    return (tn_wave){
        .call = call,
        .sampler = tn_sampler_create(call->job, call->seed, call->stratified, call->arena),
        .counted = TN_ARRAY(call->arena, double, TN_LANES),
        .time = TN_ARRAY(call->arena, double, TN_LANES),
        .busy = TN_ARRAY(call->arena, tn_lanes, measures ? call->job->pool_count : 1),
        .busy_stride = measures > 0,
        .measure_count = measures,
        .sums = TN_ARRAY(call->arena, tn_lanes, (size_t)measures * TN_SUMS),
    };
}

void tn_wave_finish(const tn_wave *wave)
{
    for (size_t i = 0; i < (size_t)wave->measure_count * TN_SUMS; i++)
        for (size_t lane = 0; lane < TN_LANES; lane++)
            wave->call->sums[i] += wave->sums[i][lane];
    *wave->call->firings += (double)wave->call->count * wave->sampler.timed_count;
}
