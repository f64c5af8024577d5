#include "job/job.h"

#include "job/pools.h"
#include "model/runtime.h"

/* What means nothing once every time is its mean. */
#define RANDOM_FEATURES \
    (TN_WITH_VISITS | TN_WITH_PLATFORM | TN_WITH_RETRIES | TN_WITH_RETRY_LIMITS | TN_WITH_SLOWDOWNS)

static const tn_law constant = {.family = TN_DETERMINISTIC};

/* ---- Times that depend on where tasks run ---- */

/* Under a policy, a task fetches its inputs once it has a processor: see compile/online.c. */
static double transfer_mean(const tn_job *job, const tn_edge *edge)
{
    if (job->features & TN_WITH_POLICY)
        return 0;
    return tn_transfer_mean(job->model, edge, job->tasks[edge->from].processor,
                            job->tasks[edge->to].processor);
}

static bool is_on_bus(const tn_job *job)
{
    return job->model->machine.network.kind == TN_NETWORK_BUS;
}

/* On a `bus`, a task's time includes what it sends. */
static void time_task(tn_job *job, tn_task_id task)
{
    const tn_model *model = job->model;
    tn_processor_id on = job->tasks[task].processor;
    double mean = tn_task_mean(model, task, on);
    if (is_on_bus(job))
        TN_EACH (edge, job->graph->outputs, task)
            mean += transfer_mean(job, &job->graph->edges.at[*edge]);
    if (job->settings.at_mean_times || tn_has_finished(model, task))
        job->timers[task] = (tn_timer){tn_time_to_run(model, task, on, mean), &constant};
    else
        job->timers[task] = (tn_timer){mean, tn_task_law(model, task, on)};
}

static void time_edge(tn_job *job, tn_edge_id id)
{
    const tn_edge *edge = &job->graph->edges.at[id];
    bool is_sent = !is_on_bus(job) && !tn_has_finished(job->model, edge->from);
    job->timers[job->task_count + id] =
        (tn_timer){is_sent ? transfer_mean(job, edge) : 0, &job->transfer_law};
}

/* What a finished parent sends is taken to arrive after its mean time. */
static double release_of(const tn_job *job, tn_task_id task)
{
    const tn_model *model = job->model;
    if (tn_has_started(model, task))
        return tn_has_finished(model, task) && !job->is_over ? 0 : job->origin;
    double shift = job->settings.from_origin ? model->progress.now : 0;
    double release = job->origin;
    TN_EACH (id, job->graph->inputs, task) {
        const tn_edge *edge = &job->graph->edges.at[*id];
        if (tn_has_finished(model, edge->from))
            release = fmax(release, model->progress.tasks[edge->from].finish - shift +
                                        tn_lag_of(job->graph, *id) +
                                        (is_on_bus(job) ? 0 : transfer_mean(job, edge)));
    }
    return release;
}

/* A parent that has yet to finish holds a task back until the origin, and longer. */
static void release_task(tn_job *job, tn_task_id task)
{
    double release = release_of(job, task);
    TN_EACH (edge, job->graph->inputs, task)
        if (release == job->origin &&
            !tn_has_finished(job->model, job->graph->edges.at[*edge].from))
            release = 0;
    job->tasks[task].release = release;
}

static bool has_releases(const tn_job *job)
{
    return job->features & (TN_WITH_START_UP | TN_WITH_PROGRESS);
}

static tn_processor_id processor_for(const tn_job *job, tn_task_id task, tn_processor_id asked)
{
    tn_processor_id recorded =
        tn_has_started(job->model, task) ? job->model->progress.tasks[task].on : TN_NONE;
    return recorded != TN_NONE ? recorded : asked;
}

void tn_job_place(tn_job *job, tn_task_id task, tn_processor_id on)
{
    job->tasks[task].processor = processor_for(job, task, on);
    tn_update_needs(job, task);
    time_task(job, task);
    if (has_releases(job))
        release_task(job, task);
    if (job->model->machine.network.kind == TN_NETWORK_NONE || job->features & TN_WITH_POLICY)
        return;
    TN_EACH (edge, job->graph->inputs, task) {
        time_edge(job, *edge);
        if (is_on_bus(job))
            time_task(job, job->graph->edges.at[*edge].from);
    }
    TN_EACH (edge, job->graph->outputs, task) {
        time_edge(job, *edge);
        if (tn_has_finished(job->model, task))
            release_task(job, job->graph->edges.at[*edge].to);
    }
}

/* ---- Building ---- */

static tn_law slowdown_law(double cv)
{
    tn_law law = constant;
    tn_law_make(TN_LOGNORMAL, cv, &law, NULL); /* a complete model has a valid cv */
    return law;
}

static void add_slowdowns(tn_job *job)
{
    const tn_graph *graph = job->graph;
    job->slowdown_count = 1 + (uint32_t)graph->kind_slowdowns.count;
    job->slowdowns = TN_ARRAY(&job->arena, tn_law, job->slowdown_count);
    for (uint32_t i = 0; job->slowdowns && i < job->slowdown_count; i++)
        job->slowdowns[i] =
            slowdown_law(i == 0 ? graph->slowdown : graph->kind_slowdowns.at[i - 1]);
}

static void describe_task(tn_job *job, tn_task_id id, tn_processor_id on)
{
    tn_job_task *task = &job->tasks[id];
    tn_task_profile profile = tn_profile_of(job->graph, id);
    task->processor = processor_for(job, id, on);
    task->launch = tn_launch_time(job->model, id);
    task->elapsed = job->settings.at_mean_times ? 0 : tn_elapsed(job->model, id);
    task->fail = job->features & TN_WITH_RETRIES && profile.retries > 0 ? profile.fail : 0;
    task->retries = profile.retries;
    task->slowdown = TN_NONE;
    if (job->slowdown_count > 0)
        task->slowdown = profile.kind < job->slowdown_count - 1 ? 1 + profile.kind : 0;
}

static tn_status check_placement(const tn_job *job, tn_task_id task, tn_error *err)
{
    const tn_model *model = job->model;
    tn_processor_id on = job->tasks[task].processor;
    if (tn_has_finished(model, task) || tn_fits_on(model, task, on))
        return TN_OK;
    tn_task_profile profile = tn_profile_of(job->graph, task);
    const tn_processor *processor = &model->machine.processors.at[on];
    bool lacks_cores = profile.cores > processor->cores;
    return tn_fail_at(err, tn_at(model->file, job->graph->tasks.at[task].line),
                      "task '%s' needs %.15g %s, but is on processor '%s', which has %.15g",
                      tn_name(&job->graph->names, task),
                      lacks_cores ? profile.cores : profile.memory,
                      lacks_cores ? "cores" : "bytes of memory", tn_name(&model->machine.names, on),
                      lacks_cores ? processor->cores : processor->memory);
}

static tn_status add_tasks(tn_job *job, const tn_allocation *allocation, tn_error *err)
{
    for (tn_task_id task = 0; task < job->task_count; task++)
        describe_task(job, task, allocation ? allocation->processor[task] : TN_NONE);
    for (tn_task_id task = 0; has_releases(job) && task < job->task_count; task++)
        release_task(job, task);
    if (!allocation)
        return TN_OK;
    for (tn_task_id task = 0; task < job->task_count; task++) {
        TN_TRY(check_placement(job, task, err));
        tn_update_needs(job, task);
        time_task(job, task);
    }
    for (tn_edge_id edge = 0; edge < job->edge_count; edge++)
        time_edge(job, edge);
    return tn_job_prioritize(job, allocation->priority, err);
}

static tn_status check_features(const tn_job *job, tn_error *err)
{
    tn_features features = job->features;
    tn_status status = TN_OK;
    if (features & TN_WITH_TIME_SHARING)
        status =
            tn_require_features(features, ~(tn_features)TN_WITH_CORES, "time-shared dispatch", err);
    if (status == TN_OK && features & TN_WITH_VISITS)
        status = tn_require_features(
            features, ~(tn_features)(TN_WITH_RETRIES | TN_WITH_SLOWDOWNS | TN_WITH_PROGRESS),
            "a machine on which tasks run in visits", err);
    if (status == TN_OK && tn_further_activities(job->model, job->task_count) >= TN_NONE / 2)
        status = tn_fail(err, TN_ELIMIT, "too many tasks for so many resources");
    if (status != TN_OK)
        tn_error_explain(err, tn_at(job->model->file, 0), "%s", "the job cannot run");
    return status;
}

tn_status tn_job_build(tn_job *job, const tn_model *model, const tn_allocation *allocation,
                       tn_job_settings settings, tn_error *err)
{
    const tn_graph *graph = &model->graph;
    tn_features features = tn_features_of(model, settings.dispatch);
    if (!allocation) /* a policy has an order of its own */
        features = (features | TN_WITH_POLICY) & ~(tn_features)(TN_WITH_LISTS | TN_WITH_FIRST_COME);
    *job = (tn_job){
        .model = model,
        .graph = graph,
        .settings = settings,
        .features = settings.at_mean_times ? features & ~(tn_features)RANDOM_FEATURES : features,
        .task_count = (uint32_t)graph->tasks.count,
        .edge_count = (uint32_t)graph->edges.count,
        .processor_count = (uint32_t)model->machine.processors.count,
        .origin = settings.from_origin ? 0 : tn_origin(model),
        .is_over = tn_is_over(model),
        .has_one_queue = features & TN_WITH_ONE_QUEUE ||
                         (features & TN_WITH_MEMORY && features & TN_WITH_TIME_SHARING),
        .transfer_law = settings.at_mean_times ? constant : tn_model_transfer_law(model)};
    TN_TRY(check_features(job, err));
    job->tasks = TN_ARRAY(&job->arena, tn_job_task, job->task_count);
    job->timers = TN_ARRAY(&job->arena, tn_timer, (size_t)job->task_count + job->edge_count);
    job->by_rank = TN_ARRAY(&job->arena, tn_task_id, job->task_count);
    job->order = TN_ARRAY(&job->arena, tn_task_id, job->task_count);
    tn_add_pools(job);
    if (job->features & TN_WITH_SLOWDOWNS)
        add_slowdowns(job);
    if (job->arena.failed)
        return tn_no_memory(err);
    memcpy(job->order, graph->order, job->task_count * sizeof *job->order);
    return add_tasks(job, allocation, err);
}

void tn_job_free(tn_job *job)
{
    tn_arena_free(&job->arena);
}
