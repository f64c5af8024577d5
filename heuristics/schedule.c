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

double tn_average_duration(const tn_timetable *schedule, tn_task_id task)
{
    uint32_t processors = schedule->planner->processors;
    double sum = 0;
    if (tn_is_plain(schedule->planner)) {
        for (tn_processor_id on = 0; on < processors; on++)
            sum += tn_plain_duration(schedule, task, on);
        return sum / processors;
    }
    uint32_t possible = 0;
    for (tn_processor_id on = 0; on < processors; on++) {
        double duration = tn_duration(schedule, task, on);
        sum += isinf(duration) ? 0 : duration;
        possible += !isinf(duration);
    }
    return possible > 0 ? sum / possible : 0;
}

static void create_profiles(tn_timetable *schedule)
{
    tn_planner *planner = schedule->planner;
    tn_job_settings settings = {.dispatch = TN_DISPATCH_IN_ORDER, .at_mean_times = true};
    planner->arena.failed |=
        tn_job_build(&planner->job, planner->model, NULL, settings, NULL) != TN_OK;
    if (planner->arena.failed)
        return;
    for (tn_task_id task = 0; task < planner->tasks; task++)
        tn_job_place(&planner->job, task, tn_next_possible(planner, task, 0));
    schedule->profiles = tn_resource_profiles_create(&planner->job, &planner->arena);
}

static void place_started(tn_timetable *schedule)
{
    const tn_planner *planner = schedule->planner;
    for (uint32_t i = 0; planner->features & TN_WITH_PROGRESS && i < planner->tasks; i++) {
        tn_task_id task = planner->graph->order[i];
        if (tn_has_finished(planner->model, task)) {
            schedule->processor[task] = tn_next_possible(planner, task, 0);
            schedule->finish[task] = planner->model->progress.tasks[task].finish;
        } else if (tn_has_started(planner->model, task)) {
            tn_assign(schedule, task, tn_next_possible(planner, task, 0));
        }
    }
}

bool tn_schedule_start(tn_timetable *schedule, tn_planner *planner, tn_placement placement)
{
    const tn_model *model = planner->model;
    *schedule = (tn_timetable){
        .planner = planner,
        .has_needs = planner->features & (TN_WITH_NEEDS | TN_WITH_LAUNCHER),
        .origin = tn_origin(model),
        .route = tn_cost_of_route(&model->machine, 0, 1),
        .processor = planner->plan->allocation.processor,
        .start = TN_ARRAY(&planner->arena, double, planner->tasks),
        .finish = TN_ARRAY(&planner->arena, double, planner->tasks),
    };
    double least_gap = placement == TN_INSERT ? least_mean(model) : INFINITY;
    size_t bookings = schedule->has_needs ? 0 : planner->tasks;
    schedule->lines = tn_timelines_create(&model->machine, bookings, least_gap, &planner->arena);
    if (schedule->has_needs)
        create_profiles(schedule);
    if (!planner->arena.failed)
        place_started(schedule);
    return !planner->arena.failed;
}

/* As tn_transfer_mean, but with no call where all routes are alike. */
static double transfer_mean(const tn_timetable *schedule, const tn_edge *edge, tn_processor_id to)
{
    const tn_model *model = schedule->planner->model;
    tn_processor_id from = schedule->processor[edge->from];
    if (model->machine.network.links.count > 0)
        return tn_transfer_mean(model, edge, from, to);
    return from == to ? 0 : tn_time_on_route(schedule->route, edge->packets);
}

double tn_ready_on(const tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    const tn_model *model = schedule->planner->model;
    double margin = tn_transfer_margin(schedule);
    double ready = schedule->origin;
    if (tn_has_started(model, task))
        return ready;
    TN_EACH (id, model->graph.inputs, task) {
        const tn_edge *edge = &model->graph.edges.at[*id];
        double sent = schedule->finish[edge->from] + tn_lag_of(&model->graph, *id);
        ready = tn_larger(ready, sent + margin * transfer_mean(schedule, edge, on));
    }
    return ready;
}

/* Gives a task the needs that it has on a processor. */
static void move_needs(const tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    if (schedule->planner->job.tasks[task].processor != on)
        tn_job_place(&schedule->planner->job, task, on);
}

double tn_start_with_needs(const tn_timetable *schedule, tn_task_id task, tn_processor_id on,
                           double ready, double duration)
{
    if (duration == INFINITY)
        return INFINITY;
    move_needs(schedule, task, on);
    return tn_first_fit(&schedule->profiles, task, ready, duration);
}

double tn_finish_on(const tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    double duration = tn_duration(schedule, task, on);
    return tn_start_on(schedule, task, on, tn_ready_on(schedule, task, on), duration) + duration;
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
    last_input last = {schedule->origin, TN_NONE,
                       network->links.count == 0 || network->kind == TN_NETWORK_NONE};
    bool sent = last.exact && schedule->planner->processors > 1;
    double margin = tn_transfer_margin(schedule);
    TN_EACH (id, model->graph.inputs, task) {
        const tn_edge *edge = &model->graph.edges.at[*id];
        double transfer = sent ? tn_time_on_route(schedule->route, edge->packets) : 0;
        double arrival =
            schedule->finish[edge->from] + tn_lag_of(&model->graph, *id) + margin * transfer;
        if (arrival > last.time) {
            last.time = arrival;
            last.sender = schedule->processor[edge->from];
        }
    }
    return last;
}

/* Large machines spend their time here. It is inline so that a constant `is_plain` prunes it. */
TN_INLINE tn_processor_id first_to_finish(const tn_timetable *schedule, tn_task_id task,
                                          bool is_plain)
{
    last_input last = find_last_input(schedule, task);
    tn_processor_id best = 0;
    double best_finish = INFINITY;
    for (tn_processor_id on = 0; on < schedule->planner->processors; on++) {
        double duration =
            is_plain ? tn_plain_duration(schedule, task, on) : tn_duration(schedule, task, on);
        if (on != last.sender && !tn_is_earlier(last.time + duration, best_finish))
            continue;
        double start = is_plain ? tn_earliest_start(&schedule->lines, on, last.time, duration)
                                : tn_start_on(schedule, task, on, last.time, duration);
        double finish = start + duration;
        if (on == last.sender || (!last.exact && tn_is_earlier(finish, best_finish)))
            finish = tn_finish_on(schedule, task, on);
        if (tn_is_earlier(finish, best_finish)) {
            best = on;
            best_finish = finish;
        }
    }
    return best;
}

tn_processor_id tn_first_to_finish(const tn_timetable *schedule, tn_task_id task)
{
    return tn_is_plain(schedule->planner) ? first_to_finish(schedule, task, true)
                                          : first_to_finish(schedule, task, false);
}

void tn_assign(tn_timetable *schedule, tn_task_id task, tn_processor_id on)
{
    double duration = tn_duration(schedule, task, on);
    double start = tn_ready_on(schedule, task, on);
    if (schedule->has_needs) {
        start = tn_start_on(schedule, task, on, start, duration);
        tn_reserve(&schedule->profiles, task, start, duration);
    } else {
        start = tn_book(&schedule->lines, on, start, duration);
    }
    schedule->processor[task] = on;
    schedule->start[task] = start;
    schedule->finish[task] = start + duration;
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

/* `last_start` is that of each processor's list. */
static tn_reservation run_in_order(tn_timetable *schedule, tn_task_id task, double *last_start)
{
    tn_processor_id on = schedule->processor[task];
    double duration = tn_duration(schedule, task, on);
    double ready = tn_ready_on(schedule, task, on);
    if (schedule->has_needs)
        return tn_reserve_in_order(&schedule->profiles, task, ready, duration);
    last_start[on] = tn_book(&schedule->lines, on, tn_larger(ready, last_start[on]), duration);
    return (tn_reservation){last_start[on], last_start[on] + duration};
}

/* Gives each task its time in an in-order run. That takes any free core, and so may be ahead of a
 * schedule that had to find one core for the whole of a task. True if any start has moved. */
static bool replay(tn_timetable *schedule, double *last_start)
{
    tn_planner *planner = schedule->planner;
    if (schedule->has_needs)
        tn_resource_profiles_clear(&schedule->profiles);
    else
        tn_timelines_clear(&schedule->lines, &planner->model->machine, INFINITY);
    schedule->cautious = false;
    bool moved = false;
    double makespan = schedule->origin;
    for (uint32_t i = 0; i < planner->tasks; i++) {
        tn_task_id task = planner->order[i];
        look_ahead(schedule, i);
        if (tn_has_finished(planner->model, task))
            continue;
        tn_reservation run = run_in_order(schedule, task, last_start);
        moved = moved || !tn_same_instant(run.start, schedule->start[task]);
        schedule->start[task] = run.start;
        schedule->finish[task] = run.finish;
        makespan = tn_larger(makespan, run.finish);
    }
    planner->plan->makespan = makespan;
    return moved;
}

void tn_schedule_finish(tn_timetable *schedule)
{
    tn_planner *planner = schedule->planner;
    double *last_start =
        TN_ARRAY(&planner->arena, double, planner->model->machine.processors.count);
    order_by_start(schedule);
    /* The sort is stable, so it changes no pool's list. */
    if (!planner->arena.failed && replay(schedule, last_start))
        tn_sort_tasks(planner, schedule->start, TN_RISING);
}

static tn_processor_id apply_rule(const tn_timetable *schedule, tn_processor_rule *rule,
                                  tn_task_id task)
{
    const tn_planner *planner = schedule->planner;
    if (planner->processors == 1)
        return tn_processor_at(planner, task, 0);
    tn_processor_id on = rule(schedule, task);
    bool may_run = tn_is_plain(planner) || tn_may_run_on(planner->model, task, on);
    return may_run ? on : tn_first_to_finish(schedule, task);
}

void tn_schedule_each(tn_timetable *schedule, tn_processor_rule *rule)
{
    const tn_planner *planner = schedule->planner;
    for (uint32_t i = 0; i < planner->tasks; i++) {
        if (tn_is_interrupted(planner))
            return;
        tn_task_id task = planner->order[i];
        look_ahead(schedule, i);
        if (!tn_has_started(planner->model, task))
            tn_assign(schedule, task, apply_rule(schedule, rule, task));
    }
    tn_schedule_finish(schedule);
}

void tn_schedule_in_order(tn_planner *planner, tn_placement placement)
{
    tn_timetable schedule;
    if (tn_schedule_start(&schedule, planner, placement))
        tn_schedule_each(&schedule, tn_first_to_finish);
}
