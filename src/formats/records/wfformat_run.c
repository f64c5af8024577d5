#include "formats/records/wfformat_run.h"

#include "formats/records/timestamp.h"

/* Keys were renamed in 1.4 and 1.5. */
static json_t *either(const json_t *object, const char *key, const char *older_key)
{
    json_t *value = json_object_get(object, key);
    return value ? value : json_object_get(object, older_key);
}

static void read_machines(const json_t *machines, tn_recorded_run *run, tn_arena *arena)
{
    size_t count = json_array_size(machines);
    double cores = 0;
    run->machines = TN_ARRAY(arena, const char *, count);
    for (size_t i = 0; run->machines && i < count; i++) {
        const json_t *machine = json_array_get(machines, i);
        const char *name = json_string_value(json_object_get(machine, "nodeName"));
        run->machines[run->machine_count++] = tn_arena_copy(arena, name ? name : "");
        const json_t *cpu = json_object_get(machine, "cpu");
        cores += fmax(0, json_number_value(either(cpu, "coreCount", "count")));
    }
    run->cores = (uint32_t)fmin(cores, TN_MAX_CORES);
}

tn_status tn_read_wfformat_run(tn_model *model, tn_json root, tn_error *err)
{
    const json_t *workflow = json_object_get(root.value, "workflow");
    const json_t *execution = json_object_get(workflow, "execution");
    if (!execution)
        execution = workflow;
    double makespan = json_number_value(either(execution, "makespanInSeconds", "makespan"));
    if (!(makespan > 0))
        return TN_OK;

    const json_t *system = either(root.value, "runtimeSystem", "wms");
    const char *tool = json_string_value(json_object_get(system, "name"));
    model->recorded = (tn_recorded_run){
        .tool = tool && *tool ? tn_arena_copy(&model->arena, tool) : "WfFormat",
        .makespan = makespan,
        .date = tn_parse_timestamp(json_string_value(json_object_get(execution, "executedAt")))};
    read_machines(json_object_get(execution, "machines"), &model->recorded, &model->arena);
    return model->arena.failed ? tn_no_memory(err) : TN_OK;
}
