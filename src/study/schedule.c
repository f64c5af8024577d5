/* A schedule is one run of the job with constant times. So it shows what the machine would do on
 * any of our networks, and for a heuristic that plans no times too. On a platform, each transfer
 * has its route to itself. */
#include "formats/formats.h"
#include "study/command.h"
#include "study/describe.h"

static tn_schedule_outcome read_schedule(const tn_prepared_model *prepared, const tn_record *record,
                                         tn_arena *arena)
{
    const tn_model *model = prepared->model;
    tn_task_plan plan = tn_describe_plan(prepared, arena);
    for (tn_task_id id = 0; id < plan.tasks.count; id++) {
        const tn_task_record *task = &record->tasks[id];
        plan.tasks.at[id].cores = tn_profile_of(&model->graph, id).cores;
        plan.tasks.at[id].dispatched = task->dispatched;
        plan.tasks.at[id].launched = task->launched;
        plan.tasks.at[id].start = task->start;
        plan.tasks.at[id].finish = task->finish;
        if (task->waited_for != TN_NONE)
            plan.tasks.at[id].waited_for = plan.tasks.at[task->waited_for].id;
    }
    return (tn_schedule_outcome){record->makespan, model->machine.runtime.start_up, plan};
}

static tn_status schedule(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    tn_record record;
    TN_TRY(tn_require_allocation(prepared, err));
    TN_TRY(tn_record_first_run(&prepared->experiment, tn_side_run_settings(prepared),
                               &prepared->arena, &record, err));
    command->outcome->schedule = read_schedule(prepared, &record, command->arena);
    return command->output
               ? tn_write_model(command->model, &prepared->allocation, command->output, err)
               : TN_OK;
}

static tn_compiling as_planned(const tn_model *model, const tn_options *options)
{
    bool in_order = !tn_keeps_dispatch(model, options);
    return (tn_compiling){.dispatch = in_order ? TN_DISPATCH_IN_ORDER : model->graph.dispatch,
                          .one_job = true,
                          .at_mean_times = true};
}

tn_status tn_schedule(const tn_model *model, const tn_options *options, tn_result **out,
                      tn_error *err)
{
    static const tn_command_type type = {"schedule", TN_HAS_GRAPH, as_planned, schedule};
    return tn_run_command(&type, model, options, out, err);
}
