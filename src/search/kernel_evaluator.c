#include "search/kernel_evaluator.h"

static tn_status load(tn_evaluator *evaluator, const tn_layout *layout, bool fresh, tn_error *err)
{
    (void)fresh;
    tn_kernel_evaluator *e = (tn_kernel_evaluator *)evaluator;
    tn_layout_move_tasks(layout, &e->job);
    for (tn_task_id task = 0; task < layout->tasks; task++)
        e->priority[task] = -(double)layout->position[task];
    TN_TRY(tn_job_prioritize(&e->job, e->priority, err));
    e->kernel = tn_choose_kernel(&e->job, false);
    return TN_OK;
}

static tn_status time_wave(tn_evaluator *evaluator, uint32_t wave, double *times, tn_error *err)
{
    const tn_kernel_evaluator *e = (const tn_kernel_evaluator *)evaluator;
    tn_arena scratch = {0};
    e->kernel->run(&(tn_kernel_call){.job = &e->job,
                                     .instructions = e->context->instructions,
                                     .seed = e->context->seed,
                                     .first = ((uint64_t)evaluator->first_wave + wave) * TN_LANES,
                                     .count = e->context->draws.width,
                                     .times = times,
                                     .firings = &(double){0},
                                     .arena = &scratch});
    tn_status status = scratch.failed ? tn_no_memory(err) : TN_OK;
    tn_arena_free(&scratch);
    return status;
}

tn_status tn_kernel_evaluator_init(tn_kernel_evaluator *evaluator, const tn_search_context *context,
                                   tn_error *err)
{
    *evaluator =
        (tn_kernel_evaluator){.evaluator = {.load = load, .time = time_wave}, .context = context};
    tn_job *job = &evaluator->job;
    TN_TRY(tn_job_build(job, context->model, context->start,
                        (tn_job_settings){.dispatch = context->dispatch}, err));
    evaluator->priority = TN_ARRAY(&job->arena, double, job->task_count);
    return job->arena.failed ? tn_no_memory(err) : TN_OK;
}
