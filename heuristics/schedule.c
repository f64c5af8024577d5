#include "heuristics/schedule.h"

#include <math.h>

/* No task takes less, on any processor. */
static double least_mean(const tn_model *model)
{
    double fastest = 1;
    for (size_t i = 0; i < model->machine.processors.count; i++)
        fastest = tn_larger(fastest, model->machine.processors.at[i].speed);
    double least = INFINITY;
    for (size_t i = 0; i < model->graph.means.count; i++)
        least = model->graph.means.at[i] < least ? model->graph.means.at[i] : least;
    return least / fastest;
}

bool tn_schedule_start(tn_timetable *schedule, tn_planner *planner, tn_placement placement)
{
    const tn_model *model = planner->model;
    double least_gap = placement == TN_INSERT ? least_mean(model) : INFINITY;
    *schedule = (tn_timetable){
        .planner = planner,
        .lines = tn_timelines_create(&model->machine, planner->tasks, least_gap, &planner->arena),
        .processor = planner->plan->allocation.processor,
        .start = TN_ARRAY(&planner->arena, double, planner->tasks),
        .finish = TN_ARRAY(&planner->arena, double, planner->tasks),
    };
    return !planner->arena.failed;
}

double tn_ready_on(const tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    const tn_model *model = schedule->planner->model;
    double margin = tn_transfer_margin(schedule);
    double ready = 0;
    TN_EACH (id, model->graph.inputs, task) {
        const tn_edge *edge = &model->graph.edges.at[*id];
        double transfer = tn_transfer_mean(model, edge, schedule->processor[edge->from], on);
        ready = tn_larger(ready, schedule->finish[edge->from] + margin * transfer);
    }
    return ready;
}

double tn_finish_on(const tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    double duration = tn_duration(schedule, task, on);
    return tn_earliest_start(&schedule->lines, on, tn_ready_on(schedule, task, on), duration) +
           duration;
}

/* The input that would arrive last if all had to be sent. On a uniform network a task is ready at
 * that time on every processor but the sender's. With links, the time is only a lower bound. */
typedef struct {
    double time;
    tn_processor_id sender;
    bool exact;
} last_input;

static last_input find_last_input(const tn_timetable *schedule, tn_task_id task)
{
    const tn_model *model = schedule->planner->model;
    const tn_network *network = &model->machine.network;
    last_input last = {0, TN_NONE, network->links.count == 0 || network->kind == TN_NETWORK_NONE};
    bool sent = last.exact && schedule->planner->processors > 1;
    double margin = tn_transfer_margin(schedule);
    TN_EACH (id, model->graph.inputs, task) {
        const tn_edge *edge = &model->graph.edges.at[*id];
        double transfer = sent ? tn_transfer_mean(model, edge, 0, 1) : 0;
        double arrival = schedule->finish[edge->from] + margin * transfer;
        if (arrival > last.time) {
            last.time = arrival;
            last.sender = schedule->processor[edge->from];
        }
    }
    return last;
}

tn_processor_id tn_first_to_finish(const tn_timetable *schedule, tn_task_id task)
{
    last_input last = find_last_input(schedule, task);
    tn_processor_id best = 0;
    double best_finish = INFINITY;
    for (tn_processor_id on = 0; on < schedule->planner->processors; on++) {
        double duration = tn_duration(schedule, task, on);
        if (on != last.sender && !tn_is_earlier(last.time + duration, best_finish))
            continue;
        double finish = tn_earliest_start(&schedule->lines, on, last.time, duration) + duration;
        if (on == last.sender || (!last.exact && tn_is_earlier(finish, best_finish)))
            finish = tn_finish_on(schedule, task, on);
        if (tn_is_earlier(finish, best_finish)) {
            best = on;
            best_finish = finish;
        }
    }
    return best;
}

static void place_from(tn_timetable *schedule, tn_task_id task, tn_processor_id on, double from)
{
    double duration = tn_duration(schedule, task, on);
    double ready = tn_larger(from, tn_ready_on(schedule, task, on));
    schedule->processor[task] = on;
    schedule->start[task] = tn_book(&schedule->lines, on, ready, duration);
    schedule->finish[task] = schedule->start[task] + duration;
}

void tn_assign(tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    place_from(schedule, task, on, 0);
}

/* The planner's order jumps about a large graph, and a task's inputs lie four loads deep. So each
 * load is begun for a task that is one stride further ahead than that of the next load.
 * Unless it is inlined, GCC drops the call as having no effect. */
TN_INLINE void look_ahead(const tn_timetable *schedule, uint32_t position)
{
    enum { STRIDE = 8, CACHED_TASKS = 10000 };
    const tn_planner *planner = schedule->planner;
    const tn_graph *graph = planner->graph;
    if (planner->tasks < CACHED_TASKS || position + 4 * STRIDE >= planner->tasks)
        return;
    const tn_task_id *next = planner->order + position + STRIDE;
    TN_EACH (edge, graph->inputs, *next) {
        __builtin_prefetch(&schedule->finish[graph->edges.at[*edge].from]);
        __builtin_prefetch(&schedule->processor[graph->edges.at[*edge].from]);
    }
    __builtin_prefetch(&schedule->start[*next]);
    __builtin_prefetch(&schedule->finish[*next]);
    __builtin_prefetch(&schedule->processor[*next]);
    next += STRIDE;
    TN_EACH (edge, graph->inputs, *next)
        __builtin_prefetch(&graph->edges.at[*edge]);
    next += STRIDE;
    __builtin_prefetch(&graph->inputs.item[graph->inputs.first[*next]]);
    __builtin_prefetch(&graph->means.at[graph->tasks.at[*next].means.first]);
    next += STRIDE;
    __builtin_prefetch(&graph->inputs.first[*next]);
    __builtin_prefetch(&graph->tasks.at[*next]);
    __builtin_prefetch(&graph->tasks.at[*next].away);
}

/* Within an instant, tasks of no time go first: the others would take their cores. */
static void order_by_start(tn_timetable *schedule)
{
    tn_planner *planner = schedule->planner;
    uint32_t count = 0;
    for (int timed = 0; timed <= 1; timed++)
        for (tn_task_id task = 0; task < planner->tasks; task++)
            if (tn_is_earlier(schedule->start[task], schedule->finish[task]) == timed)
                planner->order[count++] = task;
    tn_sort_tasks(planner, schedule->start, TN_RISING);
    tn_put_parents_first(planner);
}

/* Gives each task its time in an in-order run. That takes any free core, and so may be ahead of a
 * schedule that had to find one core for the whole of a task. True if it is. */
static bool replay(tn_timetable *schedule, double *last_start)
{
    tn_planner *planner = schedule->planner;
    tn_timelines_clear(&schedule->lines, &planner->model->machine, INFINITY);
    schedule->cautious = false;
    bool moved = false;
    double makespan = 0;
    for (uint32_t i = 0; i < planner->tasks; i++) {
        tn_task_id task = planner->order[i];
        look_ahead(schedule, i);
        tn_processor_id on = schedule->processor[task];
        double planned = schedule->start[task];
        place_from(schedule, task, on, last_start[on]);
        last_start[on] = schedule->start[task];
        moved = moved || tn_is_earlier(schedule->start[task], planned);
        makespan = tn_larger(makespan, schedule->finish[task]);
    }
    planner->plan->makespan = makespan;
    return moved;
}

void tn_schedule_finish(tn_timetable *schedule)
{
    tn_planner *planner = schedule->planner;
    double *last_start = TN_ARRAY(&planner->arena, double, planner->processors);
    order_by_start(schedule);
    /* The sort is stable, so it changes no processor's list. */
    if (!planner->arena.failed && replay(schedule, last_start))
        tn_sort_tasks(planner, schedule->start, TN_RISING);
}

void tn_schedule_each(tn_timetable *schedule, tn_processor_rule *rule)
{
    const tn_planner *planner = schedule->planner;
    for (uint32_t i = 0; i < planner->tasks; i++) {
        tn_task_id task = planner->order[i];
        look_ahead(schedule, i);
        tn_assign(schedule, task, planner->model->machine.unlimited ? task : rule(schedule, task));
    }
    tn_schedule_finish(schedule);
}

void tn_schedule_in_order(tn_planner *planner, tn_placement placement)
{
    tn_timetable schedule;
    if (tn_schedule_start(&schedule, planner, placement))
        tn_schedule_each(&schedule, tn_first_to_finish);
}
