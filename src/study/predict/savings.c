#include <stdlib.h>

#include "fit/makespans.h"
#include "model/ranks.h"
#include "study/predict/advice.h"

#define TASKS_FOR_EACH_CHANGE 1e5
enum { FEWEST_REPLICATIONS = 6, MOST_REPLICATIONS = 512 };

/* Each costs a simulation, so only those with the most time on the critical path are tried. */
enum { MOST_KINDS = 24, MOST_TASKS = 5 };

typedef struct {
    tn_observer observer;
    tn_scenario *fitted;
    tn_replications replications;
    double confidence;
    double rest;           /* the median time that the forecast leaves */
    double *critical_time; /* [tasks] */
    double unchanged[MOST_REPLICATIONS];
    tn_arena *arena;
} study;

static void observe(tn_observer *observer, const tn_record *record)
{
    study *s = (study *)observer;
    for (tn_task_id id = 0; id < s->fitted->model.graph.tasks.count; id++) {
        const tn_task_record *task = &record->tasks[id];
        s->critical_time[id] += task->critical ? task->finish - task->start : 0;
    }
}

/* As the same share of the forecast. Releases the variant. */
static tn_estimate saved_by(study *s, tn_scenario *variant)
{
    double times[MOST_REPLICATIONS];
    tn_simulate_scenario(variant, s->replications, times, NULL);
    s->arena->failed |= variant->arena.failed;
    tn_scenario_free(variant);
    double simulated_rest = -s->fitted->model.progress.now;
    for (size_t i = 0; i < s->replications.count; i++)
        simulated_rest += s->unchanged[i] / (double)s->replications.count;
    tn_moments saved = {0};
    for (size_t i = 0; i < s->replications.count; i++)
        tn_moments_add(&saved, (s->unchanged[i] - times[i]) / simulated_rest * s->rest);
    return tn_estimate_mean(&saved, s->confidence);
}

/* ---- Faster tasks ---- */

typedef struct {
    uint32_t id;
    size_t tasks;
    double critical_time;
} candidate;

static int by_critical_time(const void *left, const void *right)
{
    const candidate *a = left;
    const candidate *b = right;
    if (a->critical_time != b->critical_time)
        return a->critical_time < b->critical_time ? 1 : -1;
    return a->id > b->id ? 1 : -1;
}

static int by_saving(const void *left, const void *right)
{
    const tn_saving *a = left;
    const tn_saving *b = right;
    if (a->saved.value != b->saved.value)
        return a->saved.value < b->saved.value ? 1 : -1;
    return strcmp(a->name, b->name);
}

/* Its kind, or itself; TN_NONE once it has finished. */
static uint32_t group_of(const tn_model *model, tn_task_id task, bool by_kind)
{
    if (tn_has_finished(model, task))
        return TN_NONE;
    return by_kind ? tn_profile_of(&model->graph, task).kind : task;
}

static tn_estimate speed_up(study *s, uint32_t group, bool by_kind)
{
    const tn_model *model = &s->fitted->model;
    tn_scenario variant;
    bool copied = tn_scenario_copy(&variant, s->fitted, NULL) == TN_OK;
    for (tn_task_id task = 0; copied && task < model->graph.tasks.count; task++)
        if (group_of(model, task, by_kind) == group)
            tn_set_mean(&variant, task, (1 - TN_ADVISED_SPEED_UP) * tn_task_work(model, task));
    return saved_by(s, &variant);
}

static tn_savings find_savings(study *s, bool by_kind, size_t most, tn_arena *scratch)
{
    const tn_model *model = &s->fitted->model;
    const tn_names *names = by_kind ? &model->graph.kinds : &model->graph.names;
    candidate *candidates = TN_ARRAY(scratch, candidate, names->list.count);
    tn_savings savings = {.at = TN_ARRAY(s->arena, tn_saving, most)};
    if (!candidates || !savings.at)
        return savings;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        uint32_t id = group_of(model, task, by_kind);
        if (id != TN_NONE)
            candidates[id] = (candidate){id, candidates[id].tasks + 1,
                                         candidates[id].critical_time + s->critical_time[task]};
    }
    qsort(candidates, names->list.count, sizeof *candidates, by_critical_time);
    for (size_t i = 0; i < names->list.count && savings.count < most; i++)
        if (candidates[i].tasks > 0)
            savings.at[savings.count++] =
                (tn_saving){tn_arena_copy(s->arena, tn_name(names, candidates[i].id)),
                            candidates[i].tasks, speed_up(s, candidates[i].id, by_kind)};
    if (!s->arena->failed)
        qsort(savings.at, savings.count, sizeof *savings.at, by_saving);
    return savings;
}

/* ---- Other orders ---- */

typedef enum { LONGEST_PATH, LONGEST_TASK, ORDERS } order;

static const char *const order_names[ORDERS] = {"longest path first", "longest task first"};

static tn_estimate reorder(study *s, order by)
{
    tn_scenario variant;
    if (tn_scenario_copy(&variant, s->fitted, NULL) == TN_OK) {
        variant.model.graph.dispatch = TN_DISPATCH_PRIORITY;
        tn_average_means(&variant.model, variant.allocation.priority);
        if (by == LONGEST_PATH)
            tn_rank_upward(&variant.model.graph, tn_average_route(&variant.model),
                           variant.allocation.priority);
    }
    return saved_by(s, &variant);
}

/* The winner is measured again on fresh numbers, since it may have won by luck. */
static tn_saving find_best_order(study *s)
{
    order best = reorder(s, LONGEST_PATH).value >= reorder(s, LONGEST_TASK).value ? LONGEST_PATH
                                                                                  : LONGEST_TASK;
    s->replications.first = s->replications.count;
    tn_simulate_scenario(s->fitted, s->replications, s->unchanged, NULL);
    tn_estimate saved = reorder(s, best);
    return saved.value > 0 ? (tn_saving){order_names[best], .saved = saved} : (tn_saving){0};
}

void tn_advise_on_tasks(tn_forecast *forecast, double median, uint64_t seed, double confidence,
                        tn_arena *arena, tn_advice *advice)
{
    tn_scenario *fitted = &forecast->fitted;
    tn_arena scratch = {0};
    size_t count =
        tn_affordable(fitted, TASKS_FOR_EACH_CHANGE, FEWEST_REPLICATIONS, MOST_REPLICATIONS);
    study s = {.observer = {observe},
               .fitted = fitted,
               .replications = {seed, 0, count},
               .confidence = confidence,
               .rest = median - fitted->model.progress.now,
               .critical_time = TN_ARRAY(&scratch, double, fitted->model.graph.tasks.count),
               .arena = arena};
    if (s.critical_time) {
        tn_simulate_scenario(fitted, s.replications, s.unchanged, &s.observer);
        advice->kinds = find_savings(&s, true, MOST_KINDS, &scratch);
        advice->tasks = find_savings(&s, false, MOST_TASKS, &scratch);
        advice->order = find_best_order(&s);
    }
    arena->failed |= scratch.failed || fitted->arena.failed;
    tn_arena_free(&scratch);
}
