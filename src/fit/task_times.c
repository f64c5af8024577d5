#include "fit/task_times.h"

#include "stats/weighted.h"

typedef struct {
    double attempts;
    double failures;
} failure_count;

typedef struct {
    tn_weighted *tasks; /* [task keys] */
    tn_weighted *kinds; /* [the history's kinds] */
    tn_weighted all;
    failure_count *failures; /* [the history's kinds] */
} time_table;

static void add_to_kind(time_table *table, uint32_t kind, double weight, double time)
{
    tn_weighted_add(&table->kinds[kind], weight, time);
    tn_weighted_add(&table->all, weight, time);
}

static void add_run(time_table *table, const tn_instance *run, double weight)
{
    const uint32_t *failures = run->model->recorded.failures;
    for (tn_task_id task = 0; task < run->model->graph.tasks.count; task++) {
        if (!tn_is_timed(run, task))
            continue;
        double time = tn_task_work(run->model, task);
        double failed = failures ? failures[task] : 0;
        failure_count *count = &table->failures[tn_kind_of(run, task)];
        count->attempts += weight * (1 + failed);
        count->failures += weight * failed;
        /* Task times differ more between unlike runs than overheads do. */
        tn_weighted_add(&table->tasks[run->task_keys[task]], weight * weight, time);
        add_to_kind(table, tn_kind_of(run, task), weight * weight, time);
    }
}

/* One time says nothing of how tasks differ, so a cv of 1 counts as one more. */
static tn_task_time like_others(tn_time_source source, const tn_weighted *times)
{
    double mean = tn_weighted_mean(times);
    double noise = tn_weighted_noise(times);
    double squared_cv = mean > 0 ? tn_weighted_scatter(times) / (mean * mean) : 0;
    return (tn_task_time){source, mean, noise, .cv = sqrt(squared_cv + noise)};
}

static tn_task_time time_of(const time_table *table, const tn_instance *job, tn_task_id task,
                            bool takes_own)
{
    const tn_weighted *same = &table->tasks[job->task_keys[task]];
    const tn_weighted *kind = &table->kinds[tn_kind_of(job, task)];
    if (takes_own && tn_is_timed(job, task))
        return (tn_task_time){TN_FROM_JOB, tn_task_work(job->model, task),
                              .noise = job->model->recorded.tool ? 1 : 0};
    if (same->weight > 0)
        return (tn_task_time){TN_FROM_SAME_TASK, tn_weighted_mean(same),
                              .noise = tn_weighted_noise(same)};
    /* The reader of a log under way has found this in a run that the history lacks. */
    if (job->model->recorded.state == TN_RUN_UNDER_WAY && !tn_has_finished(job->model, task) &&
        !tn_profile_of(&job->model->graph, task).is_untimed)
        return (tn_task_time){TN_FROM_SAME_TASK, tn_task_work(job->model, task), .noise = 1};
    return kind->weight > 0 ? like_others(TN_FROM_SAME_KIND, kind)
                            : like_others(TN_FROM_ALL_TASKS, &table->all);
}

/* The first tasks to finish are the short ones, so those that have run for longer count too. */
static void add_running_tasks(time_table *table, const tn_instance *job)
{
    for (tn_task_id task = 0; task < job->model->graph.tasks.count; task++) {
        double so_far = tn_has_finished(job->model, task) ? 0 : tn_work_so_far(job, task);
        if (so_far == 0)
            continue;
        tn_task_time time = time_of(table, job, task, false);
        if (time.source > TN_FROM_SAME_TASK && so_far > time.mean)
            add_to_kind(table, tn_kind_of(job, task), 1, so_far);
    }
}

tn_task_time *tn_fit_task_times(const tn_history *history, const tn_run_weights *weights,
                                const tn_instance *job, bool takes_own, tn_arena *arena)
{
    const tn_model *model = job->model;
    time_table table = {.tasks = TN_ARRAY(arena, tn_weighted, history->task_key_count),
                        .kinds = TN_ARRAY(arena, tn_weighted, history->kinds.list.count),
                        .failures = TN_ARRAY(arena, failure_count, history->kinds.list.count)};
    tn_task_time *times = TN_ARRAY(arena, tn_task_time, model->graph.tasks.count);
    if (arena->failed)
        return NULL;
    for (size_t i = 0; i < history->count; i++)
        if (weights->of[i] > 0)
            add_run(&table, &history->runs[i], weights->of[i]);
    bool is_under_way = model->recorded.state == TN_RUN_UNDER_WAY;
    for (tn_task_id task = 0; (takes_own || is_under_way) && task < model->graph.tasks.count;
         task++)
        if (tn_is_timed(job, task))
            add_to_kind(&table, tn_kind_of(job, task), 1, tn_task_work(model, task));
    if (!takes_own)
        add_running_tasks(&table, job);
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        failure_count count = table.failures[tn_kind_of(job, task)];
        times[task] = time_of(&table, job, task, takes_own);
        times[task].fail = count.attempts > 0 ? count.failures / count.attempts : NAN;
    }
    return times;
}
