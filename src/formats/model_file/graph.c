/* <graph>: tasks and edges. */
#include "formats/model_file/reader.h"

static tn_status read_demands(tn_model_reader *reader, const char *id, tn_task *task)
{
    size_t resources = reader->model->machine.resources.count;
    TN_TRY(tn_get_amounts(reader, "demand", &reader->list));
    if (reader->list.count == 0)
        return TN_OK;
    if (reader->list.count != resources)
        return tn_refuse(reader,
                         "task '%s': 'demand' lists %zu numbers, but the machine has %zu resources",
                         id, reader->list.count, resources);
    double *demands = TN_ARRAY(&reader->model->graph.arena, double, resources);
    if (!demands)
        return tn_no_memory(reader->err);
    for (size_t i = 0; i < resources; i++)
        task->away += demands[i] = reader->list.at[i];
    task->demands = task->away > 0 ? demands : NULL;
    return TN_OK;
}

static tn_status read_task(tn_model_reader *reader)
{
    tn_model *model = reader->model;
    tn_task task = {.on = TN_NONE, .line = (uint32_t)reader->xml.where.line};
    const char *id;
    TN_TRY(tn_xml_require(&reader->xml, "id", &id));
    TN_TRY(tn_read_task_times(reader, id, &task.laws));
    TN_TRY(tn_get_number(reader, "priority", &task.priority));
    TN_TRY(read_demands(reader, id, &task));
    const char *on = tn_xml_get(&reader->xml, "on");
    if (on) {
        task.on = tn_names_find(&model->machine.names, on);
        if (task.on == TN_NONE)
            return tn_refuse(reader, "task '%s': unknown processor '%s'", id, on);
    }
    TN_TRY(tn_graph_add_task(&model->graph, id, reader->means.at, reader->means.count, task,
                             model->file, reader->err));
    TN_TRY(tn_read_profile(reader, (tn_task_id)model->graph.tasks.count - 1));
    return tn_read_children(reader, NULL, 0);
}

static tn_status read_lag(tn_model_reader *reader, tn_edge_id edge)
{
    if (!tn_xml_get(&reader->xml, "lag"))
        return TN_OK;
    double *lag = tn_edit_lag(&reader->model->graph, edge);
    return lag ? tn_get_amount(reader, "lag", lag) : tn_no_memory(reader->err);
}

static tn_status read_edge(tn_model_reader *reader)
{
    tn_edge edge = {.line = (uint32_t)reader->xml.where.line};
    TN_TRY(tn_get_forward_ref(reader, "from", &reader->tasks, &edge.from));
    TN_TRY(tn_get_forward_ref(reader, "to", &reader->tasks, &edge.to));
    TN_TRY(tn_get_amount(reader, "packets", &edge.packets));
    TN_TRY(read_lag(reader, (tn_edge_id)reader->model->graph.edges.count));
    TN_TRY(tn_graph_add_edge(&reader->model->graph, edge, reader->model->file, reader->err));
    return tn_read_children(reader, NULL, 0);
}

static tn_status read_dispatch(tn_model_reader *reader)
{
    uint32_t dispatch = TN_DISPATCH_PRIORITY;
    TN_TRY(tn_get_keyword(reader, "dispatch", tn_dispatch_names, TN_DISPATCH_COUNT, &dispatch));
    reader->model->graph.dispatch = (tn_dispatch)dispatch;
    return TN_OK;
}

static const tn_element children[] = {
    {"task",
     TN_ATTRIBUTES("id", "mean", "on", "priority", "demand", TN_SPREAD_ATTRIBUTES,
                   TN_PROFILE_ATTRIBUTES),
     read_task, false},
    {"edge", TN_ATTRIBUTES("from", "to", "packets", "lag"), read_edge, false},
    {"kind", TN_ATTRIBUTES("id", "slowdown"), tn_read_kind, false},
};

tn_status tn_read_graph(tn_model_reader *reader)
{
    tn_graph *graph = &reader->model->graph;
    tn_where where = reader->xml.where;
    TN_TRY(read_dispatch(reader));
    TN_TRY(tn_get_slowdown(reader, &graph->slowdown));
    TN_TRY(tn_get_flag(reader, "clamp-needs", &graph->clamps_needs));
    TN_TRY(tn_read_inherited_law(reader));
    TN_TRY(tn_read_children(reader, children, TN_LENGTH(children)));
    if (graph->tasks.count == 0)
        return tn_fail_at(reader->err, where, "the graph has no tasks");
    TN_TRY(tn_check_kinds(reader));

    TN_TRY(tn_forward_refs_resolve(&reader->tasks, &graph->names, "task", where.file, reader->err));
    for (size_t i = 0; i < graph->edges.count; i++) {
        tn_edge *edge = &graph->edges.at[i];
        edge->from = reader->tasks.resolved[edge->from];
        edge->to = reader->tasks.resolved[edge->to];
    }
    return tn_graph_finish(graph, where.file, reader->err);
}
