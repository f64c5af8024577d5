#include "formats/records/intervals.h"

#include <stdlib.h>

#include "model/progress.h"

typedef struct {
    double time;
    int64_t cores; /* taken, or given back if negative */
} load_change;

static int by_time_and_cores(const void *left, const void *right)
{
    const load_change *a = left;
    const load_change *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->cores > b->cores) - (a->cores < b->cores);
}

tn_load_levels tn_find_load_levels(const tn_interval *intervals, size_t count, tn_arena *arena)
{
    load_change *changes = TN_ARRAY(arena, load_change, 2 * count);
    tn_load_levels levels = {TN_ARRAY(arena, tn_load_level, count), 0};
    if (!changes || !levels.at)
        return levels;
    size_t used = 0;
    for (const tn_interval *task = intervals; task < intervals + count; task++) {
        double finish = isnan(task->finish) ? INFINITY : task->finish;
        if (task->start < finish) {
            changes[used++] = (load_change){task->start, task->cores};
            changes[used++] = (load_change){finish, -(int64_t)task->cores};
        }
    }
    qsort(changes, used, sizeof *changes, by_time_and_cores);
    int64_t load = 0;
    for (size_t i = 0; i < used; load += changes[i++].cores) {
        if (changes[i].cores > 0)
            continue;
        uint32_t cores = load < TN_MAX_CORES ? (uint32_t)load : TN_MAX_CORES;
        while (levels.count > 0 && levels.at[levels.count - 1].cores <= cores)
            levels.count--;
        levels.at[levels.count++] = (tn_load_level){cores, changes[i].time};
    }
    return levels;
}

static double first_start(const tn_interval *tasks, size_t count)
{
    double first = NAN;
    for (size_t i = 0; i < count; i++)
        first = fmin(first, tasks[i].start);
    return first;
}

tn_status tn_record_intervals(tn_model *model, const tn_interval *tasks, tn_error *err)
{
    tn_recorded_run *run = &model->recorded;
    size_t count = model->graph.tasks.count;
    tn_arena scratch = {0};
    uint32_t peak = tn_peak_load(tn_find_load_levels(tasks, count, &scratch));
    bool failed = scratch.failed;
    tn_arena_free(&scratch);
    run->start = TN_ARRAY(&model->arena, double, count);
    if (failed || !run->start)
        return tn_no_memory(err);

    double origin = first_start(tasks, count);
    run->date += origin;
    run->makespan = NAN;
    for (size_t i = 0; i < count; i++) {
        run->start[i] = tasks[i].start - origin;
        run->makespan = fmax(run->makespan, tasks[i].finish - origin);
        peak = tasks[i].cores > peak ? tasks[i].cores : peak;
    }
    if (isnan(origin)) {
        run->start = NULL;
    } else if (peak > run->cores) {
        run->cores = peak;
        run->cores_are_peak = true;
    }
    return TN_OK;
}

typedef struct {
    double sum;
    size_t count;
} total_time;

static tn_status estimate_untimed(tn_graph *graph, tn_error *err)
{
    size_t kinds = graph->kinds.list.count;
    total_time *totals = calloc(kinds + 1, sizeof *totals);
    if (!totals)
        return tn_no_memory(err);
    total_time *all = &totals[kinds];
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        tn_task_profile profile = tn_profile_of(graph, task);
        double mean = graph->means.at[graph->tasks.at[task].means.first];
        if (profile.is_untimed)
            continue;
        *all = (total_time){all->sum + mean, all->count + 1};
        if (profile.kind != TN_NONE) {
            totals[profile.kind].sum += mean;
            totals[profile.kind].count++;
        }
    }
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        tn_task_profile profile = tn_profile_of(graph, task);
        bool has_own = profile.kind != TN_NONE && totals[profile.kind].count > 0;
        const total_time *like = has_own ? &totals[profile.kind] : all;
        if (profile.is_untimed && like->count > 0)
            graph->means.at[graph->tasks.at[task].means.first] = like->sum / (double)like->count;
    }
    free(totals);
    return TN_OK;
}

static tn_status set_progress(tn_model *model, const tn_interval *tasks, double now, tn_error *err)
{
    size_t count = model->graph.tasks.count;
    double origin = first_start(tasks, count);
    tn_progress *progress = &model->progress;
    TN_TRY(tn_reset_progress(model, err));
    progress->now = fmax(0, now - origin);
    for (size_t i = 0; i < count; i++) {
        tn_task_progress own = {tasks[i].start - origin, tasks[i].finish - origin, TN_NONE};
        progress->now = fmax(progress->now, fmax(own.start, own.finish));
        progress->tasks[i] = own;
    }
    return TN_OK;
}

tn_status tn_adopt_recorded_machine(tn_model *model, const tn_interval *tasks, double now,
                                    tn_error *err)
{
    tn_processor processor = {.speed = 1, .cores = model->recorded.cores};
    const char *name = tn_names_find(&model->machine.pool_names, "P1") == TN_NONE ? "P1" : "P:1";
    TN_TRY(tn_machine_add_processor(&model->machine, name, processor, TN_NOWHERE, err));
    model->graph.clamps_needs = true;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        model->graph.tasks.at[task].on = 0;
    if (model->recorded.state != TN_RUN_UNDER_WAY)
        return TN_OK;
    TN_TRY(estimate_untimed(&model->graph, err));
    return set_progress(model, tasks, now, err);
}
