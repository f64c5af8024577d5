#include "model/ranks.h"

#include "base/extremes.h"
#include "model/runtime.h"

bool tn_may_run_on(const tn_model *model, tn_task_id task, tn_processor_id on)
{
    tn_processor_id fixed = tn_fixed_processor(model, task);
    return fixed == TN_NONE ? tn_fits_on(model, task, on) : on == fixed;
}

double tn_planned_time(const tn_model *model, tn_task_id task, tn_processor_id on)
{
    if (!tn_may_run_on(model, task, on))
        return INFINITY;
    return tn_launch_time(model, task) +
           tn_time_to_run(model, task, on, tn_task_mean(model, task, on));
}

/* The cost between processors that no link joins, or 0 if there are none. Links are sorted. */
static tn_route_cost unlinked_route(const tn_model *model)
{
    const tn_network *network = &model->machine.network;
    size_t next = 0;
    for (tn_processor_id from = 0; from < model->machine.processors.count; from++) {
        for (tn_processor_id to = 0; to < model->machine.processors.count; to++) {
            if (next < network->links.count && network->links.at[next].from == from &&
                network->links.at[next].to == to)
                next++;
            else if (from != to)
                return tn_cost_of_route(&model->machine, from, to);
        }
    }
    return (tn_route_cost){0, 0};
}

tn_route_cost tn_average_route(const tn_model *model)
{
    const tn_network *network = &model->machine.network;
    tn_route_cost usual = unlinked_route(model);
    if (network->links.count == 0 || network->kind == TN_NETWORK_NONE)
        return usual;
    double processors = (double)model->machine.processors.count;
    double pairs = processors * (processors - 1);
    double unlinked = pairs - (double)network->links.count;
    tn_route_cost sum = {usual.latency * unlinked, usual.packet_time * unlinked};
    for (size_t i = 0; i < network->links.count; i++) {
        sum.latency += network->latency + network->links.at[i].latency;
        sum.packet_time += network->links.at[i].packet_time;
    }
    return (tn_route_cost){sum.latency / pairs, sum.packet_time / pairs};
}

static double average_where_it_fits(const tn_model *model, tn_task_id task)
{
    double sum = 0;
    double count = 0;
    for (tn_processor_id on = 0; on < model->machine.processors.count; on++) {
        if (tn_fits_on(model, task, on)) {
            sum += tn_planned_time(model, task, on);
            count++;
        }
    }
    return count > 0 ? sum / count : 0;
}

static void add_runtime(const tn_model *model, double *means)
{
    bool limits_memory = false;
    for (size_t on = 0; on < model->machine.processors.count; on++)
        limits_memory |= model->machine.processors.at[on].memory > 0;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        tn_task_profile profile = tn_profile_of(&model->graph, task);
        tn_processor_id fixed = tn_fixed_processor(model, task);
        if (fixed != TN_NONE)
            means[task] = tn_planned_time(model, task, fixed);
        else if (profile.cores > 1 || (profile.memory > 0 && limits_memory))
            means[task] = average_where_it_fits(model, task);
        else
            means[task] = tn_launch_time(model, task) + tn_time_to_run(model, task, 0, means[task]);
    }
}

void tn_average_means(const tn_model *model, double *means)
{
    double slowness = 0;
    for (size_t i = 0; i < model->machine.processors.count; i++)
        slowness += 1 / model->machine.processors.at[i].speed;
    slowness /= (double)model->machine.processors.count;
    for (tn_task_id id = 0; id < model->graph.tasks.count; id++) {
        const tn_task *task = &model->graph.tasks.at[id];
        double work = tn_task_work(model, id);
        means[id] = task->means.count > 1 ? work : (work - task->away) * slowness + task->away;
    }
    if (model->graph.profiles.count > 0 || model->progress.tasks ||
        model->machine.runtime.per_task > 0)
        add_runtime(model, means);
}

void tn_rank_upward(const tn_graph *graph, tn_route_cost route, double *times)
{
    for (size_t i = graph->tasks.count; i-- > 0;) {
        double rest = 0;
        TN_EACH (id, graph->outputs, graph->order[i]) {
            double path = tn_edge_time(graph, route, *id) + times[graph->edges.at[*id].to];
            rest = path > rest ? path : rest;
        }
        times[graph->order[i]] += rest;
    }
}

void tn_rank_by_level(const tn_graph *graph, double *levels)
{
    for (size_t i = 0; i < graph->tasks.count; i++) {
        double level = 0;
        TN_EACH (edge, graph->inputs, graph->order[i])
            level = tn_larger(level, levels[graph->edges.at[*edge].from] + 1);
        levels[graph->order[i]] = level;
    }
}
