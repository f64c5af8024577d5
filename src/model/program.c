#include "model/program.h"

void tn_part_finish(tn_part *part)
{
    part->width = part->kind == TN_PART_TASK;
    part->member_count = 0;
    for (const tn_part *member = part->members; member; member = member->next) {
        part->member_count++;
        if (tn_part_forks(part))
            part->width += member->width;
        else if (member->width > part->width)
            part->width = member->width;
    }
}

tn_status tn_check_serial_mode(const tn_model *model, tn_error *err)
{
    if (model->machine.unlimited)
        return tn_fail(err, TN_EINPUT, "serial mode needs a machine: give --processors 4");
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        if (model->graph.tasks.at[task].demands)
            return tn_fail(err, TN_EINPUT,
                           "task '%s' has a demand on shared resources, which serial mode does "
                           "not model",
                           tn_name(&model->graph.names, task));
    return TN_OK;
}
