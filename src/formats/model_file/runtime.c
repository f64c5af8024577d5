/* What a runtime adds to <machine> and <graph>: pools, overheads, kinds, and a task's needs. */
#include "formats/model_file/reader.h"
#include "formats/uses.h"
#include "model/kinds.h"

tn_status tn_read_pool(tn_model_reader *reader)
{
    tn_machine *machine = &reader->model->machine;
    const char *id;
    const char *size;
    uint32_t pool;
    TN_TRY(tn_xml_require(&reader->xml, "id", &id));
    TN_TRY(tn_xml_require(&reader->xml, "size", &size));
    TN_TRY(tn_machine_name_pool(machine, id, &pool, reader->xml.where, reader->err));
    if (machine->pool_sizes.at[pool] > 0)
        return tn_refuse(reader, "there are two pools named '%s'", id);
    TN_TRY(tn_get_count(reader, "size", 1, TN_MAX_POOL_SIZE, &machine->pool_sizes.at[pool]));
    return tn_read_children(reader, NULL, 0);
}

tn_status tn_read_runtime(tn_model_reader *reader)
{
    tn_runtime *runtime = &reader->model->machine.runtime;
    TN_TRY(tn_get_amount(reader, "start-up", &runtime->start_up));
    TN_TRY(tn_get_amount(reader, "per-task", &runtime->per_task));
    TN_TRY(tn_get_amount(reader, "per-byte", &runtime->per_byte));
    TN_TRY(tn_get_count(reader, "max-running", 1, TN_MAX_POOL_SIZE, &runtime->max_running));
    return tn_read_children(reader, NULL, 0);
}

tn_status tn_get_slowdown(tn_model_reader *reader, double *cv)
{
    tn_law unused;
    TN_TRY(tn_get_amount(reader, "slowdown", cv));
    tn_status status = tn_law_make(TN_LOGNORMAL, *cv, &unused, reader->err);
    if (status != TN_OK)
        tn_error_explain(reader->err, reader->xml.where, "%s", "slowdown");
    return status;
}

tn_status tn_read_kind(tn_model_reader *reader)
{
    tn_graph *graph = &reader->model->graph;
    const char *id;
    TN_TRY(tn_xml_require(&reader->xml, "id", &id));
    if (!*id)
        return tn_refuse(reader, "a kind has an empty id");
    if (tn_names_find(&reader->declared_kinds, id) != TN_NONE)
        return tn_refuse(reader, "there are two kinds named '%s'", id);
    uint32_t kind = tn_names_add(&graph->kinds, id);
    double *slowdown = kind == TN_NONE ? NULL : tn_edit_kind_slowdown(graph, kind);
    if (!slowdown || tn_names_add(&reader->declared_kinds, id) == TN_NONE)
        return tn_no_memory(reader->err);
    TN_TRY(tn_get_slowdown(reader, slowdown));
    return tn_read_children(reader, NULL, 0);
}

static bool has_profile(const tn_xml *xml)
{
    static const char *const names[] = {TN_PROFILE_ATTRIBUTES};
    for (size_t i = 0; i < xml->attribute_count; i++)
        if (tn_keyword_index(xml->attributes[i].name, names, TN_LENGTH(names)) != TN_NONE)
            return true;
    return false;
}

tn_status tn_read_profile(tn_model_reader *reader, tn_task_id task)
{
    if (!has_profile(&reader->xml))
        return TN_OK;
    tn_model *model = reader->model;
    tn_task_profile *profile = tn_edit_profile(&model->graph, task);
    if (!profile)
        return tn_no_memory(reader->err);
    TN_TRY(tn_get_count(reader, "cores", 1, TN_MAX_CORES, &profile->cores));
    TN_TRY(tn_get_amount(reader, "memory", &profile->memory));
    TN_TRY(tn_get_amount(reader, "bytes", &profile->bytes));
    TN_TRY(tn_get_amount(reader, "external-bytes", &profile->external_bytes));
    TN_TRY(tn_get_number(reader, "fail", &profile->fail));
    TN_TRY(tn_get_count(reader, "retries", 0, TN_MAX_RETRIES, &profile->retries));
    const char *uses = tn_xml_get(&reader->xml, "uses");
    if (uses)
        TN_TRY(tn_read_uses(model, task, uses, reader->err));
    return tn_set_kind(&model->graph, task, tn_xml_get(&reader->xml, "kind"), reader->err);
}

tn_status tn_check_kinds(const tn_model_reader *reader)
{
    const tn_graph *graph = &reader->model->graph;
    const tn_names *declared = &reader->declared_kinds;
    for (tn_task_id task = 0; declared->list.count > 0 && task < graph->profiles.count; task++) {
        uint32_t kind = graph->profiles.at[task].kind;
        if (kind != TN_NONE && tn_names_find(declared, tn_name(&graph->kinds, kind)) == TN_NONE)
            return tn_fail_at(reader->err, tn_at(reader->model->file, graph->tasks.at[task].line),
                              "task '%s': unknown kind '%s': use %s, or add a <kind> for it",
                              tn_name(&graph->names, task), tn_name(&graph->kinds, kind),
                              tn_keyword_choices(declared->list.at, declared->list.count).text);
    }
    return TN_OK;
}
