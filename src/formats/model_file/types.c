/* <types>: task types and what they spawn. */
#include "model/types.h"

#include <math.h>
#include <stdlib.h>

#include "formats/model_file/reader.h"

typedef struct {
    tn_tokens buffer;
    double arrival_rate;
} type_entry;

/* model->types points to one of these while the section is read. */
typedef struct {
    tn_types header;
    TN_VECTOR(type_entry) entries;
    TN_VECTOR(tn_spawn) spawns; /* each child is a forward reference */
} draft;

static draft *draft_of(const tn_model_reader *reader)
{
    return (draft *)reader->model->types;
}

/* 1 where the attribute is absent. */
static tn_status get_count(tn_model_reader *reader, const char *attribute, tn_tokens most,
                           tn_tokens *count)
{
    double value = 1;
    TN_TRY(tn_get_number(reader, attribute, &value));
    if (!(value >= 1 && value <= most && value == floor(value)))
        return tn_refuse(reader, "%s %g must be a whole number from 1 to %d", attribute, value,
                         most);
    *count = (tn_tokens)value;
    return TN_OK;
}

static tn_status read_spawns(tn_model_reader *reader)
{
    draft *d = draft_of(reader);
    tn_spawn spawn = {.parent = (tn_task_id)d->entries.count - 1, .probability = 1};
    TN_TRY(tn_get_forward_ref(reader, "type", &reader->tasks, &spawn.child));
    TN_TRY(get_count(reader, "every", TN_MAX_BUFFER, &spawn.every));
    TN_TRY(get_count(reader, "count", TN_MAX_BATCH, &spawn.count));
    TN_TRY(tn_get_amount(reader, "probability", &spawn.probability));
    if (spawn.probability > 1)
        return tn_refuse(reader, "probability %g is above 1", spawn.probability);
    if (spawn.probability > 0 && !TN_PUSH(d->spawns, spawn))
        return tn_no_memory(reader->err);
    return tn_read_children(reader, NULL, 0);
}

static tn_status read_type(tn_model_reader *reader)
{
    const tn_element spawns = {"spawns", TN_ATTRIBUTES("type", "every", "count", "probability"),
                               read_spawns, false};
    tn_task task = {.on = TN_NONE, .line = (uint32_t)reader->xml.where.line};
    type_entry entry = {0};
    const char *id;
    const char *buffer;
    TN_TRY(tn_xml_require(&reader->xml, "id", &id));
    TN_TRY(tn_read_task_times(reader, id, &task.laws));
    for (size_t i = 0; i < reader->means.count; i++)
        if (reader->means.at[i] == 0)
            return tn_refuse(reader, "type '%s': its mean must be positive", id);
    TN_TRY(tn_get_number(reader, "priority", &task.priority));
    TN_TRY(tn_xml_require(&reader->xml, "buffer", &buffer));
    TN_TRY(get_count(reader, "buffer", TN_MAX_BUFFER, &entry.buffer));
    TN_TRY(tn_get_amount(reader, "arrival-rate", &entry.arrival_rate));
    TN_TRY(tn_graph_add_task(&reader->model->graph, id, reader->means.at, reader->means.count, task,
                             reader->model->file, reader->err));
    if (!TN_PUSH(draft_of(reader)->entries, entry))
        return tn_no_memory(reader->err);
    return tn_read_children(reader, &spawns, 1);
}

static tn_status read_policy(tn_model_reader *reader, tn_types *types)
{
    uint32_t order = TN_SPAWN_FIRST;
    TN_TRY(tn_get_keyword(reader, "order", tn_spawn_order_names, TN_SPAWN_ORDERS, &order));
    types->order = (tn_spawn_order)order;
    return tn_get_flag(reader, "preemptive", &types->preemptive);
}

static void copy_draft(const draft *d, const tn_forward_refs *children, tn_types *types)
{
    types->order = d->header.order;
    types->preemptive = d->header.preemptive;
    for (tn_task_id type = 0; type < types->count; type++) {
        type_entry entry = d->entries.at[type];
        types->buffer[type] = entry.buffer;
        if (entry.arrival_rate > 0)
            types->inflows[types->inflow_count++] = (tn_inflow){type, 1, entry.arrival_rate};
    }
    for (size_t i = 0; i < d->spawns.count; i++) {
        tn_spawn spawn = d->spawns.at[i];
        spawn.child = children->resolved[spawn.child];
        types->spawns[types->spawn_count++] = spawn;
    }
}

static tn_status rank_types(tn_model *model, tn_types *types, tn_error *err)
{
    double *priority = TN_ARRAY(&model->arena, double, types->count);
    if (!priority)
        return tn_no_memory(err);
    for (tn_task_id type = 0; type < types->count; type++)
        priority[type] = model->graph.tasks.at[type].priority;
    TN_TRY(tn_graph_finish(&model->graph, model->file, err));
    return tn_graph_order(&model->graph, priority, types->by_rank, err);
}

static tn_status read_section(tn_model_reader *reader, draft *d, tn_types **out)
{
    const tn_element type = {
        "type",
        TN_ATTRIBUTES("id", "mean", "priority", "buffer", "arrival-rate", TN_SPREAD_ATTRIBUTES),
        read_type, false};
    tn_model *model = reader->model;
    tn_where where = reader->xml.where;
    TN_TRY(read_policy(reader, &d->header));
    TN_TRY(tn_read_inherited_law(reader));
    TN_TRY(tn_read_children(reader, &type, 1));
    TN_TRY(tn_forward_refs_resolve(&reader->tasks, &model->graph.names, "type", where.file,
                                   reader->err));

    *out = tn_types_create(d->entries.count, d->entries.count, d->spawns.count, &model->arena);
    if (!*out)
        return tn_no_memory(reader->err);
    copy_draft(d, &reader->tasks, *out);
    if ((*out)->inflow_count == 0)
        return tn_fail_at(reader->err, where,
                          "nothing ever arrives: give a <type> a positive arrival-rate");
    if (model->machine.resources.count > 0 || model->machine.network.kind != TN_NETWORK_NONE)
        tn_warn(reader->reading->listener, where, "task types use no resource and no network");
    return rank_types(model, *out, reader->err);
}

tn_status tn_read_types(tn_model_reader *reader)
{
    draft d = {0};
    tn_types *types = NULL;
    reader->model->types = &d.header;
    tn_status status = read_section(reader, &d, &types);
    reader->model->types = types;
    free(d.entries.at);
    free(d.spawns.at);
    return status;
}
