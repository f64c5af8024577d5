#include "formats/records/ninja/running.h"

#include "base/heap.h"

/* Seconds within which ninja's answer to one end may come after the next. */
#define REACTION 0.01

static bool has_ended(const tn_tool_node *node)
{
    return !isnan(node->ran.finish);
}

static bool is_pending(const tn_tool_node *node)
{
    return node->is_task && !has_ended(node);
}

static void find_ready_times(const tn_ninja_project *project, double *ready_at)
{
    const tn_tool_graph *graph = &project->graph;
    for (size_t i = 0; i < graph->nodes.count; i++) {
        uint32_t node = graph->order[i];
        ready_at[node] = -INFINITY;
        TN_EACH (parent, graph->parents, node) {
            const tn_tool_node *own = &graph->nodes.at[*parent];
            double done = has_ended(own) ? own->ran.finish
                          : own->is_task ? INFINITY
                                         : ready_at[*parent];
            ready_at[node] = tn_larger(ready_at[node], done);
        }
    }
}

/* The pending tasks whose parents have ended, by when they did. */
static tn_heap queue_by_ready_time(const tn_tool_graph *graph, const double *ready_at,
                                   tn_arena *arena)
{
    tn_heap queue = tn_heap_create(graph->nodes.count, arena);
    for (uint32_t node = 0; !arena->failed && node < graph->nodes.count; node++)
        if (is_pending(&graph->nodes.at[node]) && ready_at[node] < INFINITY)
            tn_heap_push(&queue, node, ready_at[node]);
    return queue;
}

/* A pending task must have begun by the time that a worse one did, unless its pool was full. */
static void start_overtaken(const tn_ninja_project *project, const double *ready_at,
                            const double *rank, tn_interval *ran, tn_arena *arena)
{
    const tn_tool_graph *graph = &project->graph;
    tn_heap coming = queue_by_ready_time(graph, ready_at, arena);
    tn_heap ready = tn_heap_create(graph->nodes.count, arena);
    tn_heap starts = tn_heap_create(graph->nodes.count, arena);
    if (arena->failed)
        return;
    for (uint32_t node = 0; node < graph->nodes.count; node++)
        if (has_ended(&graph->nodes.at[node]))
            tn_heap_push(&starts, node, ran[node].start);
    while (starts.count > 0) {
        tn_heap_entry start = tn_heap_pop(&starts);
        while (coming.count > 0 && coming.entries[0].key < start.key - REACTION) {
            uint32_t node = tn_heap_pop(&coming).item;
            if (project->file.statements.at[node].pool == TN_NONE)
                tn_heap_push(&ready, node, -rank[node]);
        }
        while (ready.count > 0 && -ready.entries[0].key > graph->nodes.at[start.item].priority)
            ran[tn_heap_pop(&ready).item].start = start.key;
    }
}

static bool has_waited_for_slot(const tn_ninja_project *project, const double *ready_at)
{
    const tn_tool_graph *graph = &project->graph;
    double first_end = INFINITY;
    for (size_t i = 0; i < graph->nodes.count; i++)
        first_end = fmin(first_end, graph->nodes.at[i].ran.finish);
    for (size_t i = 0; i < graph->nodes.count; i++) {
        double start = graph->nodes.at[i].ran.start;
        if (start >= first_end && start > ready_at[i] + 5 * REACTION &&
            project->file.statements.at[i].pool == TN_NONE)
            return true;
    }
    return false;
}

tn_ninja_load tn_measure_ninja_load(const tn_ninja_project *project, tn_arena *arena)
{
    size_t count = project->graph.nodes.count;
    tn_ninja_load load = {.ready_at = TN_ARRAY(arena, double, count),
                          .rank = tn_ninja_ranks(project, arena)};
    tn_interval *ran = TN_ARRAY(arena, tn_interval, count);
    if (arena->failed)
        return load;
    for (size_t i = 0; i < count; i++)
        ran[i] = project->graph.nodes.at[i].ran;
    find_ready_times(project, load.ready_at);
    load.was_full = has_waited_for_slot(project, load.ready_at);
    load.peak = tn_peak_load(tn_find_load_levels(ran, count, arena));
    start_overtaken(project, load.ready_at, load.rank, ran, arena);
    load.slots = tn_peak_load(tn_find_load_levels(ran, count, arena));
    return load;
}

/* Those of the machine, or of a pool. */
typedef struct {
    tn_load_levels levels; /* of logged commands; those that are past are dropped */
    uint32_t left;
    double free_from;
} slots;

/* From when on logged commands leave one more slot free; infinite if there is none. */
static double next_free(slots *s)
{
    for (; s->levels.count > 0 && s->levels.at->cores >= s->left; s->levels.count--)
        s->free_from = s->levels.at++->until;
    return s->left > 0 ? s->free_from : INFINITY;
}

/* [pools + 1]; the last are the machine's. */
static slots *find_slots(const tn_ninja_project *project, uint32_t jobs, tn_arena *arena)
{
    const tn_ninja_file *file = &project->file;
    uint32_t pools = (uint32_t)file->depths.count;
    size_t count = file->statements.count;
    slots *all = TN_ARRAY(arena, slots, pools + 1);
    tn_pair *pairs = TN_ARRAY(arena, tn_pair, 2 * count);
    tn_interval *ran = TN_ARRAY(arena, tn_interval, count);
    size_t used = 0;
    for (uint32_t i = 0; !arena->failed && i < count; i++) {
        pairs[used++] = (tn_pair){pools, i};
        if (file->statements.at[i].pool != TN_NONE)
            pairs[used++] = (tn_pair){file->statements.at[i].pool, i};
    }
    tn_groups members = tn_group(pairs, used, pools + 1, arena);
    for (uint32_t pool = 0; !arena->failed && pool <= pools; pool++) {
        size_t size = 0;
        TN_EACH (member, members, pool)
            ran[size++] = project->graph.nodes.at[*member].ran;
        uint32_t depth = pool < pools && file->depths.at[pool] > 0 ? file->depths.at[pool] : jobs;
        all[pool] = (slots){tn_find_load_levels(ran, size, arena), depth, 0};
    }
    return all;
}

void tn_start_running_statements(tn_ninja_project *project, const tn_ninja_load *load,
                                 tn_arena *arena)
{
    tn_tool_node *nodes = project->graph.nodes.at;
    slots *pools = find_slots(project, load->slots, arena);
    tn_heap coming = queue_by_ready_time(&project->graph, load->ready_at, arena);
    tn_heap ready = tn_heap_create(project->graph.nodes.count, arena);
    if (arena->failed)
        return;
    slots *machine = &pools[project->file.depths.count];
    double now = INFINITY;
    for (size_t i = 0; i < project->graph.nodes.count; i++)
        now = fmin(now, nodes[i].ran.start);
    while (machine->left > 0 && coming.count + ready.count > 0) {
        now = fmax(now, next_free(machine));
        if (ready.count == 0)
            now = fmax(now, coming.entries[0].key);
        while (coming.count > 0 && coming.entries[0].key <= now) {
            uint32_t node = tn_heap_pop(&coming).item;
            tn_heap_push(&ready, node, -load->rank[node]);
        }
        uint32_t node = tn_heap_pop(&ready).item;
        uint32_t pool = project->file.statements.at[node].pool;
        double admitted = pool == TN_NONE ? now : next_free(&pools[pool]);
        if (admitted <= now) {
            nodes[node].ran.start = now;
            machine->left--;
            if (pool != TN_NONE)
                pools[pool].left--;
        } else if (admitted < INFINITY) {
            tn_heap_push(&coming, node, admitted);
        }
    }
}
