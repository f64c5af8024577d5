#include "model/runtime.h"

#include "stats/draw.h"

bool tn_fits_on(const tn_model *model, tn_task_id task, tn_processor_id on)
{
    tn_task_profile profile = tn_profile_of(&model->graph, task);
    const tn_processor *processor = &model->machine.processors.at[on];
    return model->machine.unlimited ||
           (profile.cores <= processor->cores &&
            (processor->memory == 0 || profile.memory <= processor->memory));
}

double tn_launch_time(const tn_model *model, tn_task_id task)
{
    const tn_runtime *runtime = &model->machine.runtime;
    if (tn_has_started(model, task))
        return 0;
    return runtime->per_task + runtime->per_byte * tn_profile_of(&model->graph, task).bytes;
}

bool tn_is_over(const tn_model *model)
{
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        if (!tn_has_finished(model, task))
            return false;
    return true;
}

double tn_origin(const tn_model *model)
{
    bool has_begun = false;
    double last_finish = 0;
    for (tn_task_id task = 0; model->progress.tasks && task < model->graph.tasks.count; task++) {
        has_begun |= tn_has_started(model, task);
        last_finish = fmax(last_finish, model->progress.tasks[task].finish);
    }
    if (has_begun)
        return tn_is_over(model) ? last_finish : model->progress.now;
    return fmax(model->progress.now, model->machine.runtime.start_up);
}

double tn_inputs_ready_at(const tn_model *model, tn_task_id task)
{
    double ready = 0;
    TN_EACH (edge, model->graph.inputs, task) {
        tn_task_id parent = model->graph.edges.at[*edge].from;
        if (tn_has_finished(model, parent))
            ready =
                fmax(ready, model->progress.tasks[parent].finish + tn_lag_of(&model->graph, *edge));
    }
    return ready;
}

double tn_elapsed(const tn_model *model, tn_task_id task)
{
    bool running = tn_has_started(model, task) && !tn_has_finished(model, task);
    return running ? model->progress.now - model->progress.tasks[task].start : 0;
}

double tn_retry_weight(double fail, uint32_t retries, uint32_t failures)
{
    return retries == TN_UNLIMITED_RETRIES ? fail : fail * (1 - pow(fail, retries - failures));
}

static double chance_of_running_out(double fail, uint32_t retries)
{
    return retries == TN_UNLIMITED_RETRIES ? 0 : pow(fail, retries + 1.0);
}

double tn_mean_attempts(double fail, uint32_t retries)
{
    double lost = chance_of_running_out(fail, retries);
    return 1 / (1 - fail) - (retries + 1.0) * lost / (1 - lost);
}

double tn_success_chance(const tn_model *model)
{
    double chance = 1;
    for (tn_task_id task = 0; task < model->graph.profiles.count; task++) {
        const tn_task_profile *profile = &model->graph.profiles.at[task];
        if (!tn_has_finished(model, task))
            chance *= 1 - chance_of_running_out(profile->fail, profile->retries);
    }
    return chance;
}

double tn_time_to_run(const tn_model *model, tn_task_id task, tn_processor_id on, double mean)
{
    if (mean == 0 || tn_has_finished(model, task))
        return 0;
    tn_task_profile profile = tn_profile_of(&model->graph, task);
    double attempts = profile.fail > 0 ? tn_mean_attempts(profile.fail, profile.retries) : 1;
    double elapsed = tn_elapsed(model, task);
    if (elapsed > 0)
        attempts += tn_law_mean_rest(tn_task_law(model, task, on), elapsed / mean) - 1;
    return mean * attempts;
}
