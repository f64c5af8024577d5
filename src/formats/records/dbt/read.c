/* A run of dbt: run_results.json has the times, and manifest.json the edges. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formats/json.h"
#include "formats/readers.h"
#include "formats/records/dbt/graph.h"
#include "formats/records/files.h"
#include "formats/records/match.h"
#include "formats/records/timestamp.h"

typedef struct {
    tn_tool_node node;
    tn_where where;
} result;

typedef struct {
    tn_model *model;
    const tn_reading *reading;
    tn_error *err;
    tn_json results, manifest;
    TN_VECTOR(result) listed;
    tn_names threads;
    size_t errors, skipped;
    tn_dbt_graph graph;
} dbt_reader;

/* "" if it is absent, or no string. */
static const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static bool is_artifact(tn_json root, const char *type)
{
    return strstr(text_at(json_object_get(root.value, "metadata"), "dbt_schema_version"), type);
}

static tn_status parse_companion(dbt_reader *r, const char *path, tn_source *source, tn_json *root)
{
    TN_TRY(tn_read_companion(r->model, path, r->reading->listener, source, r->err));
    return tn_json_parse(source, root, r->err);
}

/* Finds the one of the two files that was not named. */
static tn_status open_other_file(dbt_reader *r, tn_source *other)
{
    tn_model *model = r->model;
    tn_where where = tn_at(model->file, 0);
    bool has_manifest = is_artifact(r->results, "/manifest/");
    if (!has_manifest && !is_artifact(r->results, "/run-results/"))
        return tn_fail_at(r->err, where, "this file of dbt's has no run: name run_results.json");
    const char *path =
        !has_manifest && r->reading->graph
            ? r->reading->graph
            : tn_path_beside(model->file, has_manifest ? "run_results.json" : "manifest.json",
                             &model->arena);
    if (path && path != r->reading->graph && !tn_is_file(path))
        return tn_fail_at(
            r->err, where,
            has_manifest ? "dbt's manifest has no times, and there is no run_results.json beside it"
                         : "dbt's results have no edges, and there is no manifest.json beside "
                           "them: name that with --graph FILE");
    if (!has_manifest)
        return parse_companion(r, path, other, &r->manifest);
    r->manifest = r->results;
    r->results = (tn_json){0};
    TN_TRY(parse_companion(r, path, other, &r->results));
    model->companions.at[model->companions.count - 1] = model->file;
    model->file = other->file;
    return TN_OK;
}

static tn_status check_command(const dbt_reader *r)
{
    static const char *const working[] = {"",     "build",    "run",   "test",
                                          "seed", "snapshot", "retry", "clone"};
    const json_t *arguments = json_object_get(r->results.value, "args");
    const char *which = text_at(arguments, "which");
    tn_where where = tn_at(r->model->file, 0);
    if (tn_keyword_index(which, working, TN_LENGTH(working)) == TN_NONE)
        return tn_fail_at(r->err, where,
                          "these results are of `dbt %s%s`, which only compiles, or runs no graph: "
                          "they have no times of real work. Use those of `dbt build` or `dbt run`",
                          strcmp(which, "generate") == 0 ? "docs " : "", which);
    if (json_is_true(json_object_get(arguments, "empty")))
        return tn_fail_at(
            r->err, where,
            "these results are of a dry run, with --empty: they have no times of real work");
    return TN_OK;
}

static tn_status read_timing(dbt_reader *r, tn_json item, tn_tool_node *node)
{
    const json_t *timing = json_object_get(item.value, "timing");
    for (size_t i = 0; i < json_array_size(timing); i++) {
        const json_t *phase = json_array_get(timing, i);
        node->ran.start = fmin(node->ran.start, tn_parse_timestamp(text_at(phase, "started_at")));
        node->ran.finish =
            fmax(node->ran.finish, tn_parse_timestamp(text_at(phase, "completed_at")));
    }
    node->is_task = node->ran.start <= node->ran.finish;
    if (!node->is_task) {
        node->ran = TN_IDLE_NODE.ran;
        return TN_OK;
    }
    tn_json time;
    TN_TRY(tn_json_require(item, "execution_time", JSON_REAL, &time, r->err));
    node->time = json_real_value(time.value);
    return TN_OK;
}

/* Hooks run before and after the graph, on the main thread. */
static tn_status read_result(dbt_reader *r, tn_json item)
{
    tn_json id;
    TN_TRY(tn_json_expect(item, JSON_OBJECT, r->err));
    TN_TRY(tn_json_require(item, "unique_id", JSON_STRING, &id, r->err));
    result own = {TN_IDLE_NODE, item.where};
    own.node.id = json_string_value(id.value);
    own.node.line = (uint32_t)item.where.line;
    const char *thread = text_at(item.value, "thread_id");
    const char *status = text_at(item.value, "status");
    if (strcmp(thread, "main") == 0 || strncmp(own.node.id, "operation.", 10) == 0)
        return TN_OK;
    r->errors += strcmp(status, "error") == 0;
    if (strcmp(status, "skipped") == 0)
        r->skipped++;
    else
        TN_TRY(read_timing(r, item, &own.node));
    /* What an interrupt cancels is put down to the main thread. */
    if (strncmp(thread, "Thread", 6) == 0 && tn_names_add(&r->threads, thread) == TN_NONE)
        return tn_no_memory(r->err);
    return TN_PUSH(r->listed, own) ? TN_OK : tn_no_memory(r->err);
}

static int by_id(const void *left, const void *right)
{
    const result *a = left;
    const result *b = right;
    int order = strcmp(a->node.id, b->node.id);
    return order ? order : (a->where.line > b->where.line) - (a->where.line < b->where.line);
}

static tn_status read_results(dbt_reader *r, tn_graph_match *match)
{
    tn_json results;
    TN_TRY(tn_json_require(r->results, "results", JSON_ARRAY, &results, r->err));
    for (tn_json item = tn_json_first(results); item.value; item = tn_json_next(item))
        TN_TRY(read_result(r, item));
    if (r->listed.count > 0)
        qsort(r->listed.at, r->listed.count, sizeof *r->listed.at, by_id);
    const json_t *known = json_object_get(r->manifest.value, "parent_map");
    for (const result *own = r->listed.at; own != r->listed.at + r->listed.count; own++) {
        uint32_t node = tn_dbt_node(&r->graph, own->node.id);
        if (node == TN_NONE)
            return tn_no_memory(r->err);
        if (node < r->graph.selected++)
            return tn_fail_at(r->err, own->where, "'%s' has two results", own->node.id);
        r->graph.tool.nodes.at[node] = own->node;
        match->tasks += own->node.is_task;
        match->unknown += own->node.is_task && !json_object_get(known, own->node.id);
    }
    if (match->tasks == 0)
        return tn_fail_at(r->err, tn_at(r->model->file, 0), "these results have no times: %s",
                          r->errors + r->skipped > 0 ? "the run failed before any node ended"
                                                     : "no node ran");
    return tn_refuse_mismatch(r->model, match, r->err);
}

static tn_status describe_run(dbt_reader *r)
{
    tn_model *model = r->model;
    const char *version = text_at(json_object_get(r->results.value, "metadata"), "dbt_version");
    const char *name = text_at(json_object_get(r->manifest.value, "metadata"), "project_name");
    double threads =
        json_number_value(json_object_get(json_object_get(r->results.value, "args"), "threads"));
    bool has_limit = threads >= 1 && threads <= TN_MAX_CORES;
    model->name = tn_arena_copy(&model->arena, name);
    model->format = tn_arena_format(&model->arena, "dbt%s%s", *version ? " " : "", version);
    model->recorded = (tn_recorded_run){
        .tool = "dbt",
        .state = r->errors + r->skipped > 0 ? TN_RUN_FAILED : TN_RUN_COMPLETE,
        .cores =
            (uint32_t)(has_limit ? threads : fmin((double)r->threads.list.count, TN_MAX_CORES)),
        .cores_are_peak = !has_limit};
    return model->arena.failed ? tn_no_memory(r->err) : TN_OK;
}

static tn_status read_run(dbt_reader *r)
{
    tn_model *model = r->model;
    tn_where manifest = tn_at(r->manifest.where.file, 0);
    tn_graph_match match = {manifest.file, "nodes", 0, 0, 0};
    TN_TRY(check_command(r));
    if (!json_is_object(json_object_get(r->manifest.value, "parent_map")))
        return tn_fail_at(r->err, manifest,
                          "this is not a manifest of dbt's: it has no \"parent_map\"");
    TN_TRY(read_results(r, &match));
    TN_TRY(describe_run(r));
    const char *which = text_at(json_object_get(r->results.value, "args"), "which");
    bool is_build = !*which || strcmp(which, "build") == 0 || strcmp(which, "retry") == 0;
    TN_TRY(tn_add_dbt_manifest(&r->graph, r->manifest.value, is_build, manifest, r->err));
    TN_TRY(tn_model_of_run(model, &r->graph.tool, NAN, &match.contradicted, r->err));
    if (model->recorded.state == TN_RUN_FAILED)
        tn_warn(r->reading->listener, tn_at(model->file, 0),
                "the run failed (errors: %zu, skipped: %zu): this is only the %zu of %zu nodes "
                "that ran",
                r->errors, r->skipped, match.tasks, r->listed.count);
    tn_warn_of_mismatch(model, &match, r->reading->listener);
    return TN_OK;
}

bool tn_looks_like_dbt(const char *text)
{
    return *text == '{' && strstr(text, "\"dbt_schema_version\"");
}

tn_status tn_read_dbt(tn_model *model, const tn_source *source, const tn_reading *reading,
                      tn_error *err)
{
    dbt_reader r = {.model = model, .reading = reading, .err = err};
    tn_source other = {0};
    tn_status status = tn_json_parse(source, &r.results, err);
    if (status == TN_OK)
        status = check_command(&r);
    if (status == TN_OK)
        status = open_other_file(&r, &other);
    if (status == TN_OK)
        status = read_run(&r);
    json_decref(r.results.value);
    json_decref(r.manifest.value);
    tn_source_free(&other);
    free(r.listed.at);
    tn_names_free(&r.threads);
    tn_dbt_graph_free(&r.graph);
    return status;
}
