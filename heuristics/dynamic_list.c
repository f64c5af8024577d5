#include "heuristics/dynamic_list.h"

#include <math.h>

typedef struct {
    double ready; /* with needs, it is raised to each start that is found: none is ever earlier */
    double duration;
} task_times;

typedef struct {
    tn_list_candidate candidate;
    tn_task_id task;
    tn_processor_id best;
    tn_processor_id second;
    task_times *on; /* [processors] */
} ready_task;

typedef struct {
    tn_timetable schedule;
    tn_preference preference;
    uint32_t *waiting; /* [tasks]; its predecessors that are not placed */
    ready_task *ready; /* [tasks]; in file order. Those past `count` keep their `on` for reuse. */
    uint32_t count;
} ready_list;

typedef struct {
    double start;
    double finish;
    tn_processor_id on;
} slot;

static bool is_better(tn_preference preference, slot a, slot b)
{
    if (preference == TN_FIRST_START && tn_is_earlier(a.start, b.start))
        return true;
    return tn_is_earlier(a.finish, b.finish) &&
           (preference == TN_FIRST_FINISH || !tn_is_earlier(b.start, a.start));
}

static void find_starts(const tn_timetable *schedule, const ready_task *t)
{
    for (uint32_t i = 0; i < schedule->planner->processors; i++) {
        tn_processor_id on = tn_processor_at(schedule->planner, t->task, i);
        t->on[i].ready = tn_start_on(schedule, t->task, on, t->on[i].ready, t->on[i].duration);
    }
}

static void evaluate(const ready_list *list, ready_task *t)
{
    const tn_planner *planner = list->schedule.planner;
    if (list->schedule.has_needs)
        find_starts(&list->schedule, t);
    slot best = {INFINITY, INFINITY, 0};
    slot second = best;
    for (tn_processor_id on = 0; on < planner->processors; on++) {
        double start = tn_larger(t->on[on].ready, list->schedule.lines.of[on].free_at);
        slot here = {start, start + t->on[on].duration, on};
        if (!is_better(list->preference, here, second))
            continue;
        second = here;
        if (is_better(list->preference, here, best)) {
            second = best;
            best = here;
        }
    }
    t->best = best.on;
    t->second = second.on;
    t->candidate = (tn_list_candidate){planner->rank[t->task], best.start, best.finish,
                                       isinf(second.finish) ? best.finish : second.finish};
}

static void add_ready(ready_list *list, tn_task_id task)
{
    tn_planner *planner = list->schedule.planner;
    ready_task t = {.task = task, .on = list->ready[list->count].on};
    if (!t.on && !(t.on = TN_ARRAY(&planner->arena, task_times, planner->processors)))
        return;
    for (tn_processor_id on = 0; on < planner->processors; on++)
        t.on[on] =
            (task_times){tn_ready_on(&list->schedule, task, tn_processor_at(planner, task, on)),
                         tn_duration(&list->schedule, task, on)};
    evaluate(list, &t);
    uint32_t at = list->count++;
    for (; at > 0 && list->ready[at - 1].task > task; at--)
        list->ready[at] = list->ready[at - 1];
    list->ready[at] = t;
}

static ready_task take_first(ready_list *list, tn_goes_first *goes_first)
{
    uint32_t at = 0;
    for (uint32_t i = 1; i < list->count; i++)
        if (goes_first(&list->ready[i].candidate, &list->ready[at].candidate))
            at = i;
    ready_task chosen = list->ready[at];
    memmove(&list->ready[at], &list->ready[at + 1], (--list->count - at) * sizeof chosen);
    list->ready[list->count] = chosen;
    return chosen;
}

/* The chosen processor only gets worse, so only the tasks that counted on it are evaluated again,
 * unless processors share a pool or a launcher. */
static void place(ready_list *list, ready_task chosen)
{
    const tn_planner *planner = list->schedule.planner;
    const tn_graph *graph = planner->graph;
    bool share = planner->job.has_one_queue;
    tn_assign(&list->schedule, chosen.task, tn_processor_at(planner, chosen.task, chosen.best));
    for (uint32_t i = 0; i < list->count; i++)
        if (share || list->ready[i].best == chosen.best || list->ready[i].second == chosen.best)
            evaluate(list, &list->ready[i]);
    TN_EACH (edge, graph->outputs, chosen.task)
        if (--list->waiting[graph->edges.at[*edge].to] == 0)
            add_ready(list, graph->edges.at[*edge].to);
}

void tn_schedule_dynamically(tn_planner *planner, tn_preference preference,
                             tn_goes_first *goes_first)
{
    if (planner->model->machine.unlimited && !(planner->features & TN_WITH_ONE_QUEUE)) {
        tn_put_parents_first(planner);
        tn_schedule_in_order(planner, TN_APPEND);
        return;
    }
    ready_list list = {.preference = preference,
                       .waiting = TN_ARRAY(&planner->arena, uint32_t, planner->tasks),
                       .ready = TN_ARRAY(&planner->arena, ready_task, planner->tasks)};
    if (!tn_schedule_start(&list.schedule, planner, TN_APPEND))
        return;
    for (tn_task_id task = 0; task < planner->tasks; task++) {
        TN_EACH (edge, planner->graph->inputs, task)
            list.waiting[task] +=
                !tn_has_started(planner->model, planner->graph->edges.at[*edge].from);
        if (list.waiting[task] == 0 && !tn_has_started(planner->model, task))
            add_ready(&list, task);
    }
    while (list.count > 0 && !tn_is_interrupted(planner))
        place(&list, take_first(&list, goes_first));
    if (!planner->arena.failed && list.count == 0)
        tn_schedule_finish(&list.schedule);
}
