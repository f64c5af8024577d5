#include "kernels/ready_queues.h"

#include <stdlib.h>

/* ---- Setting up ---- */

typedef struct {
    const tn_need *needs;
    uint32_t need_count;
    uint32_t queue;
    uint32_t rank;
} sorted_task;

static int by_class(const sorted_task *a, const sorted_task *b)
{
    if (a->queue != b->queue)
        return a->queue < b->queue ? -1 : 1;
    if (a->need_count != b->need_count)
        return a->need_count < b->need_count ? -1 : 1;
    return memcmp(a->needs, b->needs, a->need_count * sizeof *a->needs);
}

static int by_class_and_rank(const void *left, const void *right)
{
    const sorted_task *a = left;
    const sorted_task *b = right;
    int order = by_class(a, b);
    return order != 0 ? order : (a->rank > b->rank) - (a->rank < b->rank);
}

static void sort_tasks(const tn_job *job, sorted_task *sorted, tn_need *contended)
{
    for (uint32_t rank = 0; rank < job->task_count; rank++) {
        tn_task_id task = job->by_rank[rank];
        sorted[rank] = (sorted_task){contended, 0, tn_queue_of(job, task), rank};
        TN_EACH_NEED (need, job, task)
            if (tn_is_contended(&job->pools[need->pool]))
                contended[sorted[rank].need_count++] = *need;
        contended += sorted[rank].need_count;
    }
    qsort(sorted, job->task_count, sizeof *sorted, by_class_and_rank);
}

static uint32_t count_classes(const sorted_task *sorted, uint32_t tasks)
{
    uint32_t count = 1;
    for (uint32_t i = 1; i < tasks; i++)
        count += by_class(&sorted[i - 1], &sorted[i]) != 0;
    return count;
}

/* Each class has a stretch of one heap's arrays, and each queue a stretch of `lists`. */
static void form_classes(tn_ready_queues *q, const sorted_task *sorted, tn_arena *arena)
{
    const tn_job *job = q->job;
    uint32_t classes = count_classes(sorted, job->task_count);
    tn_heap all = tn_heap_create(job->task_count, arena);
    tn_task_id *members = TN_ARRAY(arena, tn_task_id, job->task_count);
    uint32_t *lists = TN_ARRAY(arena, uint32_t, classes);
    q->classes = TN_ARRAY(arena, tn_need_class, classes);
    for (uint32_t i = 0, count = 0, first = 0; !arena->failed && i < job->task_count; i++) {
        const sorted_task *task = &sorted[i];
        if (i == 0 || task->queue != task[-1].queue)
            q->queues[task->queue] =
                (tn_task_queue){lists + count, 0, tn_common_pool(job, task->queue), TN_NONE, false};
        if (i == 0 || by_class(task, task - 1) != 0) {
            first = i;
            q->classes[count++] = (tn_need_class){{all.entries + i, all.position + i, 0},
                                                  members + i,
                                                  task->needs,
                                                  task->need_count,
                                                  task->queue};
        }
        members[i] = job->by_rank[task->rank];
        q->class_of[members[i]] = count - 1;
        q->seat[members[i]] = i - first;
    }
}

tn_ready_queues tn_ready_queues_create(const tn_job *job, tn_arena *arena)
{
    tn_ready_queues queues = {.job = job,
                              .free = TN_ARRAY(arena, uint32_t, job->pool_count),
                              .class_of = TN_ARRAY(arena, uint32_t, job->task_count),
                              .seat = TN_ARRAY(arena, uint32_t, job->task_count),
                              .queues = TN_ARRAY(arena, tn_task_queue, job->processor_count),
                              .stale = TN_ARRAY(arena, uint32_t, job->processor_count),
                              .offers = tn_bitset_create(2 * job->task_count, arena)};
    sorted_task *sorted = TN_ARRAY(arena, sorted_task, job->task_count);
    tn_need *contended = TN_ARRAY(arena, tn_need, job->most_needs);
    if (arena->failed)
        return queues;
    for (uint32_t pool = 0; pool < job->pool_count; pool++)
        queues.free[pool] = job->pools[pool].size;
    sort_tasks(job, sorted, contended);
    form_classes(&queues, sorted, arena);
    return queues;
}

/* ---- Running ---- */

static void mark_stale(tn_ready_queues *q, uint32_t queue)
{
    if (!q->queues[queue].is_stale)
        q->stale[q->stale_count++] = queue;
    q->queues[queue].is_stale = true;
}

void tn_enqueue(tn_ready_queues *queues, tn_task_id task)
{
    tn_need_class *class = &queues->classes[queues->class_of[task]];
    tn_task_queue *queue = &queues->queues[class->queue];
    if (class->ready.count == 0)
        queue->classes[queue->class_count++] = queues->class_of[task];
    tn_heap_push(&class->ready, queues->seat[task], queues->arrival);
    mark_stale(queues, class->queue);
}

static bool fits(const tn_ready_queues *q, const tn_need_class *class)
{
    for (const tn_need *need = class->needs; need < class->needs + class->need_count; need++)
        if (q->free[need->pool] < need->amount)
            return false;
    return true;
}

/* The rank of its first task that fits, or TN_NONE. */
static uint32_t first_that_fits(const tn_ready_queues *q, const tn_task_queue *queue)
{
    if (queue->common_pool != TN_NONE && q->free[queue->common_pool] == 0)
        return TN_NONE;
    tn_heap_entry best = {INFINITY, TN_NONE};
    for (uint32_t i = 0; i < queue->class_count; i++) {
        const tn_need_class *class = &q->classes[queue->classes[i]];
        if (!fits(q, class))
            continue;
        tn_heap_entry first = class->ready.entries[0];
        first.item = q->job->tasks[class->members[first.item]].rank;
        if (first.key < best.key || (first.key == best.key && first.item < best.item))
            best = first;
    }
    return best.item;
}

static void renew_offer(tn_ready_queues *q, tn_task_queue *queue)
{
    const tn_job *job = q->job;
    if (queue->offer != TN_NONE)
        tn_bitset_remove(&q->offers, queue->offer);
    queue->is_stale = false;
    queue->offer = first_that_fits(q, queue);
    if (queue->offer == TN_NONE)
        return;
    queue->offer += tn_is_instant(job, job->by_rank[queue->offer]) ? 0 : job->task_count;
    tn_bitset_add(&q->offers, queue->offer);
}

static void drop_class(tn_task_queue *queue, uint32_t class)
{
    uint32_t *at = queue->classes;
    while (*at != class)
        at++;
    *at = queue->classes[--queue->class_count];
}

tn_task_id tn_dispatch_next(tn_ready_queues *queues)
{
    const tn_job *job = queues->job;
    while (queues->stale_count > 0)
        renew_offer(queues, &queues->queues[queues->stale[--queues->stale_count]]);
    if (tn_bitset_is_empty(&queues->offers))
        return TN_NONE;
    uint32_t offer = tn_bitset_first(&queues->offers);
    tn_task_id task = job->by_rank[offer < job->task_count ? offer : offer - job->task_count];
    tn_need_class *class = &queues->classes[queues->class_of[task]];
    tn_heap_pop(&class->ready);
    if (class->ready.count == 0)
        drop_class(&queues->queues[class->queue], queues->class_of[task]);
    TN_EACH_NEED (need, job, task)
        queues->free[need->pool] -= need->amount;
    mark_stale(queues, class->queue);
    return task;
}

void tn_release_needs(tn_ready_queues *queues, tn_task_id task)
{
    TN_EACH_NEED (need, queues->job, task)
        queues->free[need->pool] += need->amount;
    mark_stale(queues, tn_queue_of(queues->job, task));
}
