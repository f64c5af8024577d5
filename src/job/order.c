/* Which of a job's tasks goes first. */
#include <stdlib.h>

#include "base/heap.h"
#include "job/job.h"
#include "model/runtime.h"

static bool is_ready_at_origin(const tn_job *job, tn_task_id task)
{
    TN_EACH (edge, job->graph->inputs, task)
        if (!tn_has_finished(job->model, job->graph->edges.at[*edge].from))
            return false;
    return job->tasks[task].release <= job->origin;
}

/* Under first-come dispatch, those that are waiting keep the order in which they came. */
static double seniority(const tn_job *job, tn_task_id task)
{
    if (tn_has_started(job->model, task))
        return tn_has_finished(job->model, task) ? -2 : -1;
    bool is_in_line = job->features & TN_WITH_FIRST_COME && is_ready_at_origin(job, task);
    return is_in_line ? tn_inputs_ready_at(job->model, task) : INFINITY;
}

/* Tasks that never wait for each other's needs have no priorities: they go as the file has them. */
static void rank_tasks(tn_job *job, const double *priority, tn_heap *heap)
{
    bool has_priorities = !(job->features & TN_WITH_TIME_SHARING) || job->has_one_queue;
    for (tn_task_id task = 0; task < job->task_count; task++)
        tn_heap_push(heap, task, has_priorities ? -priority[task] : 0);
    for (uint32_t rank = 0; rank < job->task_count; rank++)
        job->by_rank[rank] = tn_heap_pop(heap).item;
    bool is_under_way = job->features & TN_WITH_PROGRESS;
    for (uint32_t rank = 0; is_under_way && rank < job->task_count; rank++)
        tn_heap_push(heap, rank, seniority(job, job->by_rank[rank]));
    for (uint32_t rank = 0; rank < job->task_count; rank++)
        job->tasks[job->by_rank[is_under_way ? tn_heap_pop(heap).item : rank]].rank = rank;
    for (tn_task_id task = 0; is_under_way && task < job->task_count; task++)
        job->by_rank[job->tasks[task].rank] = task;
}

static tn_status make_lists(tn_job *job, double *priority, tn_error *err)
{
    for (tn_task_id task = 0; task < job->task_count; task++)
        priority[task] = -(double)job->tasks[task].rank;
    return tn_graph_order(job->graph, priority, job->order, err);
}

tn_status tn_job_prioritize(tn_job *job, const double *priority, tn_error *err)
{
    bool has_lists = job->features & TN_WITH_LISTS;
    tn_arena scratch = {0};
    tn_heap heap = tn_heap_create(job->task_count, &scratch);
    double *keys = TN_ARRAY(&scratch, double, has_lists ? job->task_count : 0);
    tn_status status = scratch.failed ? tn_no_memory(err) : TN_OK;
    if (status == TN_OK)
        rank_tasks(job, priority, &heap);
    if (status == TN_OK && has_lists)
        status = make_lists(job, keys, err);
    tn_arena_free(&scratch);
    return status;
}

static bool is_parent(const tn_graph *graph, tn_task_id parent, tn_task_id task)
{
    TN_EACH (edge, graph->inputs, task)
        if (graph->edges.at[*edge].from == parent)
            return true;
    return false;
}

tn_groups tn_job_followers(const tn_job *job, tn_arena *arena)
{
    TN_VECTOR(tn_pair) pairs = {0};
    uint32_t *last = TN_ARRAY(arena, uint32_t, job->pool_count); /* 1 + its latest user */
    for (uint32_t i = 0; last && job->features & TN_WITH_LISTS && i < job->task_count; i++) {
        tn_task_id task = job->order[i];
        TN_EACH_NEED (need, job, task) {
            tn_task_id ahead = last[need->pool] - 1;
            if (ahead != TN_NONE && !is_parent(job->graph, ahead, task))
                arena->failed |= !TN_PUSH(pairs, (tn_pair){ahead, task});
            last[need->pool] = task + 1;
        }
    }
    tn_groups followers = tn_group(pairs.at, pairs.count, job->task_count, arena);
    free(pairs.at);
    return followers;
}

uint32_t *tn_count_inputs(const tn_job *job, tn_groups followers, tn_arena *arena)
{
    uint32_t *inputs = TN_ARRAY(arena, uint32_t, job->task_count);
    for (tn_task_id task = 0; !arena->failed && task < job->task_count; task++) {
        inputs[task] += tn_group_size(job->graph->inputs, task) + (job->tasks[task].release > 0);
        TN_EACH (follower, followers, task)
            inputs[*follower]++;
    }
    return inputs;
}
