#include "search/net_judge.h"

static tn_status hear(tn_judge *judge, const tn_layout *layout, bool fresh, tn_error *err)
{
    static const tn_question when_done = {.horizon = TN_UNTIL_GOAL};
    (void)fresh;
    tn_net_judge *j = (tn_net_judge *)judge;
    const tn_court *court = j->court;
    tn_net_judge_free(j);
    tn_allocation allocation = tn_allocation_create(layout->tasks, &j->arena);
    if (j->arena.failed)
        return tn_no_memory(err);
    tn_layout_allocate(layout, &allocation);
    TN_TRY(tn_compile(court->model, &allocation, (tn_compiling){.dispatch = court->dispatch},
                      &j->compiled, err));
    j->experiment =
        (tn_experiment){.net = j->compiled.net, .question = &when_done, .most_firings = UINT32_MAX};
    tn_run_settings settings = {.engine = TN_ENGINE_NATIVE,
                                .seed = court->seed,
                                .workers = 1,
                                .instructions = court->instructions};
    tn_replicator_init(&j->job, &j->experiment, settings, &j->arena);
    return j->arena.failed ? tn_no_memory(err) : TN_OK;
}

static tn_status time_wave(tn_judge *judge, uint32_t wave, float *times, tn_error *err)
{
    const tn_net_judge *j = (const tn_net_judge *)judge;
    double output[TN_OUTPUT_SUMS + TN_WAVE] = {0};
    tn_block block = {((uint64_t)judge->first_wave + wave) * TN_WAVE, j->court->luck.width};
    TN_TRY(j->job.runner.run(&j->job.runner, j->clock, block, output, err));
    for (size_t lane = 0; lane < block.count; lane++)
        times[lane] = (float)(output[TN_OUTPUT_SUMS + lane] / j->court->unit);
    return TN_OK;
}

tn_net_judge tn_net_judge_create(const tn_court *court, tn_clock *clock)
{
    return (tn_net_judge){
        .judge = {.hear = hear, .time = time_wave}, .court = court, .clock = clock};
}

void tn_net_judge_free(tn_net_judge *judge)
{
    tn_compiled_free(&judge->compiled);
    tn_arena_free(&judge->arena);
}
