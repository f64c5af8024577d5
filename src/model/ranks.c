#include "model/ranks.h"

#include "base/extremes.h"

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
}

void tn_rank_upward(const tn_graph *graph, tn_route_cost route, double *times)
{
    for (size_t i = graph->tasks.count; i-- > 0;) {
        double rest = 0;
        TN_EACH (id, graph->outputs, graph->order[i]) {
            const tn_edge *edge = &graph->edges.at[*id];
            double path = tn_time_on_route(route, edge->packets) + times[edge->to];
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
