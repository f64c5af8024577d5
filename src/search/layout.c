#include "search/layout.h"

tn_layout tn_layout_create(size_t tasks, tn_arena *arena)
{
    return (tn_layout){(uint32_t)tasks, TN_ARRAY(arena, tn_processor_id, tasks),
                       TN_ARRAY(arena, tn_task_id, tasks), TN_ARRAY(arena, uint32_t, tasks)};
}

void tn_layout_copy(tn_layout *to, const tn_layout *from)
{
    memcpy(to->processor, from->processor, from->tasks * sizeof *to->processor);
    memcpy(to->order, from->order, from->tasks * sizeof *to->order);
    memcpy(to->position, from->position, from->tasks * sizeof *to->position);
}

tn_status tn_layout_of(const tn_graph *graph, const tn_allocation *allocation, tn_layout *layout,
                       tn_error *err)
{
    TN_TRY(tn_graph_order(graph, allocation->priority, layout->order, err));
    memcpy(layout->processor, allocation->processor, layout->tasks * sizeof *layout->processor);
    for (uint32_t i = 0; i < layout->tasks; i++)
        layout->position[layout->order[i]] = i;
    return TN_OK;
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
