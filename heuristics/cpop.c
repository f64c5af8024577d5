/* Critical Path on a Processor (Topcuoglu, Hariri and Wu, 2002). */
#include "heuristics/schedule.h"

typedef struct {
    tn_timetable schedule; /* first, so that the rule can find the rest */
    tn_route_cost route;
    bool *critical;     /* [tasks] */
    tn_processor_id on; /* TN_NONE if none can run all of it */
} critical_path;

/* The next two go by upward ranks, and take the earlier task among equals. */
static tn_task_id first_on_path(const tn_planner *planner)
{
    tn_task_id best = TN_NONE;
    for (tn_task_id task = 0; task < planner->tasks; task++)
        if (tn_group_size(planner->graph->inputs, task) == 0 &&
            (best == TN_NONE || tn_is_earlier(planner->rank[best], planner->rank[task])))
            best = task;
    return best;
}

static tn_task_id next_on_path(const tn_planner *planner, tn_route_cost route, tn_task_id task)
{
    tn_task_id best = TN_NONE;
    double longest = 0;
    TN_EACH (id, planner->graph->outputs, task) {
        const tn_edge *edge = &planner->graph->edges.at[*id];
        double length = tn_edge_time(planner->graph, route, *id) + planner->rank[edge->to];
        if (tn_is_earlier(longest, length) ||
            (!tn_is_earlier(length, longest) && edge->to < best)) {
            best = edge->to;
            longest = length;
        }
    }
    return best;
}

/* `sums` is zeroed scratch, for each processor. */
static void find_path(critical_path *path, double *sums)
{
    const tn_planner *planner = path->schedule.planner;
    for (tn_task_id task = first_on_path(planner); task != TN_NONE;
         task = next_on_path(planner, path->route, task)) {
        path->critical[task] = true;
        if (tn_has_started(planner->model, task))
            continue;
        for (tn_processor_id on = 0; on < planner->processors; on++)
            sums[on] += tn_time_on(planner, task, on);
    }
    for (tn_processor_id on = 1; on < planner->processors; on++)
        if (tn_is_earlier(sums[on], sums[path->on]))
            path->on = on;
    if (isinf(sums[path->on]))
        path->on = TN_NONE;
}

/* Adds to each rank the longest path to the task's start. `end` holds the average means. */
static void add_downward_ranks(tn_planner *planner, tn_route_cost route, double *end)
{
    const tn_graph *graph = planner->graph;
    for (uint32_t i = 0; i < planner->tasks; i++) {
        double start = 0;
        TN_EACH (id, graph->inputs, graph->order[i]) {
            const tn_edge *edge = &graph->edges.at[*id];
            start = tn_larger(start, end[edge->from] + tn_edge_time(graph, route, *id));
        }
        end[graph->order[i]] += start;
        planner->rank[graph->order[i]] += start;
    }
}

static tn_processor_id choose_processor(const tn_timetable *schedule, tn_task_id task)
{
    const critical_path *path = (const critical_path *)schedule;
    return path->critical[task] && path->on != TN_NONE ? path->on
                                                       : tn_first_to_finish(schedule, task);
}

static void schedule_round_path(tn_planner *planner)
{
    critical_path path = {.route = tn_average_route(planner->model),
                          .critical = TN_ARRAY(&planner->arena, bool, planner->tasks)};
    double *means = TN_ARRAY(&planner->arena, double, planner->tasks);
    double *sums = TN_ARRAY(&planner->arena, double, planner->processors);
    if (!tn_schedule_start(&path.schedule, planner, TN_INSERT))
        return;
    tn_average_means(planner->model, means);
    memcpy(planner->rank, means, planner->tasks * sizeof *means);
    tn_rank_upward(planner->graph, path.route, planner->rank);
    find_path(&path, sums);
    add_downward_ranks(planner, path.route, means);
    tn_order_by_rank(planner);
    tn_schedule_each(&path.schedule, choose_processor);
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan))
        schedule_round_path(&planner);
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_cpop = {
    "cpop", "the critical path on one processor, the rest where it finishes first", make_plan};
