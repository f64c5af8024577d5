#include "kernels/lanes.h"

tn_wave tn_wave_create(const tn_kernel_call *call)
{
    size_t measures = call->shape->question->measure_count;
    return (tn_wave){
        .call = call,
        .luck = TN_ARRAY(call->arena, tn_rng_key, TN_LANES),
        .keys = TN_ARRAY(call->arena, uint64_t, TN_LANES),
        .counted = TN_ARRAY(call->arena, double, TN_LANES),
        .time = TN_ARRAY(call->arena, double, TN_LANES),
        .busy = TN_ARRAY(call->arena, tn_lanes, measures ? call->shape->processor_count : 1),
        .busy_stride = measures > 0,
        .sums = TN_ARRAY(call->arena, tn_lanes, measures * TN_SUMS),
    };
}

void tn_wave_finish(const tn_wave *wave)
{
    for (size_t i = 0; i < wave->call->shape->question->measure_count * TN_SUMS; i++)
        for (size_t lane = 0; lane < TN_LANES; lane++)
            wave->call->sums[i] += wave->sums[i][lane];
}
