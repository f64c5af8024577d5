#include "fit/scenario.h"

/* Points a vector at its own copy in the arena, which then must not grow. */
#define COPY_VECTOR(vector, arena) \
    ((vector).at = copy_items((vector).at, (vector).count, sizeof *(vector).at, arena))

static void *copy_items(const void *items, size_t count, size_t size, tn_arena *arena)
{
    void *copy = tn_arena_take(arena, count, size);
    return copy && count > 0 ? memcpy(copy, items, count * size) : copy;
}

tn_status tn_scenario_init(tn_scenario *scenario, const tn_model *model, tn_error *err)
{
    *scenario = (tn_scenario){.model = *model};
    tn_arena *arena = &scenario->arena;
    tn_graph *graph = &scenario->model.graph;
    COPY_VECTOR(graph->tasks, arena);
    COPY_VECTOR(graph->means, arena);
    graph->profiles.count = graph->tasks.count;
    graph->profiles.at = TN_ARRAY(arena, tn_task_profile, graph->profiles.count);
    graph->kind_slowdowns.count = graph->kinds.list.count;
    graph->kind_slowdowns.at = TN_ARRAY(arena, double, graph->kind_slowdowns.count);
    scenario->allocation = tn_allocation_create(graph->tasks.count, arena);
    if (arena->failed)
        return tn_no_memory(err);
    for (size_t kind = 0; kind < model->graph.kind_slowdowns.count; kind++)
        graph->kind_slowdowns.at[kind] = model->graph.kind_slowdowns.at[kind];
    for (tn_task_id id = 0; id < graph->tasks.count; id++) {
        const tn_task *task = &graph->tasks.at[id];
        graph->profiles.at[id] = tn_profile_of(&model->graph, id);
        scenario->allocation.processor[id] = task->on == TN_NONE ? 0 : task->on;
        scenario->allocation.priority[id] = task->priority;
    }
    return TN_OK;
}

tn_status tn_scenario_copy(tn_scenario *scenario, const tn_scenario *original, tn_error *err)
{
    TN_TRY(tn_scenario_init(scenario, &original->model, err));
    for (tn_task_id task = 0; task < original->model.graph.tasks.count; task++) {
        scenario->allocation.processor[task] = original->allocation.processor[task];
        scenario->allocation.priority[task] = original->allocation.priority[task];
    }
    return TN_OK;
}

void tn_scenario_free(tn_scenario *scenario)
{
    tn_names_free(&scenario->node);
    tn_arena_free(&scenario->arena);
}

/* ---- Changes ---- */

static void make_one_processor(tn_scenario *scenario, tn_processor processor)
{
    tn_model *model = &scenario->model;
    tn_machine *machine = &model->machine;
    tn_processor *node = copy_items(&processor, 1, sizeof processor, &scenario->arena);
    if (model->progress.tasks)
        model->progress.tasks = copy_items(model->progress.tasks, model->graph.tasks.count,
                                           sizeof *model->progress.tasks, &scenario->arena);
    scenario->arena.failed |= tn_names_add(&scenario->node, "node") == TN_NONE;
    if (scenario->arena.failed)
        return;
    if (machine->unlimited || machine->processors.count > 1)
        machine->names = scenario->node;
    machine->processors.at = node;
    machine->processors.count = 1;
    machine->unlimited = false;
    machine->network = TN_EMPTY_MACHINE.network;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        uint32_t *cores = &model->graph.profiles.at[task].cores;
        if (model->recorded.profiles)
            *cores = model->recorded.profiles[task].cores;
        *cores = *cores < processor.cores ? *cores : processor.cores;
        model->graph.tasks.at[task].on = scenario->allocation.processor[task] = 0;
        if (model->progress.tasks)
            model->progress.tasks[task].on = 0;
    }
}

void tn_set_cores(tn_scenario *scenario, uint32_t cores)
{
    const tn_machine *machine = &scenario->model.machine;
    tn_processor processor =
        machine->processors.count == 1 ? machine->processors.at[0] : (tn_processor){.speed = 1};
    processor.cores = cores;
    make_one_processor(scenario, processor);
}

void tn_restore_as_recorded(tn_scenario *scenario)
{
    tn_model *model = &scenario->model;
    const tn_recorded_run *run = &model->recorded;
    tn_processor processor = {
        .speed = 1, .cores = run->cores > 0 ? run->cores : TN_MAX_CORES, .memory = run->memory};
    model->progress = (tn_progress){0};
    model->graph.dispatch = run->dispatch;
    /* A pool whose size the record lacks keeps the one that it was given. */
    COPY_VECTOR(model->machine.pool_sizes, &scenario->arena);
    for (size_t pool = 0; !scenario->arena.failed && pool < model->machine.pool_sizes.count; pool++)
        if (run->pool_sizes[pool] > 0)
            model->machine.pool_sizes.at[pool] = run->pool_sizes[pool];
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        tn_task_profile *profile = &model->graph.profiles.at[task];
        *profile = run->profiles[task];
        if (run->memory > 0)
            profile->memory = fmin(profile->memory, run->memory);
        /* An attempt that failed is taken to have lasted as long as the one that did not. */
        if (run->failures)
            profile->fail = run->failures[task] / (run->failures[task] + 1.0);
    }
    make_one_processor(scenario, processor);
}

void tn_set_mean(tn_scenario *scenario, tn_task_id task, double mean)
{
    tn_graph *graph = &scenario->model.graph;
    tn_list list = graph->tasks.at[task].means;
    double old = tn_task_work(&scenario->model, task);
    for (double *own = &graph->means.at[list.first]; list.count-- > 0; own++)
        *own = old > 0 && *own != old ? *own / old * mean : mean;
}

/* ---- Runs ---- */

static tn_status build(tn_job *job, const tn_scenario *scenario, bool at_mean_times, tn_error *err)
{
    tn_job_settings settings = {scenario->model.graph.dispatch, .at_mean_times = at_mean_times};
    return tn_job_build(job, &scenario->model, &scenario->allocation, settings, err);
}

tn_status tn_check_scenario(const tn_scenario *scenario, tn_error *err)
{
    if (scenario->arena.failed)
        return tn_no_memory(err);
    tn_job job;
    tn_status status = build(&job, scenario, false, err);
    if (status == TN_OK)
        status = tn_require_features(job.features, tn_general_kernel.honours, "predict", err);
    tn_job_free(&job);
    return status;
}

static double run(tn_scenario *scenario, bool at_mean_times, tn_replications replications,
                  double *times, tn_observer *observer)
{
    double firings = 0;
    tn_arena scratch = {0};
    tn_job job = {0};
    scenario->arena.failed =
        scenario->arena.failed || build(&job, scenario, at_mean_times, NULL) != TN_OK;
    /* The other kernels gain only where all their lanes are in use. */
    if (!scenario->arena.failed)
        (replications.count < TN_LANES ? &tn_general_kernel : tn_choose_kernel(&job, observer))
            ->run(&(tn_kernel_call){.job = &job,
                                    .instructions = tn_best_instruction_set(),
                                    .seed = replications.seed,
                                    .first = replications.first,
                                    .count = replications.count,
                                    .times = times,
                                    .firings = &firings,
                                    .observer = observer,
                                    .arena = &scratch});
    scenario->arena.failed |= scratch.failed;
    for (size_t i = 0; scenario->arena.failed && i < replications.count; i++)
        times[i] = 1;
    tn_arena_free(&scratch);
    tn_job_free(&job);
    return firings;
}

double tn_replay(tn_scenario *scenario, tn_observer *observer)
{
    double makespan;
    run(scenario, true, (tn_replications){.count = 1}, &makespan, observer);
    return makespan;
}

double tn_simulate_scenario(tn_scenario *scenario, tn_replications replications, double *times,
                            tn_observer *observer)
{
    return run(scenario, false, replications, times, observer);
}
