#include "fit/history.h"

#include "model/kinds.h"

/* Some tools record sizes of nearly 0 for files that repeats of the run show to be large. */
#define IMPLAUSIBLE_SHARE_OF_BYTES 1e-3

/* Tasks that failed or are missing would pass for overhead. A job that is forecast from its own
 * flawed record has that flaw too. */
static bool is_whole(const tn_instance *instance, const tn_model *job)
{
    const tn_recorded_run *run = &instance->model->recorded;
    bool has_same_flaw =
        instance->model == job && (run->state == TN_RUN_FAILED || run->state == TN_RUN_MISMATCHED);
    return run->tool && (run->state == TN_RUN_COMPLETE || has_same_flaw) && run->makespan > 0 &&
           instance->work > 0;
}

bool tn_is_timed(const tn_instance *instance, tn_task_id task)
{
    const tn_model *model = instance->model;
    if (model->recorded.state == TN_RUN_UNDER_WAY && !tn_has_finished(model, task))
        return false;
    return !tn_profile_of(&model->graph, task).is_untimed;
}

double tn_work_so_far(const tn_instance *instance, tn_task_id task)
{
    const tn_model *model = instance->model;
    if (!tn_has_started(model, task))
        return 0;
    tn_task_progress ran = model->progress.tasks[task];
    tn_processor_id on = ran.on != TN_NONE ? ran.on : instance->scenario.allocation.processor[task];
    double speed =
        on < model->machine.processors.count ? model->machine.processors.at[on].speed : 1;
    return (fmin(ran.finish, model->progress.now) - ran.start) * speed;
}

tn_conditions tn_conditions_of(const tn_model *model)
{
    const tn_recorded_run *run = &model->recorded;
    tn_conditions conditions = {.tasks = (double)model->graph.tasks.count,
                                .cores = run->cores,
                                .date = run->tool ? run->date : NAN,
                                .machines = run->machines,
                                .machine_count = run->machine_count};
    for (size_t task = 0; task < model->graph.profiles.count; task++)
        conditions.bytes += model->graph.profiles.at[task].bytes;
    return conditions;
}

/* ---- Building ---- */

/* The runs, and then the job. */
static tn_instance *instance_at(tn_history *history, size_t index)
{
    return index < history->count ? &history->runs[index] : &history->job;
}

/* Returns how many kinds there are up to its last. */
static size_t assign_keys(tn_history *history, tn_instance *instance, tn_names *tasks)
{
    const tn_graph *graph = &instance->model->graph;
    tn_arena *arena = &history->arena;
    size_t kinds = 0;
    instance->task_keys = TN_ARRAY(arena, uint32_t, graph->tasks.count);
    for (tn_task_id task = 0; !arena->failed && task < graph->tasks.count; task++) {
        const char *name = tn_kind_name(graph, task, arena);
        uint32_t kind = name ? tn_names_add(&history->kinds, name) : TN_NONE;
        instance->task_keys[task] = tn_names_add(tasks, tn_name(&graph->names, task));
        instance->scenario.model.graph.profiles.at[task].kind = kind;
        arena->failed = instance->task_keys[task] == TN_NONE || kind == TN_NONE;
        kinds = kind >= kinds ? kind + 1 : kinds;
    }
    return kinds;
}

static void share_names(tn_history *history)
{
    tn_names tasks = {0};
    size_t kinds[TN_MOST_RUNS + 1] = {0};
    for (size_t i = history->count + 1; i-- > 0;)
        kinds[i] = assign_keys(history, instance_at(history, i), &tasks);
    for (size_t i = 0; i <= history->count; i++) {
        tn_graph *graph = &instance_at(history, i)->scenario.model.graph;
        graph->kinds = history->kinds;
        graph->kinds.list.count = kinds[i];
        graph->kind_slowdowns.count = 0;
    }
    history->task_key_count = tasks.list.count;
    tn_names_free(&tasks);
}

static void impute_bytes(tn_instance *instance, const double *largest)
{
    tn_graph *graph = &instance->scenario.model.graph;
    double elsewhere = 0;
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        elsewhere += largest[instance->task_keys[task]];
    if (instance->conditions.bytes >= IMPLAUSIBLE_SHARE_OF_BYTES * elsewhere)
        return;
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        graph->profiles.at[task].bytes = largest[instance->task_keys[task]];
    instance->conditions.bytes = elsewhere;
}

static void impute_all_bytes(tn_history *history)
{
    double *largest = TN_ARRAY(&history->arena, double, history->task_key_count);
    for (size_t i = 0; !history->arena.failed && i < history->count; i++) {
        const tn_instance *run = &history->runs[i];
        for (tn_task_id task = 0; task < run->model->graph.profiles.count; task++) {
            double *bytes = &largest[run->task_keys[task]];
            *bytes = fmax(*bytes, run->model->graph.profiles.at[task].bytes);
        }
    }
    for (size_t i = 0; !history->arena.failed && i <= history->count; i++)
        impute_bytes(instance_at(history, i), largest);
}

static tn_status replay_run(tn_instance *run, tn_error *err)
{
    TN_TRY(tn_check_scenario(&run->scenario, err));
    run->makespan = run->model->recorded.makespan;
    run->replay = tn_replay(&run->scenario, NULL);
    run->response.per_task = run->makespan / run->conditions.tasks;
    run->response.per_byte = run->conditions.bytes > 0 ? run->makespan / run->conditions.bytes : 0;
    return TN_OK;
}

const tn_recorded_run *tn_reference_run(const tn_history *history)
{
    const tn_recorded_run *own = &history->job.model->recorded;
    tn_run_weights weights = tn_only_whole_runs(history, tn_weights_for_job(history));
    const tn_instance *like = tn_heaviest_run(history, &weights);
    return own->cores > 0 || !like ? own : &like->model->recorded;
}

/* A job that names no date is yet to run, so the latest runs are the nearest. */
static void settle_job(tn_history *history)
{
    tn_instance *job = &history->job;
    tn_model *model = &job->scenario.model;
    bool is_dated = !isnan(job->conditions.date);
    for (size_t i = 0; !is_dated && i < history->count; i++)
        job->conditions.date = fmax(job->conditions.date, history->runs[i].conditions.date);
    const tn_recorded_run *run = tn_reference_run(history);
    if (model->machine.unlimited && run->cores > 0)
        tn_set_cores(&job->scenario, run->cores);
    job->conditions.cores = model->machine.unlimited ? 0 : (double)tn_core_count(&model->machine);
}

tn_status tn_history_init(tn_history *history, const tn_model *job, const tn_model *const *runs,
                          size_t count, tn_error *err)
{
    history->runs = TN_ARRAY(&history->arena, tn_instance, count);
    if (!history->runs)
        return tn_no_memory(err);
    history->count = count;
    for (size_t i = 0; i <= count; i++) {
        tn_instance *instance = instance_at(history, i);
        instance->model = i < count ? runs[i] : job;
        instance->conditions = tn_conditions_of(instance->model);
        TN_TRY(tn_scenario_init(&instance->scenario, instance->model, err));
        for (tn_task_id task = 0; task < instance->model->graph.tasks.count; task++)
            instance->work += tn_task_work(instance->model, task);
        if (i < count && is_whole(instance, job))
            tn_restore_as_recorded(&instance->scenario);
    }
    share_names(history);
    if (tn_history_failed(history))
        return tn_no_memory(err);
    impute_all_bytes(history);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++)
            history->similarity[i][j] =
                tn_similarity(&history->runs[i].conditions, &history->runs[j].conditions);
        if (is_whole(&history->runs[i], job))
            TN_TRY(replay_run(&history->runs[i], err));
    }
    settle_job(history);
    return tn_history_failed(history) ? tn_no_memory(err) : TN_OK;
}

void tn_history_free(tn_history *history)
{
    for (size_t i = 0; i <= history->count; i++)
        tn_scenario_free(&instance_at(history, i)->scenario);
    tn_names_free(&history->kinds);
    tn_arena_free(&history->arena);
}

bool tn_history_failed(const tn_history *history)
{
    bool failed = history->arena.failed || history->job.scenario.arena.failed;
    for (size_t i = 0; i < history->count; i++)
        failed |= history->runs[i].scenario.arena.failed;
    return failed;
}

/* ---- Weights ---- */

tn_run_weights tn_weights_for_job(const tn_history *history)
{
    tn_run_weights weights = {0};
    for (size_t i = 0; i < history->count; i++)
        weights.of[i] = tn_similarity(&history->job.conditions, &history->runs[i].conditions);
    return weights;
}

tn_run_weights tn_weights_without(const tn_history *history, size_t run)
{
    tn_run_weights weights = {0};
    for (size_t i = 0; i < history->count; i++)
        weights.of[i] = i == run ? 0 : history->similarity[run][i];
    return weights;
}

tn_run_weights tn_only_whole_runs(const tn_history *history, tn_run_weights weights)
{
    for (size_t i = 0; i < history->count; i++)
        weights.of[i] *= history->runs[i].makespan > 0;
    return weights;
}

const tn_instance *tn_heaviest_run(const tn_history *history, const tn_run_weights *weights)
{
    size_t heaviest = 0;
    for (size_t i = 0; i < history->count; i++)
        if (weights->of[i] > weights->of[heaviest])
            heaviest = i;
    return weights->of[heaviest] > 0 ? &history->runs[heaviest] : NULL;
}
