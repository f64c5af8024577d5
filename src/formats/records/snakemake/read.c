/* A run of Snakemake, from its log. Edges are shared file names, and a rule is a kind. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formats/readers.h"
#include "formats/records/files.h"
#include "formats/records/snakemake/folder.h"
#include "formats/records/tool_graph.h"

enum { MOST_UNLISTED_JOBS = 1000000, MOST_RESOURCES = 64 };

typedef struct {
    tn_model *model;
    const tn_reading *reading;
    tn_error *err;
    tn_snakemake_log log;
    tn_snakemake_log earlier; /* a whole run of the same jobs, if this one is under way */
    const char *earlier_file;
    tn_tool_graph graph;
    tn_names pools; /* the resources that are provided */
    tn_names files;
    TN_VECTOR(uint32_t) writers; /* [files]: a node */
    size_t hidden;               /* tasks whose files do not show */
    tn_arena arena;
} snakemake_reader;

static bool is_whole(const tn_snakemake_log *log)
{
    return log->ended > 0 && log->ended == log->begun &&
           log->ended + log->never_begun >= log->planned;
}

static bool has_checkpoint(const tn_snakemake_log *log)
{
    for (size_t i = 0; i < log->jobs.count; i++)
        if (log->jobs.at[i].checkpoint_output)
            return true;
    return false;
}

static bool has_same_jobs(const tn_snakemake_log *earlier, const tn_snakemake_log *log)
{
    for (uint32_t i = 0; i < log->jobs.count; i++)
        if (tn_names_find(&earlier->ids, tn_name(&log->ids, i)) == TN_NONE)
            return false;
    return is_whole(earlier) && (earlier->ended == log->planned ||
                                 (earlier->ended > log->planned && has_checkpoint(earlier)));
}

static tn_status read_earlier_log(snakemake_reader *r)
{
    const char *folder = tn_path_beside(r->model->file, "", &r->arena);
    r->earlier_file = r->reading->graph;
    if (!folder)
        return tn_no_memory(r->err);
    for (size_t i = r->reading->history_count; !r->earlier_file && i-- > 0;)
        TN_TRY(tn_try_snakemake_log(r->reading->history[i], has_same_jobs, &r->log,
                                    &r->earlier_file, r->err));
    if (!r->earlier_file)
        TN_TRY(tn_find_snakemake_log(folder, has_same_jobs, &r->log, &r->arena, &r->earlier_file,
                                     r->err));
    if (!r->earlier_file)
        return TN_OK;
    if (!(r->model->recorded.earlier_run = tn_arena_copy(&r->model->arena, r->earlier_file)))
        return tn_no_memory(r->err);
    tn_source source;
    tn_status status = tn_read_companion(r->model, r->earlier_file, NULL, &source, r->err);
    if (status == TN_OK)
        status = tn_parse_snakemake_log(&r->earlier, &source, r->err);
    tn_source_free(&source);
    if (status == TN_OK && !has_same_jobs(&r->earlier, &r->log))
        return tn_fail_at(r->err, tn_at(r->model->file, 0),
                          "%s does not match this run: it is not the log of a whole run of the "
                          "same %zu jobs",
                          r->earlier_file, r->log.planned);
    return status;
}

static tn_status refuse_untimed(const snakemake_reader *r)
{
    const tn_snakemake_log *log = &r->log;
    const char *cause =
        log->is_dry_run          ? "it is of a dry run"
        : log->has_nothing_to_do ? "there was nothing to be done"
        : log->never_begun > 0
            ? "it does not say when jobs began, as with --quiet or before Snakemake 5.2"
        : log->has_stopped ? "the run failed, or was stopped, before any job ended"
        : log->limit == 0  ? "no job ran, as in a dry run or one that failed to begin"
                           : "no job has ended";
    return tn_fail_at(r->err, tn_at(r->model->file, 0), "this log of Snakemake's has no times: %s",
                      cause);
}

static tn_status name_pools(snakemake_reader *r)
{
    char *rest = tn_arena_copy(&r->arena, r->log.resources ? r->log.resources : "");
    if (!rest)
        return tn_no_memory(r->err);
    for (char *item; (item = strsep(&rest, ","));) {
        const char *name = tn_trim(strsep(&item, "="));
        if (r->pools.list.count == MOST_RESOURCES)
            return tn_limit_at(r->err, tn_at(r->model->file, 0), "more than %d resources",
                               MOST_RESOURCES);
        if (item && strncmp(name, "mem_m", 5) != 0 && tn_names_add(&r->pools, name) == TN_NONE)
            return tn_no_memory(r->err);
    }
    return TN_OK;
}

/* In bytes, or 0. On a cluster the provided memory limits each job, and not their sum. */
static double memory_limit(const tn_snakemake_log *log)
{
    return log->is_remote ? 0 : 1e6 * fmax(0, tn_snakemake_resource(log->resources, "mem_mb"));
}

/* Snakemake cuts a need down to what is provided. */
static tn_status set_needs(snakemake_reader *r, const char *resources, tn_tool_node *node)
{
    double limit = memory_limit(&r->log);
    node->memory = 1e6 * fmin(fmax(0, tn_snakemake_resource(resources, "mem_mb")), 1e12);
    node->memory = limit > 0 ? fmin(node->memory, limit) : node->memory;
    node->uses.first = (uint32_t)r->model->graph.uses.count;
    for (uint32_t pool = 0; pool < r->pools.list.count; pool++) {
        const char *name = tn_name(&r->pools, pool);
        double size = floor(tn_snakemake_resource(r->log.resources, name));
        double amount = ceil(tn_snakemake_resource(resources, name));
        if (size >= 1 && size <= TN_MAX_POOL_SIZE && amount >= 1) {
            TN_TRY(
                tn_use_pool(r->model, name, (uint32_t)size, (uint32_t)fmin(amount, size), r->err));
            node->uses.count++;
        }
    }
    return TN_OK;
}

/* The first word of its message stands in for a job's rule. */
static const char *kind_of(const tn_snakemake_job *job, tn_arena *arena)
{
    if (job->rule && *job->rule)
        return job->rule;
    const char *word = job->message;
    while (*word && !tn_is_name_character(*word))
        word++;
    return *word ? tn_arena_format(arena, "%.*s", (int)strcspn(word, " \t"), word) : "job";
}

/* A solver picks among the ready jobs, so the recorded order stands in for its rule. */
static tn_status add_node(snakemake_reader *r, tn_tool_node node)
{
    node.priority = -(double)r->graph.nodes.count;
    return node.id && node.kind && TN_PUSH(r->graph.nodes, node) ? TN_OK : tn_no_memory(r->err);
}

static tn_status add_job(snakemake_reader *r, const tn_snakemake_log *log, uint32_t index)
{
    const tn_snakemake_job *job = &log->jobs.at[index];
    tn_tool_node node = TN_IDLE_NODE;
    node.id = tn_name(&log->ids, index);
    node.kind = kind_of(job, &r->arena);
    node.time = job->ran.finish - job->ran.start;
    node.is_task = !isnan(node.time) || r->model->recorded.state == TN_RUN_UNDER_WAY;
    node.ran.cores = (uint32_t)fmin(job->ran.cores, r->log.limit > 0 ? r->log.limit : INFINITY);
    if (log == &r->log) {
        node.ran.start = job->ran.start;
        node.ran.finish = job->ran.finish;
        node.failures = job->failures;
        node.line = job->line;
    }
    uint32_t before = tn_names_find(&r->earlier.ids, node.id);
    if (isnan(node.time) && before != TN_NONE)
        node.time = r->earlier.jobs.at[before].ran.finish - r->earlier.jobs.at[before].ran.start;
    r->hidden += node.is_task && job->hides_files;
    TN_TRY(set_needs(r, job->resources, &node));
    return add_node(r, node);
}

/* The node that last wrote a file, or a folder that it is in; or TN_NONE. */
static uint32_t find_writer(const snakemake_reader *r, const char *name)
{
    uint32_t file = tn_names_find(&r->files, name);
    char folder[PATH_MAX];
    size_t length = strlen(name);
    if (file == TN_NONE && length < sizeof folder) {
        memcpy(folder, name, length + 1);
        while (file == TN_NONE && length-- > 0) {
            if (!strchr("/\\", folder[length]))
                continue;
            folder[length + 1] = '\0';
            file = tn_names_find(&r->files, folder);
            folder[length] = '\0';
            file = file == TN_NONE ? tn_names_find(&r->files, folder) : file;
        }
    }
    return file < r->writers.count ? r->writers.at[file] : TN_NONE;
}

static bool use_file(snakemake_reader *r, uint32_t node, const tn_snakemake_file *file)
{
    if (!file->is_output) {
        uint32_t writer = find_writer(r, file->name);
        return writer == TN_NONE || TN_PUSH(r->graph.edges, (tn_pair){node, writer});
    }
    uint32_t number = tn_names_add(&r->files, file->name);
    if (number == TN_NONE || (number == r->writers.count && !TN_PUSH(r->writers, 0)))
        return false;
    r->writers.at[number] = node;
    return true;
}

/* Of the earlier log, only those that have not begun in this one. A log lists a file's writer
 * before its readers. */
static tn_status add_jobs(snakemake_reader *r, const tn_snakemake_log *log)
{
    uint32_t *nodes = TN_ARRAY(&r->arena, uint32_t, log->jobs.count);
    if (!nodes)
        return tn_no_memory(r->err);
    for (uint32_t i = 0; i < log->jobs.count; i++) {
        bool is_new =
            log == &r->log || tn_names_find(&r->log.ids, tn_name(&log->ids, i)) == TN_NONE;
        nodes[i] = is_new ? (uint32_t)r->graph.nodes.count : TN_NONE;
        if (is_new)
            TN_TRY(add_job(r, log, i));
    }
    for (size_t i = 0; i < log->files.count; i++) {
        const tn_snakemake_file *file = &log->files.at[i];
        if (nodes[file->job] != TN_NONE && !use_file(r, nodes[file->job], file))
            return tn_no_memory(r->err);
    }
    return TN_OK;
}

/* Of jobs that have not begun, the log has only the count for each rule. Those that a message
 * hides are taken from rules that have not been named. */
static tn_status add_unlisted_jobs(snakemake_reader *r)
{
    const tn_snakemake_log *log = &r->log;
    if (log->planned > log->begun + MOST_UNLISTED_JOBS)
        return tn_limit_at(r->err, tn_at(r->model->file, 0), "more than %d jobs have not begun",
                           MOST_UNLISTED_JOBS);
    uint32_t nameless = tn_names_find(&log->rule_names, "");
    uint32_t hidden = nameless == TN_NONE ? 0 : log->rules.at[nameless].begun;
    size_t count = log->begun;
    tn_tool_node node = TN_IDLE_NODE;
    node.is_task = true;
    for (uint32_t i = 0; i <= log->rules.count; i++) {
        bool is_rest = i == log->rules.count; /* those that checkpoints have added */
        tn_snakemake_rule rule = is_rest ? (tn_snakemake_rule){UINT32_MAX, 0} : log->rules.at[i];
        if (rule.begun == 0) {
            rule.begun = hidden < rule.planned ? hidden : rule.planned;
            hidden -= rule.begun;
        }
        node.kind = is_rest ? "job" : tn_name(&log->rule_names, i);
        for (; rule.begun < rule.planned && count < log->planned; rule.begun++) {
            node.id = tn_arena_format(&r->arena, "%s (not begun, %zu)", node.kind, ++count);
            TN_TRY(add_node(r, node));
        }
    }
    return TN_OK;
}

static void explain(snakemake_reader *r)
{
    const tn_snakemake_log *log = &r->log;
    const tn_listener *listener = r->reading->listener;
    tn_recorded_run *run = &r->model->recorded;
    tn_where where = tn_at(r->model->file, 0);
    if (run->state == TN_RUN_FAILED)
        tn_warn(listener, where,
                "the run failed or was stopped: this is only the %zu of %zu jobs that ended",
                log->ended, log->planned > log->begun ? log->planned : log->begun);
    if (run->state == TN_RUN_UNDER_WAY)
        tn_warn(listener, where, "the run is %s: %zu of %zu jobs have ended",
                !isnan(log->silence)
                    ? "under way"
                    : "unfinished, and is taken to be under way, though it may have been killed",
                log->ended, log->planned > log->begun ? log->planned : log->begun);
    run->lacks_later_edges =
        !r->earlier_file && run->state == TN_RUN_UNDER_WAY && log->planned > log->begun;
    if (r->earlier_file)
        tn_warn(listener, where, "the other jobs, and their times, are those of %s",
                r->earlier_file);
    else if (run->lacks_later_edges)
        tn_warn(listener, where,
                "the log has no edges or needs of the %zu jobs that have not begun, so a forecast "
                "is likely to be early: name the log of a whole run with --graph FILE",
                log->planned - log->begun);
    if (log->never_begun > 0)
        tn_warn(listener, where,
                "this is a fragment: it lacks the starts of %zu jobs, which are left out",
                log->never_begun);
    if (r->hidden > 0)
        tn_warn(listener, where,
                "a `message:` hides the files of %zu jobs, so their edges are missing: run "
                "Snakemake with --reason, and without --force",
                r->hidden);
    if (run->state == TN_RUN_COMPLETE && log->never_begun + r->hidden > 0)
        run->state =
            r->hidden > 0 && r->model->graph.edges.count == 0 ? TN_RUN_TIMES_ONLY : TN_RUN_FRAGMENT;
}

static tn_status read_run(snakemake_reader *r)
{
    const tn_snakemake_log *log = &r->log;
    tn_model *model = r->model;
    tn_run_state state = is_whole(log)      ? TN_RUN_COMPLETE
                         : log->has_stopped ? TN_RUN_FAILED
                         : log->never_begun ? TN_RUN_FRAGMENT
                                            : TN_RUN_UNDER_WAY;
    model->format = "Snakemake log";
    model->recorded =
        (tn_recorded_run){.tool = "Snakemake",
                          .state = state,
                          .resolution = 1,
                          .cores = log->limit <= TN_MAX_CORES ? (uint32_t)log->limit : 0};
    if (state == TN_RUN_UNDER_WAY && log->limit > 0 && log->begun > 0 && !log->is_dry_run)
        TN_TRY(read_earlier_log(r));
    if (log->is_dry_run || (log->ended == 0 && !r->earlier_file))
        return refuse_untimed(r);
    TN_TRY(name_pools(r));
    TN_TRY(add_jobs(r, log));
    if (state == TN_RUN_UNDER_WAY)
        TN_TRY(r->earlier_file ? add_jobs(r, &r->earlier) : add_unlisted_jobs(r));
    TN_TRY(tn_tool_graph_sort(&r->graph, r->err));
    TN_TRY(tn_model_of_run(model, &r->graph, log->last_time + log->silence, &(size_t){0}, r->err));
    model->machine.processors.at[0].memory = memory_limit(log);
    explain(r);
    return TN_OK;
}

bool tn_looks_like_snakemake_log(const char *text)
{
    return strncmp(text, "Building DAG of jobs", 20) == 0 ||
           strstr(text, "\nBuilding DAG of jobs") || strstr(text, "\nFinished job") ||
           strstr(text, "] Finished job");
}

tn_status tn_read_snakemake_log(tn_model *model, const tn_source *source, const tn_reading *reading,
                                tn_error *err)
{
    snakemake_reader r = {.model = model, .reading = reading, .err = err};
    tn_status status = tn_parse_snakemake_log(&r.log, source, err);
    if (status == TN_OK)
        status = read_run(&r);
    tn_snakemake_log_free(&r.log);
    tn_snakemake_log_free(&r.earlier);
    tn_tool_graph_free(&r.graph);
    tn_names_free(&r.pools);
    tn_names_free(&r.files);
    free(r.writers.at);
    tn_arena_free(&r.arena);
    return status;
}
