#include "model/model.h"

#include <math.h>
#include <stdlib.h>

const char *const tn_mode_names[TN_MODES] = {"parallel", "serial"};

tn_allocation tn_allocation_create(size_t tasks, tn_arena *arena)
{
    return (tn_allocation){TN_ARRAY(arena, tn_processor_id, tasks), TN_ARRAY(arena, double, tasks)};
}

tn_status tn_model_init(tn_model *model, const char *file, tn_error *err)
{
    *model = (tn_model){.machine = TN_EMPTY_MACHINE};
    model->file = tn_arena_copy(&model->arena, file);
    if (!model->file || !TN_PUSH(model->graph.laws, TN_EXPONENTIAL_LAW))
        return tn_no_memory(err);
    return TN_OK;
}

void tn_model_free(tn_model *model)
{
    free(model->companions.at);
    tn_parameters_free(&model->parameters);
    tn_machine_free(&model->machine);
    tn_graph_free(&model->graph);
    tn_net_destroy(model->net);
    tn_arena_free(&model->arena);
}

const char *tn_model_name(const tn_model *model)
{
    return model->name && *model->name ? model->name : basename(model->file);
}

double tn_task_occupation(const tn_model *model, const tn_processor_id *on, tn_task_id task)
{
    double mean = tn_task_mean(model, task, on[task]);
    if (model->machine.network.kind == TN_NETWORK_BUS) {
        TN_EACH (id, model->graph.outputs, task) {
            const tn_edge *edge = &model->graph.edges.at[*id];
            mean += tn_transfer_mean(model, edge, on[task], on[edge->to]);
        }
    }
    return mean;
}

double tn_task_work(const tn_model *model, tn_task_id task)
{
    tn_list means = model->graph.tasks.at[task].means;
    double sum = 0;
    for (uint32_t i = 0; i < means.count; i++)
        sum += model->graph.means.at[means.first + i];
    return sum / means.count + model->graph.tasks.at[task].away;
}

bool tn_lacks_times(const tn_model *model)
{
    bool lacks_any = false;
    for (tn_task_id task = 0; task < model->graph.profiles.count; task++)
        lacks_any |= model->graph.profiles.at[task].is_untimed;
    for (tn_task_id task = 0; lacks_any && task < model->graph.tasks.count; task++)
        lacks_any = tn_task_work(model, task) == 0;
    return lacks_any;
}

bool tn_runs_alike(const tn_model *model, tn_task_id task, tn_processor_id a, tn_processor_id b)
{
    return tn_task_mean(model, task, a) == tn_task_mean(model, task, b) &&
           tn_law_equal(tn_task_law(model, task, a), tn_task_law(model, task, b));
}

tn_law tn_model_transfer_law(const tn_model *model)
{
    if (model->machine.network.has_law)
        return model->machine.network.law;
    return model->graph.laws.at[0].family == TN_EXPONENTIAL ? TN_EXPONENTIAL_LAW : TN_CONSTANT_LAW;
}
