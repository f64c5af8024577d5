#include "search/paths.h"

#include <stdlib.h>

#include "model/ranks.h"
#include "model/runtime.h"
#include "stats/instant.h"

/* The least that all tasks ask of the machine, as amounts multiplied by times. */
typedef struct {
    const tn_model *model;
    double *finish; /* [tasks]; the earliest */
    double path;
    double work; /* of cores, multiplied by their speeds */
    double memory;
    double running;
    double launches;
    double *pools;
    bool is_whole; /* every time is a whole number */
} demand;

static double whole_or_not(demand *d, double time)
{
    d->is_whole &= time == floor(time);
    return time;
}

/* Returns the task's least time. */
static double add_demand(demand *d, tn_task_id task)
{
    const tn_machine *machine = &d->model->machine;
    double time = INFINITY;
    double work = INFINITY;
    tn_processor_id first = machine->unlimited ? task : 0;
    size_t end = machine->unlimited ? task + 1 : machine->processors.count;
    for (tn_processor_id on = first; on < end; on++) {
        double there = whole_or_not(d, tn_planned_time(d->model, task, on));
        time = fmin(time, there);
        work = fmin(work, there * machine->processors.at[on].speed);
    }
    tn_task_profile profile = tn_profile_of(&d->model->graph, task);
    d->work += machine->unlimited ? 0 : profile.cores * work;
    d->memory += profile.memory * time;
    d->running += time;
    d->launches += whole_or_not(d, tn_launch_time(d->model, task));
    for (uint32_t i = 0; i < profile.uses.count; i++) {
        tn_need use = d->model->graph.uses.at[profile.uses.first + i];
        d->pools[use.pool] += use.amount * time;
    }
    return time;
}

static void add_task(demand *d, tn_task_id task, double origin)
{
    const tn_graph *graph = &d->model->graph;
    if (tn_has_finished(d->model, task)) {
        d->finish[task] = whole_or_not(d, d->model->progress.tasks[task].finish);
        return;
    }
    double start = origin;
    TN_EACH (edge, graph->inputs, task)
        if (!tn_has_started(d->model, task))
            start = fmax(start, d->finish[graph->edges.at[*edge].from] +
                                    whole_or_not(d, tn_lag_of(graph, *edge)));
    d->finish[task] = start + add_demand(d, task);
    d->path = fmax(d->path, d->finish[task]);
}

/* The time that the busiest of the machine's parts needs. */
static double load_of(const demand *d)
{
    const tn_machine *machine = &d->model->machine;
    double power = 0;
    double memory = 0;
    for (size_t on = 0; on < machine->processors.count; on++) {
        const tn_processor *processor = &machine->processors.at[on];
        power += processor->speed * processor->cores;
        memory += processor->memory > 0 ? processor->memory : INFINITY;
    }
    double load = fmax(fmax(d->work / power, d->memory / memory), d->launches);
    if (machine->runtime.max_running > 0)
        load = fmax(load, d->running / machine->runtime.max_running);
    for (size_t pool = 0; pool < machine->pool_sizes.count; pool++)
        load = fmax(load, d->pools[pool] / machine->pool_sizes.at[pool]);
    return load;
}

tn_status tn_least_makespan(const tn_model *model, double *bound, tn_error *err)
{
    size_t tasks = model->graph.tasks.count;
    double *numbers = calloc(tasks + model->machine.pool_sizes.count, sizeof *numbers);
    if (!numbers)
        return tn_no_memory(err);
    demand d = {.model = model,
                .finish = numbers,
                .pools = numbers + tasks,
                .is_whole = model->machine.network.kind == TN_NETWORK_NONE};
    double origin = whole_or_not(&d, tn_origin(model));
    for (size_t i = 0; i < tasks; i++)
        add_task(&d, model->graph.order[i], origin);
    *bound = fmax(d.path, origin + load_of(&d));
    if (d.is_whole)
        *bound = ceil(*bound * (1 - TN_TIE_TOLERANCE));
    free(numbers);
    return TN_OK;
}

void tn_prioritize_by_path(const tn_model *model, tn_allocation *allocation)
{
    const tn_graph *graph = &model->graph;
    const tn_processor_id *on = allocation->processor;
    for (size_t i = graph->tasks.count; i-- > 0;) {
        tn_task_id task = graph->order[i];
        double rest = 0;
        TN_EACH (id, graph->outputs, task) {
            const tn_edge *edge = &graph->edges.at[*id];
            rest = fmax(rest, tn_lag_of(graph, *id) +
                                  tn_transfer_mean(model, edge, on[task], on[edge->to]) +
                                  allocation->priority[edge->to]);
        }
        double time = tn_has_finished(model, task) ? 0 : tn_planned_time(model, task, on[task]);
        allocation->priority[task] = time + rest;
    }
}
