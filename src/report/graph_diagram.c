#include "report/graph_diagram.h"

#include "base/heap.h"
#include "model/ranks.h"
#include "report/text/text.h"

enum { MOST_TASKS = 2000, MOST_EDGES = 20000, BANDS = 16, LISTED_TASKS = 10 };

static bool is_drawn_whole(const tn_graph *graph)
{
    return graph->tasks.count <= MOST_TASKS && graph->edges.count <= MOST_EDGES;
}

static double criticality_of(const tn_graph_picture *picture, tn_task_id task)
{
    return picture->tasks.count > 0 ? picture->tasks.at[task].criticality.value : NAN;
}

static tn_diagram draw_tasks(const tn_graph_picture *picture, const double *level, tn_arena *arena)
{
    const tn_graph *graph = picture->graph;
    tn_diagram d = {0};
    TN_SLICE_TAKE(d.nodes, arena, graph->tasks.count);
    for (tn_task_id task = 0; task < d.nodes.count; task++)
        d.nodes.at[task] = (tn_diagram_node){tn_name(&graph->names, task), (uint32_t)level[task],
                                             criticality_of(picture, task), NAN, false};
    TN_SLICE_TAKE(d.edges, arena, graph->edges.count);
    for (size_t i = 0; i < d.edges.count; i++)
        d.edges.at[i] =
            (tn_diagram_edge){.from = graph->edges.at[i].from, .to = graph->edges.at[i].to};
    return d;
}

static tn_diagram draw_bands(const tn_graph_picture *picture, const double *level, tn_arena *arena)
{
    uint32_t deepest = 0;
    for (tn_task_id task = 0; task < picture->graph->tasks.count; task++)
        deepest = (uint32_t)fmax(deepest, level[task]);
    uint32_t thickness = 1 + deepest / BANDS;
    double tasks[BANDS] = {0};
    double most[BANDS] = {0};
    for (tn_task_id task = 0; task < picture->graph->tasks.count; task++) {
        uint32_t band = (uint32_t)level[task] / thickness;
        tasks[band]++;
        most[band] =
            picture->tasks.count > 0 ? fmax(most[band], criticality_of(picture, task)) : NAN;
    }
    tn_diagram d = {0};
    TN_SLICE_TAKE(d.nodes, arena, deepest / thickness + 1);
    for (uint32_t band = 0; band < d.nodes.count; band++) {
        const char *name = tn_arena_format(arena, "%s level %u: %s task%s",
                                           thickness > 1 ? "from" : "at", band * thickness + 1,
                                           tn_grouped(tasks[band]).text, tn_plural(tasks[band]));
        d.nodes.at[band] = (tn_diagram_node){name, band, most[band], NAN, false};
    }
    TN_SLICE_TAKE(d.edges, arena, deepest / thickness);
    for (uint32_t band = 0; band < d.edges.count; band++)
        d.edges.at[band] = (tn_diagram_edge){.from = band, .to = band + 1};
    return d;
}

tn_diagram tn_graph_diagram(const tn_graph_picture *picture, tn_arena *arena)
{
    double *level = TN_ARRAY(arena, double, picture->graph->tasks.count);
    if (!level)
        return (tn_diagram){0};
    tn_rank_by_level(picture->graph, level);
    return (is_drawn_whole(picture->graph) ? draw_tasks : draw_bands)(picture, level, arena);
}

static const char *explain_colours(const tn_graph_picture *picture, tn_arena *arena)
{
    if (picture->tasks.count == 0)
        return "";
    if (picture->at_mean_times)
        return " A dark task is critical: the plan would end later if it took longer.";
    return tn_arena_format(
        arena,
        " A task's criticality is the share of runs that would have ended later had it taken "
        "longer, here from %s replications of %s%s.",
        tn_grouped((double)picture->replications).text,
        picture->heuristic ? "the allocation by " : "this allocation",
        picture->heuristic ? picture->heuristic : "");
}

const char *tn_graph_caption(const tn_graph_picture *picture, tn_arena *arena)
{
    bool whole = is_drawn_whole(picture->graph);
    const char *colours = explain_colours(picture, arena);
    if (!colours)
        return NULL;
    return tn_arena_format(
        arena, "Tasks: %s. Edges: %s.%s%s%s", tn_grouped((double)picture->graph->tasks.count).text,
        tn_grouped((double)picture->graph->edges.count).text,
        whole ? "" : " That is too many to draw, so tasks are counted by level.", colours,
        whole || !*colours ? "" : " Each box has the colour of its most critical task.");
}

void tn_print_critical_tasks(tn_page *page, const tn_graph_picture *picture)
{
    if (picture->replications <= 1)
        return;
    tn_arena scratch = {0};
    tn_heap heap = tn_heap_create(picture->tasks.count, &scratch);
    page->failed |= scratch.failed;
    for (tn_task_id task = 0; !scratch.failed && task < picture->tasks.count; task++)
        if (criticality_of(picture, task) > 0)
            tn_heap_push(&heap, task, -criticality_of(picture, task));
    tn_table table = {.page = page, .columns = "llrl"};
    if (heap.count > 0)
        tn_cells(&table, "most critical task|on|criticality|");
    for (size_t i = 0; i < LISTED_TASKS && heap.count > 0; i++) {
        const tn_task_figures *task = &picture->tasks.at[tn_heap_pop(&heap).item];
        tn_cell(&table, "%s", task->id);
        tn_cell(&table, "%s", task->processor);
        tn_interval_cells(&table, task->criticality);
    }
    tn_table_print(&table);
    tn_arena_free(&scratch);
}
