#include "model/visits.h"

#include <math.h>

/* Demands may be written to a few digits. */
#define FIT_TOLERANCE 1e-4

bool tn_task_visits(const tn_model *model, tn_task_id task, tn_processor_id on)
{
    bool takes_turns = model->graph.dispatch == TN_DISPATCH_TIME_SHARED &&
                       model->machine.processors.at[on].visit_time > 0;
    return model->graph.tasks.at[task].demands ||
           (takes_turns && tn_task_demand(model, task, on) > 0);
}

double tn_processor_visits(const tn_model *model, tn_task_id task, tn_processor_id on)
{
    double mean = model->graph.means.at[model->graph.tasks.at[task].means.first];
    return fmax(1, mean / model->machine.processors.at[on].visit_time);
}

static double demand_at(const tn_model *model, tn_task_id task, uint32_t resource)
{
    const double *demands = model->graph.tasks.at[task].demands;
    return demands ? demands[resource] : 0;
}

double tn_resource_visits(const tn_model *model, tn_task_id task, uint32_t resource)
{
    double demand = demand_at(model, task, resource);
    return demand > 0 ? demand / model->machine.resources.at[resource].visit_time : 0;
}

uint32_t tn_next_stage(const tn_model *model, tn_task_id task, uint32_t stage)
{
    uint32_t next = TN_NONE;
    for (uint32_t id = 0; id < model->machine.resources.count; id++) {
        uint32_t candidate = model->machine.resources.at[id].stage;
        if (candidate > stage && candidate < next && demand_at(model, task, id) > 0)
            next = candidate;
    }
    return next;
}

static tn_status check_stage(const tn_model *model, tn_task_id task, uint32_t stage, double cycles,
                             tn_error *err)
{
    const tn_machine *machine = &model->machine;
    const char *name = tn_name(&model->graph.names, task);
    double visits = 0;
    for (uint32_t id = 0; id < machine->resources.count; id++) {
        const tn_resource *resource = &machine->resources.at[id];
        if (resource->stage != stage || demand_at(model, task, id) == 0)
            continue;
        if (resource->visit_time == 0)
            return tn_fail_at(err, tn_at(model->file, resource->line),
                              "resource '%s' needs a visit-time, since task '%s' visits it",
                              tn_name(&machine->resource_names, id), name);
        visits += tn_resource_visits(model, task, id);
    }
    if (!(fabs(visits - cycles) <= FIT_TOLERANCE * cycles))
        return tn_fail_at(
            err, tn_at(model->file, model->graph.tasks.at[task].line),
            "task '%s': its demands fit no cycle: it visits its processor %.6g times, so it must "
            "visit stage %u %.6g times, but demand / visit-time adds up to %.6g there",
            name, cycles + 1, stage, cycles, visits);
    return TN_OK;
}

tn_status tn_check_cycle(const tn_model *model, tn_task_id task, tn_processor_id on, tn_error *err)
{
    const tn_task *t = &model->graph.tasks.at[task];
    const char *name = tn_name(&model->graph.names, task);
    tn_where where = {model->file, t->line};
    if (t->means.count > 1)
        return tn_fail_at(err, where, "task '%s' makes visits, so its mean must be one number",
                          name);
    if (tn_task_law(model, task, on)->family != TN_EXPONENTIAL)
        return tn_fail_at(err, where,
                          "task '%s' makes visits, which are exponential, so it cannot be %s", name,
                          tn_family_name(tn_task_law(model, task, on)->family));
    if (model->machine.processors.at[on].visit_time == 0)
        return tn_fail_at(err, where, "task '%s' has demands, so %s%s needs a visit-time", name,
                          model->machine.unlimited ? "the machine needs processors, and each"
                                                   : "processor ",
                          model->machine.unlimited ? "" : tn_name(&model->machine.names, on));
    for (uint32_t stage = 0; (stage = tn_next_stage(model, task, stage)) != TN_NONE;)
        TN_TRY(check_stage(model, task, stage, tn_processor_visits(model, task, on) - 1, err));
    return TN_OK;
}

tn_status tn_check_visits(const tn_model *model, tn_error *err)
{
    for (tn_task_id task = 0; tn_model_has(model, TN_HAS_GRAPH) && task < model->graph.tasks.count;
         task++) {
        tn_processor_id on = model->graph.tasks.at[task].on;
        on = on == TN_NONE ? 0 : on;
        if (tn_task_visits(model, task, on))
            TN_TRY(tn_check_cycle(model, task, on, err));
    }
    return TN_OK;
}
