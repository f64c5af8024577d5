#include "search/layout.h"

#include <stdlib.h>

tn_layout tn_layout_create(size_t tasks, tn_arena *arena)
{
    return (tn_layout){(uint32_t)tasks, 0, TN_ARRAY(arena, tn_processor_id, tasks),
                       TN_ARRAY(arena, tn_task_id, tasks), TN_ARRAY(arena, uint32_t, tasks)};
}

void tn_layout_copy(tn_layout *to, const tn_layout *from)
{
    to->started = from->started;
    memcpy(to->processor, from->processor, from->tasks * sizeof *to->processor);
    memcpy(to->order, from->order, from->tasks * sizeof *to->order);
    memcpy(to->position, from->position, from->tasks * sizeof *to->position);
}

tn_status tn_layout_of(const tn_model *model, const tn_allocation *allocation, tn_layout *layout,
                       tn_error *err)
{
    double *priority = calloc(layout->tasks, sizeof *priority);
    if (!priority)
        return tn_no_memory(err);
    layout->started = 0;
    for (tn_task_id task = 0; task < layout->tasks; task++) {
        layout->started += tn_has_started(model, task);
        priority[task] = tn_has_started(model, task) ? INFINITY : allocation->priority[task];
        layout->processor[task] = allocation->processor[task];
    }
    tn_status status = tn_graph_order(&model->graph, priority, layout->order, err);
    for (uint32_t i = 0; status == TN_OK && i < layout->tasks; i++)
        layout->position[layout->order[i]] = i;
    free(priority);
    return status;
}

void tn_layout_allocate(const tn_layout *layout, tn_allocation *allocation)
{
    for (tn_task_id task = 0; task < layout->tasks; task++) {
        allocation->processor[task] = layout->processor[task];
        allocation->priority[task] = layout->tasks - layout->position[task];
    }
}

void tn_layout_move_tasks(const tn_layout *layout, tn_job *job)
{
    for (tn_task_id task = 0; task < layout->tasks; task++)
        if (job->tasks[task].processor != layout->processor[task])
            tn_job_place(job, task, layout->processor[task]);
}
