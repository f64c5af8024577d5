/* WfFormat 1.0 to 1.6, the JSON of WfCommons. Up to 1.4 a task holds its runtime and its files.
 * From 1.5 on, `specification` has the graph and the files, and `execution` the runtimes. */
#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "formats/json.h"
#include "formats/readers.h"
#include "formats/records/wfformat_run.h"
#include "formats/workflows/workflow.h"
#include "model/kinds.h"

typedef struct {
    double runtime, cores, memory;
    const char *program; /* or NULL */
} run;

typedef struct {
    tn_workflow workflow;
    tn_error *err;
    tn_names run_ids; /* of execution.tasks */
    TN_VECTOR(run) runs;
} wf_reader;

static tn_status require_string(wf_reader *reader, tn_json object, const char *key,
                                const char **text)
{
    tn_json member;
    TN_TRY(tn_json_require(object, key, JSON_STRING, &member, reader->err));
    *text = json_string_value(member.value);
    return TN_OK;
}

/* NaN if absent. Files that were migrated keep the older key beside the newer. */
static tn_status get_number(wf_reader *reader, tn_json object, const char *key,
                            const char *older_key, double *value)
{
    tn_json member;
    TN_TRY(tn_json_get(object, key, JSON_REAL, &member, reader->err));
    if (!member.value)
        TN_TRY(tn_json_get(object, older_key, JSON_REAL, &member, reader->err));
    *value = member.value ? json_real_value(member.value) : NAN;
    return TN_OK;
}

/* NULL if absent, empty or not a string: nothing but a task's kind depends on these. */
static const char *find_text(tn_json object, const char *key)
{
    const char *text = json_string_value(tn_json_find(object, key).value);
    return text && *text ? text : NULL;
}

/* The older key counts kilobytes. Negative if it is no number, which costs only a warning. */
static double memory_of(tn_json task)
{
    const json_t *bytes = tn_json_find(task, "memoryInBytes").value;
    const json_t *given = bytes ? bytes : tn_json_find(task, "memory").value;
    if (!given)
        return NAN;
    return json_is_real(given) ? json_real_value(given) * (bytes ? 1 : 1000) : -1;
}

static tn_status get_run(wf_reader *reader, tn_json task, run *out)
{
    /* Nextflow records a whole script as the program. */
    const char *program = find_text(tn_json_find(task, "command"), "program");
    out->program = program && !strpbrk(program, " \t\n") ? program : NULL;
    out->memory = memory_of(task);
    TN_TRY(get_number(reader, task, "runtimeInSeconds", "runtime", &out->runtime));
    return get_number(reader, task, "coreCount", "cores", &out->cores);
}

static tn_status add_task(wf_reader *reader, tn_json task, const char *id, run own)
{
    const char *category = find_text(task, "category");
    const char *kind = category ? category : own.program;
    const char *name = kind ? NULL : find_text(task, "name");
    char *stem = name ? tn_stem(name) : NULL;
    if (name && !stem)
        return tn_no_memory(reader->err);
    tn_status status = tn_workflow_add_task(&reader->workflow, id, kind ? kind : stem, own.runtime,
                                            own.cores, task.where.line);
    free(stem);
    return status == TN_OK ? tn_workflow_set_memory(&reader->workflow, own.memory) : status;
}

/* An array, which may be absent, whose items all have one type. */
static tn_status get_list(wf_reader *reader, tn_json object, const char *key, json_type type,
                          tn_json *list)
{
    TN_TRY(tn_json_get(object, key, JSON_ARRAY, list, reader->err));
    for (tn_json item = tn_json_first(*list); item.value; item = tn_json_next(item))
        TN_TRY(tn_json_expect(item, type, reader->err));
    return TN_OK;
}

static tn_status read_edges(wf_reader *reader, tn_json task, const char *id)
{
    tn_json list;
    TN_TRY(get_list(reader, task, "parents", JSON_STRING, &list));
    for (tn_json parent = tn_json_first(list); parent.value; parent = tn_json_next(parent))
        TN_TRY(tn_workflow_add_edge(&reader->workflow, json_string_value(parent.value), id, false,
                                    parent.where.line));
    TN_TRY(get_list(reader, task, "children", JSON_STRING, &list));
    for (tn_json child = tn_json_first(list); child.value; child = tn_json_next(child))
        TN_TRY(tn_workflow_add_edge(&reader->workflow, id, json_string_value(child.value), true,
                                    child.where.line));
    return TN_OK;
}

/* The 1.3 schema says that `size` is in kilobytes, but the files hold bytes. */
static tn_status read_inline_file(wf_reader *reader, tn_json file)
{
    const char *name;
    const char *link;
    tn_json folder;
    double size;
    TN_TRY(require_string(reader, file, "name", &name));
    TN_TRY(require_string(reader, file, "link", &link));
    TN_TRY(tn_json_get(file, "path", JSON_STRING, &folder, reader->err));
    TN_TRY(get_number(reader, file, "sizeInBytes", "size", &size));
    char *path;
    if (asprintf(&path, "%s%s", folder.value ? json_string_value(folder.value) : "", name) < 0)
        return tn_no_memory(reader->err);
    tn_status status = tn_workflow_use_file(&reader->workflow, path, link, size, file.where.line);
    free(path);
    return status;
}

/* Edges name a task by its `name` here, and `id` is something else. */
static tn_status read_inline_task(wf_reader *reader, tn_json task)
{
    const char *name;
    run own;
    tn_json files;
    TN_TRY(require_string(reader, task, "name", &name));
    TN_TRY(get_run(reader, task, &own));
    TN_TRY(read_edges(reader, task, name));
    TN_TRY(get_list(reader, task, "files", JSON_OBJECT, &files));
    for (tn_json file = tn_json_first(files); file.value; file = tn_json_next(file))
        TN_TRY(read_inline_file(reader, file));
    return add_task(reader, task, name, own);
}

static tn_status read_run(wf_reader *reader, tn_json task)
{
    const char *id;
    run own;
    uint32_t unused;
    TN_TRY(require_string(reader, task, "id", &id));
    TN_TRY(get_run(reader, task, &own));
    TN_TRY(tn_forward_ref(&reader->workflow.tasks, id, task.where.line, &unused, reader->err));
    uint32_t number = tn_names_add(&reader->run_ids, id);
    if (number < reader->runs.count)
        return tn_fail_at(reader->err, task.where, "\"execution\" lists task '%s' twice", id);
    return number != TN_NONE && TN_PUSH(reader->runs, own) ? TN_OK : tn_no_memory(reader->err);
}

static tn_status read_listed_file(wf_reader *reader, tn_json file)
{
    const char *id;
    double size;
    TN_TRY(require_string(reader, file, "id", &id));
    TN_TRY(get_number(reader, file, "sizeInBytes", "size", &size));
    return tn_workflow_list_file(&reader->workflow, id, size, file.where.line);
}

static tn_status read_file_ids(wf_reader *reader, tn_json task, const char *key, const char *link)
{
    tn_json files;
    TN_TRY(get_list(reader, task, key, JSON_STRING, &files));
    for (tn_json file = tn_json_first(files); file.value; file = tn_json_next(file))
        TN_TRY(tn_workflow_use_file(&reader->workflow, json_string_value(file.value), link, NAN,
                                    file.where.line));
    return TN_OK;
}

static tn_status read_specified_task(wf_reader *reader, tn_json task)
{
    const char *id;
    TN_TRY(require_string(reader, task, "id", &id));
    TN_TRY(read_edges(reader, task, id));
    TN_TRY(read_file_ids(reader, task, "inputFiles", "input"));
    TN_TRY(read_file_ids(reader, task, "outputFiles", "output"));
    uint32_t number = tn_names_find(&reader->run_ids, id);
    run own = number < reader->runs.count ? reader->runs.at[number]
                                          : (run){.runtime = NAN, .cores = NAN, .memory = NAN};
    return add_task(reader, task, id, own);
}

static tn_status read_each(wf_reader *reader, tn_json object, const char *key, bool required,
                           tn_status (*read)(wf_reader *, tn_json))
{
    tn_json list;
    TN_TRY((required ? tn_json_require : tn_json_get)(object, key, JSON_ARRAY, &list, reader->err));
    for (tn_json item = tn_json_first(list); item.value; item = tn_json_next(item)) {
        TN_TRY(tn_json_expect(item, JSON_OBJECT, reader->err));
        TN_TRY(read(reader, item));
    }
    return TN_OK;
}

/* Sets *minor to the 5 of 1.5. */
static tn_status read_version(wf_reader *reader, tn_json root, size_t *minor)
{
    static const char *const formats[] = {"WfFormat 1.0", "WfFormat 1.1", "WfFormat 1.2",
                                          "WfFormat 1.3", "WfFormat 1.4", "WfFormat 1.5",
                                          "WfFormat 1.6"};
    tn_json version = tn_json_find(root, "schemaVersion");
    if (!version.value)
        return tn_fail_at(reader->err, root.where,
                          "this JSON is not WfFormat: it has no \"schemaVersion\". Write other "
                          "tasks as CSV, with the columns task, time and predecessors");
    tn_digits digits = tn_exact_digits(json_real_value(version.value));
    if (!json_is_real(version.value))
        TN_TRY(tn_json_expect(version, JSON_STRING, reader->err));
    const char *text =
        json_is_string(version.value) ? json_string_value(version.value) : digits.text;
    text = strcmp(text, "1") == 0 ? "1.0" : text;
    for (size_t i = 0; i < TN_LENGTH(formats); i++) {
        if (tn_same_keyword(text, formats[i] + sizeof "WfFormat")) {
            reader->workflow.model->format = formats[i];
            *minor = i;
            return TN_OK;
        }
    }
    return tn_fail_at(reader->err, version.where,
                      "WfFormat %s is not supported: this release reads 1.0 to 1.6", text);
}

static tn_status read_instance(wf_reader *reader, tn_json root)
{
    size_t minor;
    tn_json name, workflow, specification, execution;
    TN_TRY(read_version(reader, root, &minor));
    TN_TRY(tn_json_get(root, "name", JSON_STRING, &name, reader->err));
    TN_TRY(tn_workflow_set_name(&reader->workflow, json_string_value(name.value)));
    TN_TRY(tn_json_require(root, "workflow", JSON_OBJECT, &workflow, reader->err));
    TN_TRY(tn_read_wfformat_run(reader->workflow.model, root, reader->err));
    /* Files that were converted do not all state the version of their layout. */
    const char *key = tn_json_find(workflow, "jobs").value ? "jobs" : "tasks";
    bool has_list = tn_json_find(workflow, key).value;
    bool has_specification = tn_json_find(workflow, "specification").value;
    if (has_list == has_specification ? minor < 5 : has_list)
        return read_each(reader, workflow, key, true, read_inline_task);
    TN_TRY(tn_json_require(workflow, "specification", JSON_OBJECT, &specification, reader->err));
    TN_TRY(tn_json_get(workflow, "execution", JSON_OBJECT, &execution, reader->err));
    TN_TRY(read_each(reader, execution, "tasks", false, read_run));
    TN_TRY(read_each(reader, specification, "files", false, read_listed_file));
    return read_each(reader, specification, "tasks", true, read_specified_task);
}

bool tn_looks_like_wfformat(const char *text)
{
    return *text == '{';
}

tn_status tn_read_wfformat(tn_model *model, const tn_source *source, const tn_reading *reading,
                           tn_error *err)
{
    wf_reader reader = {.workflow = {.model = model, .reading = reading, .err = err}, .err = err};
    tn_json root;
    tn_status status = tn_json_parse(source, &root, err);
    if (status == TN_OK)
        status = read_instance(&reader, root);
    json_decref(root.value);
    tn_names_free(&reader.run_ids);
    free(reader.runs.at);
    return tn_workflow_close(&reader.workflow, status);
}
