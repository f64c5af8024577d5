/* A job: a task graph made ready to run, in flat arrays. Its net is compiled from it, and the
 * kernels and the search run it directly.
 *
 * All that a task holds is a share of a *pool*: its processor's cores and memory, the machine's
 * named pools, and the runtime's limit on running tasks. Pool p is the cores of processor p.
 *
 * In a job under way, a task that has finished takes no time and needs nothing, one that is running
 * outranks all that are not, and none of the others is released before now. So whoever runs a job
 * need know nothing of progress. */
#ifndef TN_JOB_JOB_H
#define TN_JOB_JOB_H

#include "job/features.h"

/* Activities, and their random numbers, are numbered by the graph alone, so that every allocation
 * meets the same draws: the tasks, then the edges' transfers, then a few more for each task. */
typedef uint32_t tn_activity_id;

typedef struct {
    double mean; /* 0 for an activity that takes no time */
    const tn_law *law;
} tn_timer;

typedef struct {
    tn_processor_id processor; /* under a policy, any or TN_NONE */
    uint32_t rank;             /* 0 for the task that wins over all others */
    tn_list needs;             /* in job.needs */
    double release;            /* it is not ready before this time */
    double launch;             /* its constant time at the launcher */
    double elapsed;            /* of its first attempt */
    double fail;
    uint32_t retries;
    uint32_t slowdown; /* in job.slowdowns, or TN_NONE */
} tn_job_task;

typedef enum { TN_POOL_CORES, TN_POOL_MEMORY, TN_POOL_NAMED, TN_POOL_RUNNING } tn_pool_kind;

typedef struct {
    tn_pool_kind kind;
    uint32_t owner; /* the processor, or the number among the machine's pools */
    uint32_t size;
    uint64_t demand; /* of all tasks together */
    double unit;     /* of memory: the bytes for which 1 stands */
} tn_pool;

typedef struct {
    tn_dispatch dispatch;
    bool at_mean_times; /* every time is constant, and nothing waits at a resource */
    bool from_origin;   /* the time 0 is tn_origin, so a start-up takes no activity */
} tn_job_settings;

typedef struct {
    const tn_model *model;
    const tn_graph *graph;
    tn_job_settings settings;
    tn_features features;
    uint32_t task_count;
    uint32_t edge_count;
    uint32_t processor_count;
    uint32_t pool_count;
    uint32_t most_needs; /* of all tasks together, wherever they run */

    tn_job_task *tasks;
    tn_timer *timers; /* [tasks + edges] */
    tn_pool *pools;
    tn_need *needs;
    tn_task_id *by_rank;
    tn_task_id *order; /* parents first; under in-order dispatch, that of the lists */
    double origin;     /* the earliest release of a task that has not finished */

    /* Ready tasks wait in a queue for each processor, or all in one if they compete for anything
     * else. */
    bool has_one_queue;

    tn_law *slowdowns; /* as tn_draw_slowdowns takes them */
    uint32_t slowdown_count;

    /* The pools whose utilization is reported. */
    uint32_t *measured;
    uint32_t measured_count;

    /* Private. */
    bool is_over;
    tn_law transfer_law;
    uint32_t *memory_pool; /* [processors]; TN_NONE where there is no limit */
    uint32_t first_named_pool;
    tn_arena arena;
} tn_job;

/* Without an allocation, it is for a policy. The job borrows from the model, and must not move.
 * Release it, even after a failure, with tn_job_free. O(model log tasks). */
tn_status tn_job_build(tn_job *job, const tn_model *model, const tn_allocation *allocation,
                       tn_job_settings settings, tn_error *err);
void tn_job_free(tn_job *job);

/* Moves a task to a processor that it fits on, unless it has started, and updates its needs and the
 * times that depend on that. O(its edges). */
void tn_job_place(tn_job *job, tn_task_id task, tn_processor_id on);

/* Sets the ranks and the order. */
tn_status tn_job_prioritize(tn_job *job, const double *priority, tn_error *err);

/* The tasks that wait for each task's start: under in-order dispatch, the next to use each of its
 * pools, unless an edge holds that one back. Sets arena->failed if memory runs out. */
tn_groups tn_job_followers(const tn_job *job, tn_arena *arena);

/* All that each task waits for: its edges, the starts that it follows, and its release. NULL if
 * memory runs out. */
uint32_t *tn_count_inputs(const tn_job *job, tn_groups followers, tn_arena *arena);

/* A pool that every task of a queue needs, or TN_NONE. */
uint32_t tn_common_pool(const tn_job *job, uint32_t queue);

static inline uint32_t tn_queue_of(const tn_job *job, tn_task_id task)
{
    return job->has_one_queue ? 0 : job->tasks[task].processor;
}

/* Whether a task can ever wait for it. */
static inline bool tn_is_contended(const tn_pool *pool)
{
    return pool->demand > pool->size;
}

/* The time for which all of a pool would have been in use, had it done this much: units x time. */
static inline double tn_utilized_time(const tn_pool *pool, double busy)
{
    return 1.0 / pool->size * busy;
}

/* Whether it ends as soon as it is dispatched. */
static inline bool tn_is_instant(const tn_job *job, tn_task_id task)
{
    return job->timers[task].mean == 0 && job->tasks[task].launch == 0;
}

static inline double tn_job_lag(const tn_job *job, tn_edge_id edge)
{
    double lag = tn_lag_of(job->graph, edge);
    return lag > 0 && tn_has_finished(job->model, job->graph->edges.at[edge].from) ? 0 : lag;
}

/* A task's further activities: its visits to its processor, the choice whether it has ended, and a
 * visit and a choice for each resource. */
enum { TN_VISIT_ACTIVITY, TN_ENDING_ACTIVITY, TN_RESOURCE_ACTIVITIES };

static inline uint64_t tn_further_activities(const tn_model *model, uint64_t task)
{
    uint64_t each = TN_RESOURCE_ACTIVITIES + 2 * model->machine.resources.count;
    return model->graph.tasks.count + model->graph.edges.count + task * each;
}

#define TN_EACH_NEED(need, job, task)                                         \
    for (const tn_need *need = (job)->needs + (job)->tasks[task].needs.first, \
                       *need##_end = need + (job)->tasks[task].needs.count;   \
         need < need##_end; need++)

#endif
