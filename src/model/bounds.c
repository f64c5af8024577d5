#include "model/bounds.h"

#include <math.h>
#include <stdlib.h>

#include "model/runtime.h"

tn_status tn_measure_graph(const tn_model *model, tn_graph_size *size, tn_error *err)
{
    const tn_graph *graph = &model->graph;
    double *finish = calloc(graph->tasks.count, sizeof *finish);
    if (!finish)
        return tn_no_memory(err);
    *size = (tn_graph_size){0};
    for (size_t i = 0; i < graph->tasks.count; i++) {
        tn_task_id task = graph->order[i];
        TN_EACH (edge, graph->inputs, task)
            finish[task] =
                fmax(finish[task], finish[graph->edges.at[*edge].from] + tn_lag_of(graph, *edge));
        double work = tn_task_work(model, task);
        finish[task] += work;
        size->work += work;
        size->critical_path = fmax(size->critical_path, finish[task]);
    }
    free(finish);
    return TN_OK;
}

static double time_on(const tn_model *model, tn_processor_id processor)
{
    double sum = 0;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        double once =
            tn_task_mean(model, task, processor) * tn_law_mean(tn_task_law(model, task, processor));
        sum += tn_time_to_run(model, task, processor, once);
    }
    return sum;
}

double tn_serial_time(const tn_model *model)
{
    const tn_machine *machine = &model->machine;
    bool by_speed_alone = model->graph.means.count == model->graph.tasks.count;
    tn_processor_id fastest = 0;
    double least = INFINITY;
    for (tn_processor_id id = 0; id < machine->processors.count; id++) {
        if (machine->processors.at[id].speed > machine->processors.at[fastest].speed)
            fastest = id;
        if (!by_speed_alone)
            least = fmin(least, time_on(model, id));
    }
    return by_speed_alone ? time_on(model, fastest) : least;
}
