#include "formats/records/ninja/project.h"

#include <string.h>

/* CMake names a rule after its work and its target, as in C_COMPILER__zlib_Debug. GN names one
 * after the target alone, as in __base_version___rule. */
static const char *kind_of_rule(const char *rule, tn_arena *arena)
{
    const char *target = strstr(rule, "__");
    if (!target)
        return rule;
    return target == rule ? "action" : tn_arena_format(arena, "%.*s", (int)(target - rule), rule);
}

static bool add_nodes(tn_ninja_project *project)
{
    const tn_ninja_file *file = &project->file;
    const char **kinds = TN_ARRAY(&project->arena, const char *, file->rules.list.count);
    if (!kinds || !TN_RESERVE(project->graph.nodes, file->statements.count))
        return false;
    for (uint32_t rule = 0; rule < file->rules.list.count; rule++)
        kinds[rule] = kind_of_rule(tn_name(&file->rules, rule), &project->arena);
    for (size_t i = 0; i < file->statements.count; i++) {
        const tn_ninja_statement *statement = &file->statements.at[i];
        tn_tool_node node = TN_IDLE_NODE;
        node.id = tn_name(&file->paths, statement->output);
        node.kind = statement->is_phony ? "unknown" : kinds[statement->rule];
        project->graph.nodes.at[project->graph.nodes.count++] = node;
    }
    return true;
}

static bool add_edges(tn_ninja_project *project, tn_arena *scratch)
{
    const tn_ninja_file *file = &project->file;
    tn_pair *pairs = TN_ARRAY(scratch, tn_pair, file->inputs.count);
    if (!pairs)
        return false;
    for (uint32_t i = 0; i < file->inputs.count; i++) {
        const tn_ninja_input *input = &file->inputs.at[i];
        tn_pair edge = {input->statement, file->producers.at[input->path]};
        if (edge.item != TN_NONE && !TN_PUSH(project->graph.edges, edge))
            return false;
        pairs[i] = (tn_pair){input->statement, i};
    }
    project->inputs = tn_group(pairs, file->inputs.count, file->statements.count, &project->arena);
    return true;
}

static void find_defaults(tn_ninja_project *project)
{
    const tn_ninja_file *file = &project->file;
    memset(project->is_default, file->defaults.count == 0, file->statements.count);
    for (size_t i = 0; i < file->defaults.count; i++)
        if (file->producers.at[file->defaults.at[i]] != TN_NONE)
            project->is_default[file->producers.at[file->defaults.at[i]]] = true;
    tn_mark_ancestors(&project->graph, project->is_default);
}

/* In v5, `ninja clean` or `ninja install` logs one line without an mtime, which is not told from
 * the next build unless the end times fall. */
static bool begins_with_other_build(const tn_ninja_project *project, tn_list build)
{
    const tn_ninja_entry *entries = &project->log.entries.at[build.first];
    return build.count > 1 && isnan(entries[0].mtime) &&
           !project->is_default[entries[0].statement] &&
           project->is_default[entries[1].statement] &&
           !project->file.statements.at[entries[0].statement].is_phony;
}

static bool split_off_other_builds(tn_ninja_project *project)
{
    tn_ninja_log *log = &project->log;
    size_t count = log->builds.count;
    size_t more = 0;
    for (size_t i = 0; i < count; i++)
        more += begins_with_other_build(project, log->builds.at[i]);
    if (!TN_RESERVE(log->builds, more))
        return false;
    log->builds.count += more;
    for (size_t i = count; i-- > 0;) {
        tn_list build = log->builds.at[i];
        uint32_t other = begins_with_other_build(project, build);
        log->builds.at[i + more] = (tn_list){build.first + other, build.count - other};
        if (other)
            log->builds.at[i + --more] = (tn_list){build.first, 1};
    }
    return true;
}

/* Ready statements run in the order of the file. From ninja 1.12, which brought the log's v6, the
 * one with the longest chain of commands between it and a target goes first. */
static void set_priorities(tn_ninja_project *project, bool *is_wanted, uint32_t *chain)
{
    tn_tool_graph *graph = &project->graph;
    size_t count = graph->nodes.count;
    for (size_t i = 0; i < count; i++)
        is_wanted[i] = project->is_default[i] || project->first_entry[i] != TN_NONE;
    tn_mark_ancestors(graph, is_wanted);
    for (size_t i = count; i-- > 0;) {
        uint32_t node = graph->order[i];
        if (project->log.version > 5 && is_wanted[node])
            chain[node] += !project->file.statements.at[node].is_phony;
        TN_EACH (parent, graph->parents, node)
            chain[*parent] = chain[node] > chain[*parent] ? chain[node] : chain[*parent];
        graph->nodes.at[node].priority = (chain[node] + 1.0) * (double)count - node;
    }
}

static tn_status join(tn_ninja_project *project, tn_arena *scratch, tn_error *err)
{
    size_t count = project->file.statements.count;
    bool *is_wanted = TN_ARRAY(scratch, bool, count);
    uint32_t *chain = TN_ARRAY(scratch, uint32_t, count);
    project->is_default = TN_ARRAY(&project->arena, bool, count);
    project->first_entry = TN_ARRAY(&project->arena, uint32_t, count);
    if (!add_nodes(project) || !add_edges(project, scratch) || scratch->failed ||
        project->arena.failed)
        return tn_no_memory(err);
    TN_TRY(tn_tool_graph_sort(&project->graph, err));
    memset(project->first_entry, 0xFF, count * sizeof *project->first_entry);
    for (uint32_t i = (uint32_t)project->log.entries.count; i-- > 0;)
        project->first_entry[project->log.entries.at[i].statement] = i;
    find_defaults(project);
    set_priorities(project, is_wanted, chain);
    return split_off_other_builds(project) ? TN_OK : tn_no_memory(err);
}

tn_status tn_ninja_project_join(tn_ninja_project *project, tn_error *err)
{
    tn_arena scratch = {0};
    tn_status status = join(project, &scratch, err);
    tn_arena_free(&scratch);
    return status;
}

void tn_ninja_select_build(tn_ninja_project *project, tn_list build)
{
    tn_tool_node *nodes = project->graph.nodes.at;
    for (size_t i = 0; i < project->graph.nodes.count; i++) {
        nodes[i].is_task = false;
        nodes[i].ran = TN_IDLE_NODE.ran;
        nodes[i].time = NAN;
        nodes[i].line = 0;
    }
    /* A statement that has not run in this build has the time that it took last. */
    for (uint32_t i = 0; i < build.first + build.count; i++) {
        const tn_ninja_entry *entry = &project->log.entries.at[i];
        tn_tool_node *node = &nodes[entry->statement];
        node->time = round(1000 * (entry->end - entry->start)) / 1000;
        node->line = entry->line;
        node->is_task = i >= build.first;
        if (node->is_task)
            node->ran = (tn_interval){entry->start, entry->end, 1};
    }
}

const double *tn_ninja_ranks(const tn_ninja_project *project, tn_arena *arena)
{
    const tn_ninja_file *file = &project->file;
    const tn_tool_node *nodes = project->graph.nodes.at;
    size_t count = project->graph.nodes.count;
    double *rank = TN_ARRAY(arena, double, count);
    bool *is_queued = TN_ARRAY(arena, bool, count);
    for (size_t i = 0; rank && is_queued && i < count; i++) {
        uint32_t node = project->graph.order[i];
        double worst = INFINITY;
        is_queued[node] = nodes[node].is_task;
        TN_EACH (id, project->inputs, node) {
            uint32_t parent = file->producers.at[file->inputs.at[*id].path];
            if (parent == TN_NONE || parent == node)
                continue;
            if (!nodes[parent].is_task)
                worst = fmin(worst, rank[parent]);
            is_queued[node] |= file->statements.at[node].is_phony && is_queued[parent] &&
                               !file->inputs.at[*id].is_order_only;
        }
        rank[node] = is_queued[node] ? fmin(worst, nodes[node].priority) : worst;
    }
    return is_queued ? rank : NULL;
}

void tn_ninja_project_free(tn_ninja_project *project)
{
    tn_ninja_file_free(&project->file);
    tn_ninja_log_free(&project->log);
    tn_tool_graph_free(&project->graph);
    tn_arena_free(&project->arena);
}
