/* What the search varies: where each task runs, and one order of all tasks. A processor's tasks,
 * in that order, are its list or its priorities. */
#ifndef TN_SEARCH_LAYOUT_H
#define TN_SEARCH_LAYOUT_H

#include "job/job.h"

typedef struct {
    uint32_t tasks;
    uint32_t started;           /* in a job under way: they lead the order, and never move */
    tn_processor_id *processor; /* [tasks] */
    tn_task_id *order;          /* [tasks]; parents first */
    uint32_t *position;         /* [tasks]; in the order */
} tn_layout;

/* Sets arena->failed if memory runs out. */
tn_layout tn_layout_create(size_t tasks, tn_arena *arena);

void tn_layout_copy(tn_layout *to, const tn_layout *from);

static inline void tn_layout_place(tn_layout *layout, tn_task_id task, uint32_t position)
{
    layout->order[position] = task;
    layout->position[task] = position;
}

/* With the lists that in-order dispatch would follow. */
tn_status tn_layout_of(const tn_model *model, const tn_allocation *allocation, tn_layout *layout,
                       tn_error *err);

/* Priorities run from `tasks` down to 1. */
void tn_layout_allocate(const tn_layout *layout, tn_allocation *allocation);

/* Moves those of a job's tasks that the layout has elsewhere. */
void tn_layout_move_tasks(const tn_layout *layout, tn_job *job);

#endif
