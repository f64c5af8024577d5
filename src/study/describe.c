#include "study/describe.h"

#include "analytic/bounds.h"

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

tn_model_summary tn_describe_model(const tn_prepared_model *prepared, tn_arena *arena)
{
    const tn_model *model = prepared->model;
    const tn_machine *machine = &model->machine;
    tn_model_summary summary = {
        .name = tn_arena_copy(arena, tn_model_name(model)),
        .workload = model->workload,
        .places = prepared->experiment.net->places.count,
        .transitions = prepared->experiment.net->transitions.count,
        .arrival_rate = model->arrivals.rate,
        .mode = model->arrivals.mode,
        .tasks = model->graph.tasks.count,
        .processors = machine->processors.count,
        .unlimited = machine->unlimited,
        .network = machine->platform ? "platform" : tn_network_names[machine->network.kind],
        .dispatch = prepared->compiling.dispatch};
    if (tn_model_has(model, TN_HAS_GRAPH))
        describe_laws(model, &summary);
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
