#include "analytic/bounds.h"

#include "model/runtime.h"
#include "stats/draw.h"

/* On a platform, transfers slow each other in ways that only SimGrid knows. */
#define HONOURED                                                                      \
    ((TN_WITH_ANY_MACHINE & ~TN_WITH_PLATFORM) | TN_WITH_NEEDS | TN_WITH_FIRST_COME | \
     TN_WITH_START_UP | TN_WITH_LAUNCHER | TN_WITH_RETRIES | TN_WITH_RETRY_LIMITS |   \
     TN_WITH_SLOWDOWNS | TN_WITH_LAGS | TN_WITH_PROGRESS)

/* A slowdown keeps the mean of a whole time, but not that of what is left of one. */
bool tn_can_bound(const tn_job *job)
{
    for (tn_task_id task = 0; job->features & TN_WITH_SLOWDOWNS && task < job->task_count; task++)
        if (job->tasks[task].elapsed > 0 && job->timers[task].law->family != TN_EXPONENTIAL)
            return false;
    return !(job->features & ~(tn_features)HONOURED);
}

static double mean_of(tn_timer timer)
{
    return timer.mean * tn_law_mean(timer.law);
}

/* From its dispatch to its end, if it waits for nothing. */
static double time_held(const tn_job *job, tn_task_id id)
{
    const tn_job_task *task = &job->tasks[id];
    tn_timer timer = job->timers[id];
    double first = task->elapsed > 0 && timer.mean > 0
                       ? timer.mean * tn_law_mean_rest(timer.law, task->elapsed / timer.mean)
                       : mean_of(timer);
    double repeats = task->fail > 0 ? tn_mean_attempts(task->fail, task->retries) - 1 : 0;
    return task->launch + first + repeats * mean_of(timer);
}

/* How long each thing that tasks compete for is busy, at least. */
typedef struct {
    double *pools;
    double *resources;
    double launcher;
    double bus;
} loads;

static void add_loads(const tn_job *job, tn_task_id task, double held, loads *busy)
{
    const tn_machine *machine = &job->model->machine;
    const double *demands = job->graph->tasks.at[task].demands;
    tn_processor_id on = job->tasks[task].processor;
    TN_EACH_NEED (need, job, task)
        busy->pools[need->pool] += held * need->amount / job->pools[need->pool].size;
    if (job->features & TN_WITH_TIME_SHARING) /* its cores are no need, and it leaves them */
        busy->pools[on] +=
            (demands ? tn_task_demand(job->model, task, on) : held - job->tasks[task].launch) /
            job->pools[on].size;
    for (size_t id = 0; demands && id < machine->resources.count; id++)
        busy->resources[id] += machine->resources.at[id].kind == TN_DELAY ? 0 : demands[id];
    busy->launcher += job->tasks[task].launch;
}

static double greatest_load(const tn_job *job, const loads *busy)
{
    double most = fmax(busy->launcher, job->features & TN_WITH_SHARED_BUS ? busy->bus : 0);
    for (uint32_t pool = 0; pool < job->pool_count; pool++)
        most = fmax(most, busy->pools[pool]);
    for (size_t id = 0; id < job->model->machine.resources.count; id++)
        most = fmax(most, busy->resources[id]);
    return most;
}

static tn_bounds bound(const tn_job *job, double *finish, loads *busy)
{
    const tn_graph *graph = job->graph;
    tn_bounds bounds = {0};
    double last_release = 0;
    for (uint32_t i = 0; i < job->task_count; i++) {
        tn_task_id task = graph->order[i];
        finish[task] = job->tasks[task].release;
        last_release = fmax(last_release, finish[task]);
        TN_EACH (edge, graph->inputs, task) {
            double transfer = mean_of(job->timers[job->task_count + *edge]);
            double delay = tn_job_lag(job, *edge) + transfer;
            finish[task] = fmax(finish[task], finish[graph->edges.at[*edge].from] + delay);
            busy->bus += transfer;
            bounds.total += delay;
        }
        double held = time_held(job, task);
        add_loads(job, task, held, busy);
        finish[task] += held;
        bounds.critical_path = fmax(bounds.critical_path, finish[task]);
        bounds.total += held;
    }
    bounds.load = job->origin + greatest_load(job, busy);
    bounds.total += last_release;
    return bounds;
}

tn_status tn_bound_mean(const tn_job *job, tn_bounds *bounds, tn_error *err)
{
    tn_arena scratch = {0};
    double *finish = TN_ARRAY(&scratch, double, job->task_count);
    loads busy = {.pools = TN_ARRAY(&scratch, double, job->pool_count),
                  .resources = TN_ARRAY(&scratch, double, job->model->machine.resources.count)};
    tn_status status = scratch.failed ? tn_no_memory(err) : TN_OK;
    if (status == TN_OK)
        *bounds = bound(job, finish, &busy);
    tn_arena_free(&scratch);
    return status;
}
