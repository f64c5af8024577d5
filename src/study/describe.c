#include "study/describe.h"

#include "analytic/bounds.h"
#include "model/runtime.h"

static void describe_laws(const tn_model *model, tn_model_summary *summary)
{
    const tn_law *first = tn_task_law(model, 0, 0);
    bool one_family = true;
    bool one_cv = true;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        for (uint32_t on = 0; on < model->graph.tasks.at[task].laws.count; on++) {
            one_family &= tn_task_law(model, task, on)->family == first->family;
            one_cv &= tn_task_law(model, task, on)->cv == first->cv;
        }
    }
    summary->distribution = one_family ? tn_family_name(first->family) : "mixed";
    summary->cv = one_cv ? first->cv : NAN;
}

static const struct {
    tn_feature feature;
    const char *key;
} runtime_features[] = {{TN_WITH_CORES, "several-cores"}, {TN_WITH_MEMORY, "memory"},
                        {TN_WITH_POOLS, "pools"},         {TN_WITH_MAX_RUNNING, "max-running"},
                        {TN_WITH_START_UP, "start-up"},   {TN_WITH_LAUNCHER, "launcher"},
                        {TN_WITH_RETRIES, "retries"},     {TN_WITH_RETRY_LIMITS, "retry-limits"},
                        {TN_WITH_SLOWDOWNS, "slowdowns"}, {TN_WITH_LAGS, "lags"}};

static void describe_runtime(const tn_model *model, tn_model_summary *summary, tn_arena *arena)
{
    tn_features features = tn_features_of(model, summary->dispatch);
    summary->features.at = TN_ARRAY(arena, const char *, TN_LENGTH(runtime_features));
    for (size_t i = 0; summary->features.at && i < TN_LENGTH(runtime_features); i++)
        if (features & runtime_features[i].feature)
            summary->features.at[summary->features.count++] = runtime_features[i].key;
    summary->may_fail = features & TN_WITH_RETRY_LIMITS;
    summary->success = tn_success_chance(model);
    summary->is_under_way = features & TN_WITH_PROGRESS;
    summary->now = model->progress.now;
    for (tn_task_id task = 0; summary->is_under_way && task < model->graph.tasks.count; task++) {
        summary->finished += tn_has_finished(model, task);
        summary->running += tn_has_started(model, task) && !tn_has_finished(model, task);
    }
}

tn_model_summary tn_describe_model(const tn_prepared_model *prepared, tn_arena *arena)
{
    const tn_model *model = prepared->model;
    const tn_machine *machine = &model->machine;
    const tn_net *net = prepared->experiment.net;
    tn_model_summary summary = {
        .name = tn_arena_copy(arena, tn_model_name(model)),
        .workload = model->workload,
        .unit = model->unit,
        .places = net ? net->places.count : 0,
        .transitions = net ? net->transitions.count : 0,
        .arrival_rate = model->arrivals.rate,
        .mode = model->arrivals.mode,
        .tasks = model->graph.tasks.count,
        .processors = machine->processors.count,
        .cores = tn_core_count(machine),
        .unlimited = machine->unlimited,
        .network = machine->platform ? "platform" : tn_network_names[machine->network.kind],
        .dispatch = prepared->compiling.dispatch};
    TN_SLICE_TAKE(summary.columns, arena, model->column_count);
    for (size_t i = 0; i < summary.columns.count; i++)
        summary.columns.at[i] = (tn_used_column){model->columns[i].meaning,
                                                 tn_arena_copy(arena, model->columns[i].heading)};
    if (tn_model_has(model, TN_HAS_GRAPH)) {
        describe_laws(model, &summary);
        describe_runtime(model, &summary, arena);
    }
    return summary;
}

tn_recorded_summary tn_describe_recorded(const tn_model *model, tn_arena *arena)
{
    const tn_recorded_run *run = &model->recorded;
    return (tn_recorded_summary){.tool = run->tool ? tn_arena_copy(arena, run->tool) : NULL,
                                 .state = run->state,
                                 .makespan = run->makespan,
                                 .cores = run->cores,
                                 .cores_are_peak = run->cores_are_peak,
                                 .build = run->build,
                                 .build_count = run->build_count};
}

tn_allocation_summary tn_describe_allocation(const tn_prepared_model *prepared, tn_arena *arena)
{
    if (!tn_model_has(prepared->model, TN_HAS_GRAPH))
        return (tn_allocation_summary){0};
    const char *name = prepared->heuristic ? prepared->heuristic->name : TN_GIVEN_ALLOCATION;
    return (tn_allocation_summary){tn_arena_copy(arena, name), prepared->random};
}

tn_task_list tn_describe_tasks(const tn_prepared_model *prepared, tn_arena *arena)
{
    const tn_model *model = prepared->model;
    const tn_job_task *placed = tn_is_allocated(prepared) ? prepared->compiled.job->tasks : NULL;
    tn_task_list tasks;
    TN_SLICE_TAKE(tasks, arena, model->graph.tasks.count);
    for (tn_task_id id = 0; id < tasks.count; id++)
        tasks.at[id] = (tn_task_figures){
            .id = tn_arena_copy(arena, tn_name(&model->graph.names, id)),
            .processor =
                placed ? tn_arena_copy(arena, tn_name(&model->machine.names, placed[id].processor))
                       : NULL};
    return tasks;
}

tn_task_plan tn_describe_plan(const tn_prepared_model *prepared, tn_arena *arena)
{
    const tn_model *model = prepared->model;
    tn_task_plan plan;
    TN_SLICE_TAKE(plan.processors, arena, model->machine.processors.count);
    for (tn_processor_id on = 0; on < plan.processors.count; on++)
        plan.processors.at[on] = tn_arena_copy(arena, tn_name(&model->machine.names, on));
    TN_SLICE_TAKE(plan.tasks, arena, model->graph.tasks.count);
    for (tn_task_id id = 0; id < plan.tasks.count; id++)
        plan.tasks.at[id] =
            (tn_planned_task){.id = tn_arena_copy(arena, tn_name(&model->graph.names, id)),
                              .processor = prepared->compiled.job->tasks[id].processor,
                              .priority = prepared->allocation.priority[id]};
    return plan;
}

tn_status tn_find_bounds(const tn_prepared_model *prepared, tn_mean_bounds *bounds, tn_error *err)
{
    const tn_job *job = prepared->compiled.job;
    bounds->known = tn_runs_whole_job(prepared) && tn_is_allocated(prepared) && tn_can_bound(job);
    if (!bounds->known)
        return TN_OK;
    tn_bounds found;
    TN_TRY(tn_bound_mean(job, &found, err));
    *bounds = (tn_mean_bounds){true, found.critical_path, found.load,
                               fmax(found.critical_path, found.load), found.total};
    return TN_OK;
}
