#include "heuristics/dynamic_list.h"

#include <math.h>

/* What does not change once a task's predecessors are placed. */
typedef struct {
    double ready;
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

static void evaluate(const ready_list *list, ready_task *t)
{
    const tn_planner *planner = list->schedule.planner;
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
                                       planner->processors > 1 ? second.finish : best.finish};
}

static void add_ready(ready_list *list, tn_task_id task)
{
    tn_planner *planner = list->schedule.planner;
    ready_task t = {.task = task, .on = list->ready[list->count].on};
    if (!t.on && !(t.on = TN_ARRAY(&planner->arena, task_times, planner->processors)))
        return;
    for (tn_processor_id on = 0; on < planner->processors; on++)
        t.on[on] = (task_times){tn_ready_on(&list->schedule, task, on),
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

/* The chosen processor only gets worse, so only the tasks that counted on it are evaluated again.
 */
static void place(ready_list *list, ready_task chosen)
{
    const tn_graph *graph = list->schedule.planner->graph;
    tn_assign(&list->schedule, chosen.task, chosen.best);
    for (uint32_t i = 0; i < list->count; i++)
        if (list->ready[i].best == chosen.best || list->ready[i].second == chosen.best)
            evaluate(list, &list->ready[i]);
    TN_EACH (edge, graph->outputs, chosen.task)
        if (--list->waiting[graph->edges.at[*edge].to] == 0)
            add_ready(list, graph->edges.at[*edge].to);
}

void tn_schedule_dynamically(tn_planner *planner, tn_preference preference,
                             tn_goes_first *goes_first)
{
    if (planner->model->machine.unlimited) {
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
        list.waiting[task] = tn_group_size(planner->graph->inputs, task);
        if (list.waiting[task] == 0)
            add_ready(&list, task);
    }
    while (list.count > 0)
        place(&list, take_first(&list, goes_first));
    if (!planner->arena.failed)
        tn_schedule_finish(&list.schedule);
}
