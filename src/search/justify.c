#include "search/justify.h"

tn_justifier tn_justifier_create(tn_job *job)
{
    tn_arena *arena = &job->arena;
    return (tn_justifier){.job = job,
                          .profiles = tn_resource_profiles_create(job, arena),
                          .finish = TN_ARRAY(arena, double, job->task_count),
                          .spare = TN_ARRAY(arena, tn_task_id, job->task_count),
                          .heap = tn_heap_create(job->task_count, arena)};
}

/* Backward, time runs from the end of the job, and a task waits for its children. */
static double ready_time(const tn_justifier *j, tn_task_id task, bool backward)
{
    const tn_job *job = j->job;
    double ready = backward ? 0 : job->tasks[task].release;
    TN_EACH (id, backward ? job->graph->outputs : job->graph->inputs, task) {
        const tn_edge *edge = &job->graph->edges.at[*id];
        ready =
            tn_larger(ready, j->finish[backward ? edge->to : edge->from] + tn_job_lag(job, *id) +
                                 job->timers[job->task_count + *id].mean);
    }
    return ready;
}

static void generate_schedule(tn_justifier *j, const tn_layout *layout, bool backward)
{
    const tn_job *job = j->job;
    tn_resource_profiles_clear(&j->profiles);
    for (uint32_t position = backward ? layout->started : 0; position < layout->tasks; position++) {
        tn_task_id task = layout->order[position];
        double duration = job->tasks[task].launch + job->timers[task].mean;
        double start = tn_first_fit(&j->profiles, task, ready_time(j, task, backward), duration);
        tn_reserve(&j->profiles, task, start, duration);
        j->finish[task] = start + duration;
    }
}

/* Orders the tasks that have not started by falling finish; equal ones are reversed too. */
static void turn_round(tn_justifier *j, tn_layout *layout)
{
    for (uint32_t position = layout->started; position < layout->tasks; position++) {
        j->spare[position] = layout->order[position];
        tn_heap_push(&j->heap, position, j->finish[layout->order[position]]);
    }
    for (uint32_t position = layout->tasks; position-- > layout->started;)
        tn_layout_place(layout, j->spare[tn_heap_pop(&j->heap).item], position);
}

void tn_justify(tn_justifier *justifier, tn_layout *layout)
{
    tn_layout_move_tasks(layout, justifier->job);
    for (int backward = 0; backward <= 1; backward++) {
        generate_schedule(justifier, layout, backward);
        turn_round(justifier, layout);
    }
}
