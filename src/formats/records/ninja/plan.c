#include "formats/records/ninja/plan.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "formats/records/files.h"
#include "formats/records/ninja/running.h"

/* Seconds by which a file system's clock may be off ninja's. */
#define MTIME_TOLERANCE 0.03

typedef struct {
    tn_ninja_project *project;
    const tn_ninja_entry *entries; /* the build's */
    tn_list build;
    double date;
    bool sees_outputs; /* the build's outputs are on disk, with the mtimes that it gave them */
    bool was_cleaned;  /* they are not, and it seems to rebuild everything */

    /* [statements] */
    bool *is_consumed; /* a statement downstream of it has run, so it is up to date */
    bool *is_new;      /* its outputs have changed in this build, or will */
    double *expires;   /* an output with a later mtime has been written since it was logged */
    bool *marks;       /* scratch */

    tn_ninja_load load;
    uint32_t pending;
    tn_arena arena;
} planner;

static bool has_run(const planner *p, size_t statement)
{
    return !isnan(p->project->graph.nodes.at[statement].ran.finish);
}

static double mtime_of(const planner *p, uint32_t path)
{
    const char *name = tn_name(&p->project->file.paths, path);
    const char *file = p->project->file.file;
    const char *slash = *name == '/' ? NULL : strrchr(file, '/');
    char full[PATH_MAX];
    snprintf(full, sizeof full, "%.*s%s", slash ? (int)(slash + 1 - file) : 0, file, name);
    return tn_modified_at(full);
}

/* False of a log that was copied alone, and of a folder that was cleaned or built in since. */
static bool can_see_outputs(const planner *p)
{
    for (uint32_t i = p->build.count; i-- > 0;) {
        const tn_ninja_entry *entry = &p->entries[i];
        const tn_ninja_statement *statement = &p->project->file.statements.at[entry->statement];
        if (isnan(entry->mtime))
            continue;
        double mtime = mtime_of(p, statement->output);
        double earliest = entry->mtime - (entry->end - entry->start) - MTIME_TOLERANCE;
        return mtime <= p->expires[entry->statement] && (statement->restat || mtime >= earliest);
    }
    return false;
}

/* Its output is missing, is being written, or was older than a source when the build began. */
static bool is_stale_on_disk(const planner *p, uint32_t statement)
{
    const tn_ninja_file *file = &p->project->file;
    double mtime = mtime_of(p, file->statements.at[statement].output);
    if (isnan(mtime) || (mtime > p->expires[statement] && mtime > p->date))
        return true;
    TN_EACH (id, p->project->inputs, statement) {
        const tn_ninja_input *input = &file->inputs.at[*id];
        if (input->is_order_only || file->producers.at[input->path] != TN_NONE)
            continue;
        double changed = mtime_of(p, input->path);
        if (changed > mtime && changed < p->date + MTIME_TOLERANCE &&
            !file->statements.at[statement].restat)
            return true;
    }
    return false;
}

static bool has_new_input(const planner *p, uint32_t statement)
{
    const tn_ninja_file *file = &p->project->file;
    TN_EACH (id, p->project->inputs, statement) {
        uint32_t parent = file->producers.at[file->inputs.at[*id].path];
        if (parent != TN_NONE && p->is_new[parent] && !file->inputs.at[*id].is_order_only)
            return true;
    }
    return false;
}

static bool is_out_of_date(const planner *p, uint32_t statement, bool was_cleaned)
{
    bool is_logged = p->project->first_entry[statement] < p->build.first;
    if (!p->project->file.statements.at[statement].is_generator && (was_cleaned || !is_logged))
        return true;
    return has_new_input(p, statement) || (p->sees_outputs && is_stale_on_disk(p, statement));
}

/* Makes tasks of the default statements that are out of date and have not run. */
static void find_pending(planner *p, bool was_cleaned)
{
    tn_tool_graph *graph = &p->project->graph;
    p->pending = 0;
    for (size_t i = 0; i < graph->nodes.count; i++) {
        uint32_t node = graph->order[i];
        if (has_run(p, node))
            continue;
        if (p->project->file.statements.at[node].is_phony) {
            p->is_new[node] = has_new_input(p, node);
            continue;
        }
        p->is_new[node] = graph->nodes.at[node].is_task = p->project->is_default[node] &&
                                                          !p->is_consumed[node] &&
                                                          is_out_of_date(p, node, was_cleaned);
        p->pending += p->is_new[node];
    }
    p->load = tn_measure_ninja_load(p->project, &p->arena);
}

static bool has_fresh_mtime(const planner *p, const tn_ninja_entry *entry, double tolerance)
{
    return entry->mtime - entry->start >= p->date - tolerance;
}

static void note_what_ran(planner *p)
{
    const tn_ninja_project *project = p->project;
    for (const tn_ninja_entry *entry = project->log.entries.at; entry < p->entries + p->build.count;
         entry++)
        p->expires[entry->statement] = entry->mtime + entry->end - entry->start + MTIME_TOLERANCE;
    for (const tn_ninja_entry *entry = p->entries; entry < p->entries + p->build.count; entry++) {
        p->is_new[entry->statement] =
            !project->file.statements.at[entry->statement].restat && has_fresh_mtime(p, entry, 1);
        TN_EACH (parent, project->graph.parents, entry->statement)
            p->is_consumed[*parent] = true;
    }
    tn_mark_ancestors(&project->graph, p->is_consumed);
}

/* ninja's order explains the log with few slots that no logged command ever had. */
static bool fits_order(const planner *p)
{
    return p->load.slots <= 2 * p->load.peak;
}

/* Without the outputs, it shows only in that the build has taken nothing for up to date. */
static bool may_follow_clean(planner *p, bool is_live)
{
    const tn_ninja_statement *statements = p->project->file.statements.at;
    for (size_t i = 0; i < p->project->graph.nodes.count; i++)
        if (p->is_consumed[i] && !has_run(p, i) && !statements[i].is_phony &&
            !statements[i].is_generator)
            return false;
    find_pending(p, true);
    /* That a restat output was written shows only by mtimes that keep up with the clock. */
    bool shows_clock = is_live;
    for (const tn_ninja_entry *entry = p->entries; entry < p->entries + p->build.count; entry++)
        shows_clock |=
            entry->start >= p->entries[0].end &&
            (!statements[entry->statement].restat || has_fresh_mtime(p, entry, -MTIME_TOLERANCE));
    for (const tn_ninja_entry *entry = p->entries; entry < p->entries + p->build.count; entry++)
        if (statements[entry->statement].restat && !isnan(entry->mtime) &&
            !(shows_clock && has_fresh_mtime(p, entry, MTIME_TOLERANCE)))
            return false;
    return fits_order(p) || (is_live && !p->load.was_full);
}

/* Whether all that ran leads to the last statement, or to phony targets that it completed. */
static bool has_reached_target(const planner *p)
{
    const tn_tool_graph *graph = &p->project->graph;
    memset(p->marks, 0, graph->nodes.count);
    p->marks[p->entries[p->build.count - 1].statement] = true;
    for (size_t i = 0; i < graph->nodes.count; i++) {
        uint32_t node = graph->order[i];
        if (p->project->file.statements.at[node].is_phony && p->load.ready_at[node] < INFINITY)
            TN_EACH (parent, graph->parents, node)
                p->marks[node] |= p->marks[*parent];
    }
    tn_mark_ancestors(graph, p->marks);
    for (uint32_t i = 0; i < p->build.count; i++)
        if (!p->marks[p->entries[i].statement])
            return false;
    return true;
}

/* Of the statements that ran and that none used: all, and those that a pending one needs. */
typedef struct {
    uint32_t all;
    uint32_t awaited;
} unused_outputs;

static unused_outputs count_unused(const planner *p)
{
    const tn_tool_graph *graph = &p->project->graph;
    for (size_t i = 0; i < graph->nodes.count; i++)
        p->marks[i] = graph->nodes.at[i].is_task && !has_run(p, i);
    tn_mark_ancestors(graph, p->marks);
    unused_outputs unused = {0};
    for (uint32_t i = 0; i < p->build.count; i++) {
        uint32_t statement = p->entries[i].statement;
        unused.all += !p->is_consumed[statement] && p->project->is_default[statement];
        unused.awaited += !p->is_consumed[statement] && p->marks[statement];
    }
    return unused;
}

/* Whether the log was copied, without its outputs, before a repeat of an earlier build would have
 * ended. That tells a build which has come to a barrier from one that had that for its target. */
static bool is_snapshot(const planner *p)
{
    const tn_tool_graph *graph = &p->project->graph;
    double rest = 0;
    for (size_t i = 0; i < graph->nodes.count; i++)
        if (graph->nodes.at[i].is_task && !has_run(p, i))
            rest += graph->nodes.at[i].time;
    double age = p->project->log.saved_at - p->date - p->entries[p->build.count - 1].end;
    return p->was_cleaned && age > MTIME_TOLERANCE && age < rest;
}

/* A build of some targets leaves others pending too, but ends in its targets. One that stops short
 * leaves outputs that await their use, or is part way through many that nothing uses. */
static tn_run_state judge(const planner *p, bool is_last, bool is_live)
{
    if (p->pending == 0 || (!is_live && has_reached_target(p) && !is_snapshot(p)))
        return TN_RUN_COMPLETE;
    unused_outputs unused = count_unused(p);
    if (is_live && unused.all > 0)
        return TN_RUN_UNDER_WAY;
    bool is_amid_leaves = p->load.was_full && 2 * unused.all >= p->build.count;
    if (is_last && fits_order(p) && (unused.awaited > 0 || is_amid_leaves))
        return TN_RUN_UNDER_WAY;
    return unused.awaited > 0 ? TN_RUN_FAILED : TN_RUN_COMPLETE;
}

/* Compaction keeps a statement's last entry only, so later builds make holes in earlier ones. */
static bool is_whole_after_compaction(const planner *p)
{
    const tn_ninja_project *project = p->project;
    for (size_t i = 0; i < project->graph.nodes.count; i++)
        if (project->first_entry[i] < project->log.compacted && project->is_default[i] &&
            !project->file.statements.at[i].is_phony && !has_run(p, i))
            return false;
    return true;
}

/* Until a command has had to wait, the log shows only that -j is no less than the peak. */
static uint32_t earlier_peak(planner *p)
{
    const tn_ninja_log *log = &p->project->log;
    tn_list largest = {0};
    for (const tn_list *build = log->builds.at; build->first < p->build.first; build++)
        largest = build->count >= largest.count ? *build : largest;
    tn_interval *ran = TN_ARRAY(&p->arena, tn_interval, largest.count);
    for (uint32_t i = 0; ran && i < largest.count; i++) {
        const tn_ninja_entry *entry = &log->entries.at[largest.first + i];
        ran[i] = (tn_interval){entry->start, entry->end, 1};
    }
    return ran ? tn_peak_load(tn_find_load_levels(ran, largest.count, &p->arena)) : 0;
}

static uint32_t start_running(planner *p)
{
    if (!fits_order(p) && p->load.was_full)
        p->load.slots = p->load.peak;
    uint32_t least = p->load.was_full ? 1 : earlier_peak(p);
    p->load.slots = (uint32_t)fmax(p->load.slots, fmax(least, 1));
    tn_start_running_statements(p->project, &p->load, &p->arena);
    return p->load.slots;
}

static tn_ninja_plan make_plan(planner *p, bool is_last, bool is_live)
{
    if (p->build.first < p->project->log.compacted)
        return (tn_ninja_plan){.state = is_whole_after_compaction(p) ? TN_RUN_COMPLETE
                                                                     : TN_RUN_FRAGMENT};
    note_what_ran(p);
    p->sees_outputs = is_last && can_see_outputs(p);
    p->was_cleaned = is_last && !p->sees_outputs && may_follow_clean(p, is_live);
    if (!p->was_cleaned)
        find_pending(p, false);
    if (p->arena.failed)
        return (tn_ninja_plan){0};
    tn_ninja_plan plan = {.state = judge(p, is_last, is_live), .pending = p->pending};
    if (plan.state != TN_RUN_UNDER_WAY) {
        tn_ninja_select_build(p->project, p->build);
        return plan;
    }
    plan.slots = start_running(p);
    for (size_t i = 0; i < p->project->graph.nodes.count; i++)
        plan.is_partial |= p->project->is_default[i] && !p->is_consumed[i] &&
                           !p->project->graph.nodes.at[i].is_task &&
                           !p->project->file.statements.at[i].is_phony &&
                           !p->project->file.statements.at[i].is_generator;
    return plan;
}

tn_status tn_plan_ninja_build(tn_ninja_project *project, uint32_t number, bool is_live,
                              tn_ninja_plan *plan, tn_error *err)
{
    const tn_ninja_log *log = &project->log;
    size_t count = project->graph.nodes.count;
    tn_list build = log->builds.at[number - 1];
    planner p = {project, &log->entries.at[build.first], build,
                 .date = tn_ninja_build_date(log, &project->file, build)};
    p.is_consumed = TN_ARRAY(&p.arena, bool, count);
    p.is_new = TN_ARRAY(&p.arena, bool, count);
    p.expires = TN_ARRAY(&p.arena, double, count);
    p.marks = TN_ARRAY(&p.arena, bool, count);
    tn_ninja_select_build(project, build);
    bool is_last = number == log->builds.count;
    if (!p.arena.failed)
        *plan = make_plan(&p, is_last, is_last && is_live);
    bool failed = p.arena.failed;
    tn_arena_free(&p.arena);
    return failed ? tn_no_memory(err) : TN_OK;
}
