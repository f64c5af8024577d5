/* Predict Earliest Finish Time (Arabnejad and Barbosa, 2014). */
#include <math.h>

#include "heuristics/schedule.h"

typedef struct {
    tn_timetable schedule; /* first, so that the rule can find the rest */
    double *costs;         /* [tasks x processors]; the optimistic cost table */
    double *rest;          /* [processors]; of one task, its own time and its cost together */
} cost_table;

/* The least time from a task's end to the end of the job, if no task waited for a core. */
static double *costs_of(const cost_table *f, tn_task_id task)
{
    return f->costs + (size_t)task * f->schedule.planner->processors;
}

/* Fills f->rest, and returns the processor on which it is least. */
static tn_processor_id find_rest(cost_table *f, tn_task_id task)
{
    const tn_planner *planner = f->schedule.planner;
    tn_processor_id best = 0;
    for (tn_processor_id on = 0; on < planner->processors; on++) {
        f->rest[on] = costs_of(f, task)[on] + tn_time_on(planner, task, on);
        best = f->rest[on] < f->rest[best] ? on : best;
    }
    return best;
}

/* Without links all moves cost the same, so a child stays, or moves to its `best` processor. */
static double least_rest(const cost_table *f, const tn_edge *edge, tn_processor_id from,
                         tn_processor_id best)
{
    const tn_planner *planner = f->schedule.planner;
    const tn_model *model = planner->model;
    double least = fmin(f->rest[from], f->rest[best] + tn_transfer_mean(model, edge, from, best));
    if (model->machine.network.links.count > 0)
        for (tn_processor_id to = 0; to < planner->processors; to++)
            if (f->rest[to] < least)
                least = fmin(least, f->rest[to] + tn_transfer_mean(model, edge, from, to));
    return least;
}

static void rank_by_cost(cost_table *f)
{
    tn_planner *planner = f->schedule.planner;
    const tn_graph *graph = planner->graph;
    for (uint32_t i = planner->tasks; i-- > 0;) {
        tn_task_id task = graph->order[i];
        for (tn_processor_id on = 0; on < planner->processors; on++)
            planner->rank[task] += costs_of(f, task)[on];
        tn_processor_id best = find_rest(f, task);
        TN_EACH (id, graph->inputs, task) {
            const tn_edge *edge = &graph->edges.at[*id];
            double *costs = costs_of(f, edge->from);
            double lag = tn_lag_of(graph, *id);
            for (tn_processor_id on = 0; on < planner->processors; on++)
                costs[on] = tn_larger(costs[on], lag + least_rest(f, edge, on, best));
        }
    }
}

static tn_processor_id least_optimistic_finish(const tn_timetable *schedule, tn_task_id task)
{
    const double *costs = costs_of((const cost_table *)schedule, task);
    tn_processor_id best = 0;
    double best_end = INFINITY;
    for (tn_processor_id on = 0; on < schedule->planner->processors; on++) {
        double end = tn_finish_on(schedule, task, on) + costs[on];
        if (tn_is_earlier(end, best_end)) {
            best = on;
            best_end = end;
        }
    }
    return best;
}

static void schedule_by_cost(tn_planner *planner)
{
    cost_table f = {
        .costs = TN_ARRAY(&planner->arena, double, (size_t)planner->tasks * planner->processors),
        .rest = TN_ARRAY(&planner->arena, double, planner->processors)};
    if (!tn_schedule_start(&f.schedule, planner, TN_INSERT))
        return;
    rank_by_cost(&f);
    tn_order_by_rank(planner);
    tn_schedule_each(&f.schedule, least_optimistic_finish);
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan))
        schedule_by_cost(&planner);
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_peft = {
    "peft", "each task where its finish plus an optimistic forecast is least", make_plan};
