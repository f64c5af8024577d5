/* From a job and an order to the steps of max_plus.h. */
#include "kernels/max_plus.h"

static uint32_t units_of(const tn_pool *pool)
{
    return pool->size < TN_LARGEST_SORTED_POOL ? pool->size : TN_LARGEST_SORTED_POOL;
}

/* A pool that holds nobody up has no order to keep, unless tasks follow lists. */
static bool is_ordered(const tn_job *job, const tn_pool *pool)
{
    return job->features & TN_WITH_LISTS || tn_is_contended(pool);
}

/* Whatever the allocation, since the search changes it. */
static size_t most_rows(const tn_job *job)
{
    size_t rows = 1;
    for (const tn_pool *pool = job->pools; pool < job->pools + job->pool_count; pool++)
        rows += pool->size > 1 ? 1 + units_of(pool) : 0;
    return rows;
}

tn_max_plus tn_max_plus_create(const tn_job *job, const tn_draw_table *table, tn_arena *arena)
{
    size_t tasks = job->task_count;
    tn_max_plus max_plus = {
        .job = job,
        .table = table,
        .slots = TN_ARRAY(arena, uint32_t, tasks),
        .steps = TN_ARRAY(arena, tn_max_plus_step, tasks + 2),
        .inputs = TN_ARRAY(arena, tn_max_plus_input, job->edge_count + job->most_needs + tasks),
        .holds = TN_ARRAY(arena, tn_max_plus_hold, job->most_needs),
        .last_user = TN_ARRAY(arena, tn_task_id, job->pool_count),
        .first_row = TN_ARRAY(arena, uint32_t, job->pool_count),
        .rows = TN_ARRAY(arena, tn_lanes, most_rows(job))};
    for (tn_task_id task = 0; !arena->failed && task < tasks; task++)
        max_plus.slots[task] = task;
    return max_plus;
}

bool tn_max_plus_can_resume(const tn_job *job)
{
    return most_rows(job) == 1 && !(job->features & TN_WITH_LAUNCHER);
}

static void assign_rows(tn_max_plus *m)
{
    const tn_job *job = m->job;
    m->row_count = 0;
    for (uint32_t id = 0; id < job->pool_count; id++) {
        const tn_pool *pool = &job->pools[id];
        m->last_user[id] = TN_NONE;
        m->first_row[id] = m->row_count;
        if (pool->size > 1 && pool->demand > 0 && is_ordered(job, pool))
            m->row_count += 1 + (tn_is_contended(pool) ? units_of(pool) : 0);
    }
    m->row_count++;
}

static tn_max_plus_term term_of(const tn_max_plus *m, tn_activity_id activity)
{
    return (tn_max_plus_term){m->job->timers[activity],
                              m->table ? tn_row_of(m->table, m->job, activity) : activity};
}

static tn_max_plus_hold hold_of(const tn_max_plus *m, tn_need need)
{
    const tn_pool *pool = &m->job->pools[need.pool];
    uint32_t units = tn_is_contended(pool) ? units_of(pool) : 0;
    double parts = round((double)need.amount * units / pool->size);
    return (tn_max_plus_hold){m->first_row[need.pool], (uint32_t)parts ? units : 0,
                              (uint32_t)parts};
}

/* On a pool of one unit, a task just waits for the end of the one before it. */
static void add_needs(tn_max_plus *m, tn_task_id task, tn_max_plus_step *next)
{
    TN_EACH_NEED (need, m->job, task) {
        const tn_pool *pool = &m->job->pools[need->pool];
        tn_task_id ahead = m->last_user[need->pool];
        if (pool->size == 1 && ahead != TN_NONE)
            m->inputs[next->first_input++] = (tn_max_plus_input){.slot = m->slots[ahead]};
        else if (pool->size > 1 && is_ordered(m->job, pool))
            m->holds[next->first_hold++] = hold_of(m, *need);
    }
}

/* On a single core, the task before this one stands for every parent there. */
static void add_inputs(tn_max_plus *m, tn_task_id task, tn_max_plus_step *next)
{
    const tn_job *job = m->job;
    tn_processor_id on = job->tasks[task].processor;
    bool follows_parents = job->pools[on].size == 1 && job->tasks[task].needs.count > 0;
    TN_EACH (edge, job->graph->inputs, task) {
        tn_task_id parent = job->graph->edges.at[*edge].from;
        tn_max_plus_input input = {m->slots[parent], tn_job_lag(job, *edge),
                                   term_of(m, job->task_count + *edge)};
        m->inputs[next->first_input] = input;
        next->first_input +=
            !follows_parents | (job->tasks[parent].processor != on) | (input.lag > 0);
    }
}

static void add_ends(tn_max_plus *m)
{
    const tn_job *job = m->job;
    tn_max_plus_step *next = &m->steps[job->task_count + 1];
    *next = next[-1];
    for (tn_task_id task = 0; task < job->task_count; task++) {
        tn_processor_id on = job->tasks[task].processor;
        bool is_followed = job->pools[on].size == 1 && job->tasks[task].needs.count > 0 &&
                           m->last_user[on] != task;
        if (tn_group_size(job->graph->outputs, task) == 0 && !is_followed)
            m->inputs[next->first_input++] = (tn_max_plus_input){.slot = m->slots[task]};
    }
}

void tn_max_plus_lay_out(tn_max_plus *max_plus, const tn_task_id *order, uint32_t from)
{
    const tn_job *job = max_plus->job;
    max_plus->from = from;
    max_plus->steps[from].first_input = max_plus->steps[from].first_hold = 0;
    assign_rows(max_plus);
    for (uint32_t position = 0; position < job->task_count; position++) {
        tn_task_id task = order[position];
        if (position >= from) {
            tn_max_plus_step *step = &max_plus->steps[position];
            step->task = task;
            step->slot = max_plus->slots[task];
            step->run = term_of(max_plus, task);
            step[1] = *step;
            add_needs(max_plus, task, step + 1);
            add_inputs(max_plus, task, step + 1);
        }
        TN_EACH_NEED (need, job, task)
            max_plus->last_user[need->pool] = task;
    }
    add_ends(max_plus);
}
