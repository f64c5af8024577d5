#include "formats/workflows/workflow.h"

#include <math.h>
#include <stdlib.h>

#include "formats/workflows/file_order.h"
#include "model/kinds.h"

static const char *const anomaly_texts[TN_ANOMALY_COUNT] = {
    [TN_ANOMALY_MISSING_RUNTIME] = "tasks without a runtime take no time",
    [TN_ANOMALY_NEGATIVE_RUNTIME] = "negative runtimes count as 0",
    [TN_ANOMALY_NEGATIVE_SIZE] = "negative file sizes count as 0",
    [TN_ANOMALY_NEGATIVE_TRANSFER] = "negative sizes of edges count as 0",
    [TN_ANOMALY_MISSING_SIZE] = "files that an edge carries count as empty where they have no size",
    [TN_ANOMALY_TWO_SIZES] =
        "files that an edge carries have the writer's size where the reader's differs",
    [TN_ANOMALY_BAD_MEMORY] = "tasks whose memory is negative, or no size, need none",
    [TN_ANOMALY_REPEATED_EDGE] = "repeated edges count once",
};

static void note(tn_workflow *workflow, tn_anomaly anomaly, size_t line)
{
    if (workflow->anomalies[anomaly].count++ == 0 || line < workflow->anomalies[anomaly].first_line)
        workflow->anomalies[anomaly].first_line = line;
}

static double at_least_zero(tn_workflow *workflow, double value, tn_anomaly anomaly, size_t line)
{
    if (value < 0)
        note(workflow, anomaly, line);
    return value < 0 ? 0 : value;
}

tn_status tn_workflow_set_name(tn_workflow *workflow, const char *name)
{
    tn_model *model = workflow->model;
    model->name = name ? tn_arena_copy(&model->arena, name) : NULL;
    return model->arena.failed ? tn_no_memory(workflow->err) : TN_OK;
}

tn_status tn_workflow_add_task(tn_workflow *workflow, const char *id, const char *kind,
                               double runtime, double cores, size_t line)
{
    if (isnan(runtime))
        note(workflow, TN_ANOMALY_MISSING_RUNTIME, line);
    double mean =
        isnan(runtime) ? 0 : at_least_zero(workflow, runtime, TN_ANOMALY_NEGATIVE_RUNTIME, line);
    tn_task task = {.laws = TN_GRAPH_LAW, .on = TN_NONE, .line = (uint32_t)line};
    tn_graph *graph = &workflow->model->graph;
    tn_task_id number = (tn_task_id)graph->tasks.count;
    TN_TRY(tn_graph_add_task(graph, id, &mean, 1, task, workflow->model->file, workflow->err));
    if (cores > 1 || !(runtime >= 0)) {
        tn_task_profile *profile = tn_edit_profile(graph, number);
        if (!profile)
            return tn_no_memory(workflow->err);
        profile->cores = (uint32_t)fmin(fmax(1, ceil(cores)), TN_MAX_CORES);
        profile->is_untimed = !(runtime >= 0);
    }
    return tn_set_kind(graph, number, kind, workflow->err);
}

tn_status tn_workflow_set_memory(tn_workflow *workflow, double bytes)
{
    tn_graph *graph = &workflow->model->graph;
    tn_task_id task = (tn_task_id)graph->tasks.count - 1;
    if (bytes < 0 || isinf(bytes))
        note(workflow, TN_ANOMALY_BAD_MEMORY, graph->tasks.at[task].line);
    if (!(bytes > 0) || isinf(bytes))
        return TN_OK;
    tn_task_profile *profile = tn_edit_profile(graph, task);
    if (!profile)
        return tn_no_memory(workflow->err);
    profile->memory = bytes;
    return TN_OK;
}

static tn_status number_file(tn_workflow *workflow, const char *file, uint32_t *number)
{
    *number = tn_names_add(&workflow->files, file);
    if (*number == TN_NONE || (*number == workflow->sizes.count && !TN_PUSH(workflow->sizes, NAN)))
        return tn_no_memory(workflow->err);
    return TN_OK;
}

tn_status tn_workflow_use_file(tn_workflow *workflow, const char *file, const char *link,
                               double size, size_t line)
{
    enum { INPUT, OUTPUT, BOTH };
    static const char *const links[] = {"input", "output", "inout", "none", "checkpoint"};
    uint32_t way = tn_keyword_index(link, links, TN_LENGTH(links));
    if (way == TN_NONE)
        return tn_fail_at(workflow->err, tn_at(workflow->model->file, line),
                          "file '%s': unknown link '%s': use %s", file, link,
                          tn_keyword_choices(links, TN_LENGTH(links)).text);
    tn_file_use use = {.task = (tn_task_id)workflow->model->graph.tasks.count,
                       .size = at_least_zero(workflow, size, TN_ANOMALY_NEGATIVE_SIZE, line),
                       .line = (uint32_t)line};
    TN_TRY(number_file(workflow, file, &use.file));
    if ((way == INPUT || way == BOTH) && !TN_PUSH(workflow->reads, use))
        return tn_no_memory(workflow->err);
    if ((way == OUTPUT || way == BOTH) && !TN_PUSH(workflow->writes, use))
        return tn_no_memory(workflow->err);
    return TN_OK;
}

tn_status tn_workflow_list_file(tn_workflow *workflow, const char *file, double size, size_t line)
{
    uint32_t number;
    TN_TRY(number_file(workflow, file, &number));
    size = at_least_zero(workflow, size, TN_ANOMALY_NEGATIVE_SIZE, line);
    double *listed = &workflow->sizes.at[number];
    if (fabs(*listed - size) > 0)
        return tn_fail_at(workflow->err, tn_at(workflow->model->file, line),
                          "file '%s' is listed twice, with sizes %.15g and %.15g", file, *listed,
                          size);
    *listed = fmax(*listed, size);
    return TN_OK;
}

tn_status tn_workflow_add_dependency(tn_workflow *workflow, tn_dependency dependency)
{
    dependency.bytes = isnan(dependency.bytes)
                           ? 0
                           : at_least_zero(workflow, dependency.bytes, TN_ANOMALY_NEGATIVE_TRANSFER,
                                           dependency.line);
    return TN_PUSH(workflow->dependencies, dependency) ? TN_OK : tn_no_memory(workflow->err);
}

static tn_status add_by_names(tn_workflow *workflow, const char *parent, const char *child,
                              tn_dependency own)
{
    TN_TRY(tn_forward_ref(&workflow->tasks, parent, own.line, &own.parent, workflow->err));
    TN_TRY(tn_forward_ref(&workflow->tasks, child, own.line, &own.child, workflow->err));
    return tn_workflow_add_dependency(workflow, own);
}

tn_status tn_workflow_add_edge(tn_workflow *workflow, const char *parent, const char *child,
                               bool is_echo, size_t line)
{
    return add_by_names(workflow, parent, child,
                        (tn_dependency){.line = (uint32_t)line, .is_echo = is_echo});
}

tn_status tn_workflow_add_transfer(tn_workflow *workflow, const char *parent, const char *child,
                                   double bytes, size_t line)
{
    return add_by_names(workflow, parent, child,
                        (tn_dependency){.line = (uint32_t)line, .bytes = bytes});
}

static int by_file(const void *left, const void *right)
{
    const tn_file_use *a = left;
    const tn_file_use *b = right;
    return (a->file > b->file) - (a->file < b->file);
}

static int by_file_and_line(const void *left, const void *right)
{
    const tn_file_use *a = left;
    const tn_file_use *b = right;
    return a->file != b->file ? by_file(a, b) : (a->line > b->line) - (a->line < b->line);
}

/* Sorts each task's run of files and keeps the first use of each. Returns the runs, [tasks]. */
static tn_list *index_uses(tn_file_uses *uses, size_t tasks, tn_arena *arena)
{
    tn_list *runs = TN_ARRAY(arena, tn_list, tasks);
    for (uint32_t first = 0, end = 0; runs && first < uses->count; first = end) {
        tn_file_use *run = &uses->at[first];
        while (end < uses->count && uses->at[end].task == run->task)
            end++;
        qsort(run, end - first, sizeof *run, by_file_and_line);
        uint32_t count = 1;
        for (uint32_t i = 1; i < end - first; i++)
            if (run[i].file != run[count - 1].file)
                run[count++] = run[i];
        runs[run->task] = (tn_list){first, count};
    }
    return runs;
}

static double size_passed(tn_workflow *workflow, const tn_file_use *write, const tn_file_use *read)
{
    if (fabs(write->size - read->size) > 0)
        note(workflow, TN_ANOMALY_TWO_SIZES, read->line);
    const double sizes[] = {write->size, workflow->sizes.at[write->file], read->size};
    for (size_t i = 0; i < TN_LENGTH(sizes); i++)
        if (!isnan(sizes[i]))
            return sizes[i];
    note(workflow, TN_ANOMALY_MISSING_SIZE, write->line);
    return 0;
}

/* Walks the shorter list and searches the longer, so that a wide fork or join stays cheap. */
static double bytes_passed(tn_workflow *workflow, tn_list written, tn_list read)
{
    if (written.count == 0 || read.count == 0)
        return 0;
    const tn_file_use *writes = &workflow->writes.at[written.first];
    const tn_file_use *reads = &workflow->reads.at[read.first];
    bool walk_writes = written.count < read.count;
    double bytes = 0;
    for (size_t i = 0; i < written.count && i < read.count; i++) {
        const tn_file_use *output =
            walk_writes ? &writes[i]
                        : bsearch(&reads[i], writes, written.count, sizeof *writes, by_file);
        const tn_file_use *input =
            walk_writes ? bsearch(&writes[i], reads, read.count, sizeof *reads, by_file)
                        : &reads[i];
        if (output && input)
            bytes += size_passed(workflow, output, input);
    }
    return bytes;
}

enum { READING, WRITING, WAYS };

/* Who reads and who writes a file: 0 for no task, a task's number plus 1, or TN_NONE for several.
 */
typedef struct {
    uint32_t user[WAYS];
    double size; /* the largest that a task states */
} file_users;

static void note_users(const tn_file_uses *uses, size_t way, file_users *files)
{
    for (size_t i = 0; i < uses->count; i++) {
        const tn_file_use *use = &uses->at[i];
        uint32_t *user = &files[use->file].user[way];
        *user = *user == 0 || *user == use->task + 1 ? use->task + 1 : TN_NONE;
        files[use->file].size = fmax(files[use->file].size, use->size);
    }
}

/* A file is external to a task if no other task uses it the other way. */
static void add_bytes(const tn_workflow *workflow, const file_users *files, size_t way, tn_list run,
                      tn_task_profile *profile)
{
    for (uint32_t i = run.first; i < run.first + run.count; i++) {
        const tn_file_use *use = way == READING ? &workflow->reads.at[i] : &workflow->writes.at[i];
        double size = isnan(use->size) ? workflow->sizes.at[use->file] : use->size;
        size = isnan(size) ? files[use->file].size : size;
        uint32_t other = files[use->file].user[way == READING ? WRITING : READING];
        profile->bytes += size;
        profile->external_bytes += other == 0 || other == use->task + 1 ? size : 0;
    }
}

static tn_status count_bytes(tn_workflow *workflow, const tn_list *read, const tn_list *written,
                             tn_arena *scratch)
{
    tn_graph *graph = &workflow->model->graph;
    file_users *files = TN_ARRAY(scratch, file_users, workflow->sizes.count);
    if (!files)
        return tn_no_memory(workflow->err);
    note_users(&workflow->reads, READING, files);
    note_users(&workflow->writes, WRITING, files);
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        if (read[task].count + written[task].count == 0)
            continue;
        tn_task_profile *profile = tn_edit_profile(graph, task);
        if (!profile)
            return tn_no_memory(workflow->err);
        add_bytes(workflow, files, READING, read[task], profile);
        add_bytes(workflow, files, WRITING, written[task], profile);
    }
    return TN_OK;
}

/* Marks all but the first of equal dependencies. Returns the marks, [dependencies]. */
static const bool *find_repeats(tn_workflow *workflow, tn_arena *arena)
{
    tn_dependency *all = workflow->dependencies.at;
    size_t count = workflow->dependencies.count;
    size_t names = workflow->tasks.lines.count;
    tn_pair *pairs = TN_ARRAY(arena, tn_pair, count);
    bool *repeats = TN_ARRAY(arena, bool, count);
    uint32_t *met = TN_ARRAY(arena, uint32_t, names);    /* the last child of a parent, plus 1 */
    uint32_t *stated = TN_ARRAY(arena, uint32_t, names); /* the same, without echoes */
    uint32_t *first = TN_ARRAY(arena, uint32_t, names);  /* of its dependencies to that child */
    for (uint32_t i = 0; !arena->failed && i < count; i++)
        pairs[i] = (tn_pair){all[i].child, i};
    tn_groups into = arena->failed ? (tn_groups){0} : tn_group(pairs, count, names, arena);
    for (uint32_t child = 0; !arena->failed && child < names; child++) {
        TN_EACH (i, into, child) {
            uint32_t parent = all[*i].parent;
            repeats[*i] = met[parent] == child + 1;
            met[parent] = child + 1;
            first[parent] = repeats[*i] ? first[parent] : *i;
            all[first[parent]].lag = fmax(all[first[parent]].lag, all[*i].lag);
            if (all[*i].is_echo)
                continue;
            if (stated[parent] == child + 1)
                note(workflow, TN_ANOMALY_REPEATED_EDGE, all[*i].line);
            stated[parent] = child + 1;
        }
    }
    return repeats;
}

static tn_status set_last_lag(tn_graph *graph, double lag, tn_error *err)
{
    double *place = tn_edit_lag(graph, (tn_edge_id)graph->edges.count - 1);
    if (!place)
        return tn_no_memory(err);
    *place = lag;
    return TN_OK;
}

static tn_status make_edges(tn_workflow *workflow, tn_arena *scratch)
{
    tn_graph *graph = &workflow->model->graph;
    const char *file = workflow->model->file;
    TN_TRY(tn_forward_refs_resolve(&workflow->tasks, &graph->names, "task", file, workflow->err));
    const tn_list *written = index_uses(&workflow->writes, graph->tasks.count, scratch);
    const tn_list *read = index_uses(&workflow->reads, graph->tasks.count, scratch);
    const bool *repeats = find_repeats(workflow, scratch);
    if (scratch->failed)
        return tn_no_memory(workflow->err);

    for (size_t i = 0; i < workflow->dependencies.count; i++) {
        if (repeats[i])
            continue;
        const tn_dependency *dependency = &workflow->dependencies.at[i];
        tn_task_id from = workflow->tasks.resolved[dependency->parent];
        tn_task_id to = workflow->tasks.resolved[dependency->child];
        double bytes = dependency->bytes + bytes_passed(workflow, written[from], read[to]);
        tn_edge edge = {from, to, bytes, dependency->line};
        TN_TRY(tn_graph_add_edge(graph, edge, file, workflow->err));
        if (dependency->lag > 0)
            TN_TRY(set_last_lag(graph, dependency->lag, workflow->err));
    }
    return count_bytes(workflow, read, written, scratch);
}

static void warn_of_anomalies(const tn_workflow *workflow)
{
    for (size_t i = 0; i < TN_ANOMALY_COUNT; i++)
        if (workflow->anomalies[i].count > 0 &&
            !(i == TN_ANOMALY_MISSING_RUNTIME && workflow->reading->is_calibrated))
            tn_warn(workflow->reading->listener,
                    tn_at(workflow->model->file, workflow->anomalies[i].first_line),
                    "%s (%zu in all)", anomaly_texts[i], workflow->anomalies[i].count);
}

static tn_status finish(tn_workflow *workflow, tn_arena *scratch)
{
    tn_model *model = workflow->model;
    bool declares_edges = workflow->dependencies.count > 0;
    if (!declares_edges)
        TN_TRY(tn_add_edges_of_files(workflow));
    TN_TRY(make_edges(workflow, scratch));
    tn_arena_free(scratch);
    TN_TRY(tn_graph_finish(&model->graph, model->file, workflow->err));
    model->graph.clamps_needs = true;
    warn_of_anomalies(workflow);
    return declares_edges ? tn_check_order_of_files(workflow) : TN_OK;
}

tn_status tn_workflow_close(tn_workflow *workflow, tn_status status)
{
    tn_arena scratch = {0};
    if (status == TN_OK)
        status = finish(workflow, &scratch);
    tn_arena_free(&scratch);
    tn_forward_refs_free(&workflow->tasks);
    tn_names_free(&workflow->files);
    free(workflow->dependencies.at);
    free(workflow->sizes.at);
    free(workflow->reads.at);
    free(workflow->writes.at);
    return status;
}
