#include "heuristics/added.h"

#include <assert.h>
#include <math.h>

#include "model/ranks.h"
#include "model/runtime.h"

typedef struct {
    tn_heuristic entry; /* first, so that a plan can find the rest */
    tn_heuristic_function *function;
    void *context;
} added_heuristic;

struct tn_planning {
    const tn_model *model;
    const tn_graph *graph;
    tn_rng *rng;
    tn_allocation allocation;
    double now;
    tn_status status; /* of the first misuse, which `fault` describes */
    tn_error fault;
};

/* ---- Running one ---- */

static tn_status check_assignments(const tn_planning *planning, tn_error *err)
{
    for (tn_task_id task = 0; task < planning->graph->tasks.count; task++) {
        const char *name = tn_name(&planning->graph->names, task);
        tn_processor_id on = planning->allocation.processor[task];
        if (on == TN_NONE)
            return tn_fail(err, TN_EINPUT, "task '%s' is on no processor", name);
        if (!tn_has_started(planning->model, task) && !tn_fits_on(planning->model, task, on))
            return tn_fail(err, TN_EINPUT, "task '%s' does not fit on processor '%s'", name,
                           tn_name(&planning->model->machine.names, on));
        if (!isfinite(planning->allocation.priority[task]))
            return tn_fail(err, TN_EINPUT, "the priority of task '%s' is not finite", name);
    }
    return TN_OK;
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    const added_heuristic *added = (const added_heuristic *)plan->by;
    assert(added);
    tn_planning planning = {.model = model,
                            .graph = &model->graph,
                            .rng = rng,
                            .allocation = plan->allocation,
                            .now = tn_origin(model)};
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        plan->allocation.processor[task] = TN_NONE;
        if (tn_has_started(model, task))
            tn_planning_assign(&planning, task, 0, 0);
    }
    plan->makespan = NAN;

    tn_error cause = {"it failed, and gave no reason"};
    tn_status status = added->function(&planning, added->context, &cause);
    if (planning.status != TN_OK) {
        status = planning.status;
        cause = planning.fault;
    } else if (status == TN_OK) {
        status = check_assignments(&planning, &cause);
    }
    if (status == TN_OK)
        return TN_OK;
    return tn_fail(err, status, "heuristic '%s': %.900s", added->entry.name, cause.message);
}

tn_status tn_append_heuristic(tn_heuristic_list *list, const char *name,
                              tn_heuristic_function *function, void *context, tn_arena *arena,
                              tn_error *err)
{
    const tn_heuristic **longer = TN_ARRAY(arena, const tn_heuristic *, list->count + 1);
    added_heuristic *added = TN_ARRAY(arena, added_heuristic, 1);
    const char *copy = tn_arena_copy(arena, name);
    if (!longer || !added || !copy)
        return tn_no_memory(err);
    *added = (added_heuristic){{copy, "added through the library", make_plan}, function, context};
    for (size_t i = 0; i < list->count; i++)
        longer[i] = list->at[i];
    longer[list->count] = &added->entry;
    *list = (tn_heuristic_list){longer, list->count + 1};
    return TN_OK;
}

/* ---- What it sees ---- */

static bool exists(tn_planning *planning, const char *what, size_t number, size_t count)
{
    if (number >= count && planning->status == TN_OK)
        planning->status =
            tn_fail(&planning->fault, TN_EINPUT, "there is no %s %zu: the numbers are below %zu",
                    what, number, count);
    return number < count;
}

static bool is_task(tn_planning *planning, size_t task)
{
    return exists(planning, "task", task, tn_planning_tasks(planning));
}

static bool is_edge(tn_planning *planning, size_t edge)
{
    return exists(planning, "edge", edge, tn_planning_edges(planning));
}

static bool is_processor(tn_planning *planning, size_t processor)
{
    return exists(planning, "processor", processor, tn_planning_processors(planning));
}

static bool is_pool(tn_planning *planning, size_t pool)
{
    return exists(planning, "pool", pool, tn_planning_pools(planning));
}

size_t tn_planning_tasks(const tn_planning *planning)
{
    return planning->graph->tasks.count;
}

size_t tn_planning_edges(const tn_planning *planning)
{
    return planning->graph->edges.count;
}

size_t tn_planning_processors(const tn_planning *planning)
{
    return planning->model->machine.processors.count;
}

const char *tn_planning_task_name(tn_planning *planning, size_t task)
{
    return is_task(planning, task) ? tn_name(&planning->graph->names, (tn_task_id)task) : "";
}

const char *tn_planning_processor_name(tn_planning *planning, size_t processor)
{
    const tn_names *names = &planning->model->machine.names;
    return is_processor(planning, processor) ? tn_name(names, (tn_processor_id)processor) : "";
}

size_t tn_planning_cores(tn_planning *planning, size_t processor)
{
    const tn_machine *machine = &planning->model->machine;
    return is_processor(planning, processor) ? machine->processors.at[processor].cores : 0;
}

double tn_planning_mean(tn_planning *planning, size_t task, size_t processor)
{
    if (!is_task(planning, task) || !is_processor(planning, processor))
        return 0;
    return tn_task_mean(planning->model, (tn_task_id)task, (tn_processor_id)processor);
}

double tn_planning_cv(tn_planning *planning, size_t task, size_t processor)
{
    if (!is_task(planning, task) || !is_processor(planning, processor))
        return 0;
    return tn_task_law(planning->model, (tn_task_id)task, (tn_processor_id)processor)->cv;
}

size_t tn_planning_in_order(tn_planning *planning, size_t position)
{
    bool valid = exists(planning, "position", position, tn_planning_tasks(planning));
    return valid ? planning->graph->order[position] : 0;
}

size_t tn_planning_inputs(tn_planning *planning, size_t task)
{
    return is_task(planning, task) ? tn_group_size(planning->graph->inputs, (tn_task_id)task) : 0;
}

size_t tn_planning_input(tn_planning *planning, size_t task, size_t index)
{
    tn_groups inputs = planning->graph->inputs;
    bool valid = exists(planning, "input", index, tn_planning_inputs(planning, task));
    return valid ? inputs.item[inputs.first[task] + index] : 0;
}

size_t tn_planning_outputs(tn_planning *planning, size_t task)
{
    return is_task(planning, task) ? tn_group_size(planning->graph->outputs, (tn_task_id)task) : 0;
}

size_t tn_planning_output(tn_planning *planning, size_t task, size_t index)
{
    tn_groups outputs = planning->graph->outputs;
    bool valid = exists(planning, "output", index, tn_planning_outputs(planning, task));
    return valid ? outputs.item[outputs.first[task] + index] : 0;
}

size_t tn_planning_parent(tn_planning *planning, size_t edge)
{
    return is_edge(planning, edge) ? planning->graph->edges.at[edge].from : 0;
}

size_t tn_planning_child(tn_planning *planning, size_t edge)
{
    return is_edge(planning, edge) ? planning->graph->edges.at[edge].to : 0;
}

double tn_planning_transfer(tn_planning *planning, size_t edge, size_t from, size_t to)
{
    if (!is_edge(planning, edge) || !is_processor(planning, from) || !is_processor(planning, to))
        return 0;
    return tn_transfer_mean(planning->model, &planning->graph->edges.at[edge],
                            (tn_processor_id)from, (tn_processor_id)to);
}

/* ---- What it sees of a runtime ---- */

bool tn_planning_fits(tn_planning *planning, size_t task, size_t processor)
{
    return is_task(planning, task) && is_processor(planning, processor) &&
           tn_may_run_on(planning->model, (tn_task_id)task, (tn_processor_id)processor);
}

static tn_task_profile profile_of(tn_planning *planning, size_t task)
{
    return is_task(planning, task) ? tn_profile_of(planning->graph, (tn_task_id)task)
                                   : (tn_task_profile){0};
}

size_t tn_planning_task_cores(tn_planning *planning, size_t task)
{
    return profile_of(planning, task).cores;
}

double tn_planning_task_memory(tn_planning *planning, size_t task)
{
    return profile_of(planning, task).memory;
}

double tn_planning_memory(tn_planning *planning, size_t processor)
{
    if (!is_processor(planning, processor))
        return 0;
    double memory = planning->model->machine.processors.at[processor].memory;
    return memory > 0 ? memory : INFINITY;
}

size_t tn_planning_pools(const tn_planning *planning)
{
    return planning->model->machine.pool_sizes.count;
}

const char *tn_planning_pool_name(tn_planning *planning, size_t pool)
{
    const tn_names *names = &planning->model->machine.pool_names;
    return is_pool(planning, pool) ? tn_name(names, (uint32_t)pool) : "";
}

size_t tn_planning_pool_size(tn_planning *planning, size_t pool)
{
    return is_pool(planning, pool) ? planning->model->machine.pool_sizes.at[pool] : 0;
}

size_t tn_planning_need(tn_planning *planning, size_t task, size_t pool)
{
    tn_list uses = profile_of(planning, task).uses;
    if (!is_pool(planning, pool))
        return 0;
    for (uint32_t i = uses.first; i < uses.first + uses.count; i++)
        if (planning->graph->uses.at[i].pool == pool)
            return planning->graph->uses.at[i].amount;
    return 0;
}

size_t tn_planning_max_running(const tn_planning *planning)
{
    return planning->model->machine.runtime.max_running;
}

double tn_planning_launch_time(tn_planning *planning, size_t task)
{
    return is_task(planning, task) ? tn_launch_time(planning->model, (tn_task_id)task) : 0;
}

double tn_planning_time_to_run(tn_planning *planning, size_t task, size_t processor)
{
    double mean = tn_planning_mean(planning, task, processor);
    if (mean == 0)
        return 0;
    return tn_time_to_run(planning->model, (tn_task_id)task, (tn_processor_id)processor, mean);
}

double tn_planning_lag(tn_planning *planning, size_t edge)
{
    return is_edge(planning, edge) ? tn_lag_of(planning->graph, (tn_edge_id)edge) : 0;
}

double tn_planning_now(const tn_planning *planning)
{
    return planning->now;
}

static tn_task_progress progress_of(tn_planning *planning, size_t task)
{
    const tn_task_progress *tasks = planning->model->progress.tasks;
    if (!is_task(planning, task))
        return (tn_task_progress){0};
    return tasks ? tasks[task] : (tn_task_progress){NAN, NAN, TN_NONE};
}

double tn_planning_started(tn_planning *planning, size_t task)
{
    return progress_of(planning, task).start;
}

double tn_planning_finished(tn_planning *planning, size_t task)
{
    return progress_of(planning, task).finish;
}

/* ---- What it decides ---- */

double tn_planning_random(tn_planning *planning)
{
    return tn_rng_uniform(planning->rng);
}

void tn_planning_assign(tn_planning *planning, size_t task, size_t processor, double priority)
{
    if (!is_task(planning, task) || !is_processor(planning, processor))
        return;
    tn_processor_id fixed = tn_fixed_processor(planning->model, (tn_task_id)task);
    planning->allocation.processor[task] = fixed != TN_NONE ? fixed : (tn_processor_id)processor;
    planning->allocation.priority[task] = priority;
}
