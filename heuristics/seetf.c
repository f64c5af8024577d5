/* Shortest Estimated Execution Time First (Lopez-Benitez and Hyon, section 6). */
#include <math.h>

#include "heuristics/planner.h"
#include "stats/instant.h"

static void shuffle(tn_planner *planner)
{
    for (tn_task_id task = 0; task < planner->tasks; task++) {
        uint32_t place = tn_choose(planner, task + 1);
        planner->order[task] = planner->order[place];
        planner->order[place] = task;
    }
}

/* Lists the processors on which a task takes least, and returns their number. */
static uint32_t find_fastest(const tn_planner *planner, tn_task_id task, tn_processor_id *fastest)
{
    double least = INFINITY;
    for (tn_processor_id on = 0; on < planner->processors; on++) {
        double mean = tn_time_on(planner, task, on);
        least = mean < least ? mean : least;
    }
    uint32_t count = 0;
    for (tn_processor_id on = 0; on < planner->processors; on++)
        if (tn_time_on(planner, task, on) <= tn_end_of_instant(least))
            fastest[count++] = on;
    return count;
}

/* Whether a task's time depends on speed alone. All such tasks have the same fastest processors. */
static bool goes_by_speed(const tn_model *model, tn_task_id id)
{
    const tn_task *task = &model->graph.tasks.at[id];
    return task->means.count == 1 && task->away == 0 && tn_task_work(model, id) > 0;
}

static void assign_to_fastest(tn_planner *planner)
{
    tn_processor_id *fastest = TN_ARRAY(&planner->arena, tn_processor_id, planner->processors);
    bool *by_speed = TN_ARRAY(&planner->arena, bool, planner->tasks);
    if (!fastest || !by_speed)
        return;
    /* In the order of memory, since the shuffled one would miss the cache at each task. */
    for (tn_task_id task = 0; task < planner->tasks; task++)
        by_speed[task] = tn_is_plain(planner) && goes_by_speed(planner->model, task);
    uint32_t count = 0;
    for (uint32_t i = 0; i < planner->tasks; i++) {
        tn_task_id task = planner->order[i];
        if (i == 0 || !by_speed[task] || !by_speed[planner->order[i - 1]])
            count = find_fastest(planner, task, fastest);
        planner->plan->allocation.processor[task] = fastest[tn_choose(planner, count)];
    }
}

static tn_status make_plan(const tn_model *model, tn_rng *rng, tn_plan *plan, tn_error *err)
{
    tn_planner planner;
    if (tn_planner_start(&planner, model, rng, plan)) {
        shuffle(&planner);
        if (model->machine.unlimited)
            tn_assign_in_turn(&planner);
        else
            assign_to_fastest(&planner);
    }
    return tn_planner_finish(&planner, err);
}

const tn_heuristic tn_seetf = {"seetf", "tasks in random order, each where it runs fastest",
                               make_plan};
