/* The task graph of a page. Criticality comes from a run of its own, so that asking for a page
 * changes no digit of the answer. */
#include <math.h>

#include "base/heap.h"
#include "model/ranks.h"
#include "report/text/table.h"
#include "study/details.h"
#include "study/pictures/picture.h"

enum {
    MOST_TASKS = 2000, /* a larger graph is summarised in bands of levels */
    MOST_EDGES = 20000,
    BANDS = 16,
    LISTED_TASKS = 10,
    FIRST_REPLICATIONS = 16, /* doubled while within both of the next limits */
    MOST_REPLICATIONS = 4096,
    MOST_FIRINGS = 2000000
};

typedef struct {
    const tn_graph *graph;
    const tn_result *details; /* a record for each task, or NULL */
    double replications;
    double *level; /* [tasks] */
    uint32_t levels;
    tn_result *diagram;
} drawing;

static tn_status replicate(tn_run *run, const tn_prepared_model *prepared, tn_error *err)
{
    if (prepared->compiling.at_mean_times)
        return tn_run_extend(run, 1, NULL, err);
    uint64_t most_firings = prepared->experiment.net->platform ? MOST_FIRINGS / 20 : MOST_FIRINGS;
    TN_TRY(tn_run_extend(run, FIRST_REPLICATIONS, NULL, err));
    while (2 * run->sample.count <= MOST_REPLICATIONS && 2 * run->firings <= most_firings)
        TN_TRY(tn_run_extend(run, run->sample.count, NULL, err));
    return TN_OK;
}

static tn_status find_details(drawing *d, const tn_result *result, tn_prepared_model *prepared,
                              tn_error *err)
{
    const tn_result *given = tn_result_get(result, "tasks");
    if (tn_result_get(tn_result_at(given, 0), "criticality")) {
        d->details = given;
        d->replications = tn_number_of(result, "replications");
        return TN_OK;
    }
    if (!tn_runs_each_task(prepared))
        return TN_OK;
    tn_record_details(prepared);
    tn_run run;
    tn_status status =
        tn_run_init(&run, &prepared->experiment, tn_side_run_settings(prepared), err);
    if (status == TN_OK)
        status = replicate(&run, prepared, err);
    if (status == TN_OK) {
        tn_result *details = tn_put_list(d->diagram, "details");
        tn_put_details(details, prepared, &run);
        d->details = details;
        d->replications = (double)run.sample.count;
    }
    tn_run_free(&run);
    return status;
}

static double criticality_of(const drawing *d, tn_task_id task)
{
    return tn_number_of(tn_result_at(d->details, task), "criticality");
}

static void find_levels(drawing *d)
{
    tn_rank_by_level(d->graph, d->level);
    for (tn_task_id task = 0; task < d->graph->tasks.count; task++)
        d->levels = (uint32_t)fmax(d->levels, d->level[task] + 1);
}

static void put_node(tn_result *nodes, const char *name, uint32_t level, double criticality)
{
    tn_result *node = tn_put_record(nodes, NULL);
    tn_put_text(node, "name", name);
    tn_put_count(node, "level", level);
    tn_put_number(node, "criticality", criticality);
}

static void put_tasks(const drawing *d)
{
    const tn_graph *graph = d->graph;
    tn_result *nodes = tn_put_list(d->diagram, "nodes");
    tn_result *edges = tn_put_list(d->diagram, "edges");
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        put_node(nodes, tn_name(&graph->names, task), (uint32_t)d->level[task],
                 criticality_of(d, task));
    for (size_t i = 0; i < graph->edges.count; i++)
        tn_put_diagram_edge(edges, graph->edges.at[i].from, graph->edges.at[i].to);
}

static void put_bands(const drawing *d)
{
    uint32_t thickness = 1 + (d->levels - 1) / BANDS;
    double tasks[BANDS] = {0};
    double most[BANDS] = {0};
    for (tn_task_id task = 0; task < d->graph->tasks.count; task++) {
        uint32_t band = (uint32_t)d->level[task] / thickness;
        tasks[band]++;
        most[band] = d->details ? fmax(most[band], criticality_of(d, task)) : NAN;
    }
    tn_result *nodes = tn_put_list(d->diagram, "nodes");
    tn_result *edges = tn_put_list(d->diagram, "edges");
    for (uint32_t band = 0; band * thickness < d->levels; band++) {
        char name[96];
        snprintf(name, sizeof name, "%s level %u: %s task%s", thickness > 1 ? "from" : "at",
                 band * thickness + 1, tn_grouped(tasks[band]).text, tasks[band] == 1 ? "" : "s");
        put_node(nodes, name, band, most[band]);
        if (band > 0)
            tn_put_diagram_edge(edges, band - 1, band);
    }
}

static void put_most_critical(const drawing *d, tn_heap *heap)
{
    tn_result *list = tn_put_list(d->diagram, "critical");
    for (tn_task_id task = 0; task < d->graph->tasks.count; task++)
        if (criticality_of(d, task) > 0)
            tn_heap_push(heap, task, -criticality_of(d, task));
    for (size_t i = 0; i < LISTED_TASKS && heap->count > 0; i++)
        tn_put_copy(list, tn_result_at(d->details, tn_heap_pop(heap).item));
}

static void put_caption(const drawing *d, const tn_prepared_model *prepared, bool whole)
{
    char colours[256] = "";
    if (d->details && prepared->compiling.at_mean_times)
        snprintf(colours, sizeof colours,
                 " A dark task is critical: the plan would end later if it took longer.");
    else if (d->details)
        snprintf(
            colours, sizeof colours,
            " A task's criticality is the share of runs that would have ended later had it taken "
            "longer, here from %s replications of %s%s.",
            tn_grouped(d->replications).text,
            prepared->heuristic ? "the allocation by " : "this allocation",
            prepared->heuristic ? prepared->heuristic->name : "");
    char caption[512];
    snprintf(caption, sizeof caption, "Tasks: %s. Edges: %s.%s%s%s",
             tn_grouped((double)d->graph->tasks.count).text,
             tn_grouped((double)d->graph->edges.count).text,
             whole ? "" : " That is too many to draw, so tasks are counted by level.", colours,
             whole || !d->details ? "" : " Each box has the colour of its most critical task.");
    tn_put_text(d->diagram, "caption", caption);
}

tn_status tn_put_graph_diagram(tn_result *aside, const tn_command *command,
                               tn_prepared_model *prepared, tn_error *err)
{
    const tn_graph *graph = &command->model->graph;
    drawing d = {.graph = graph, .diagram = tn_put_record(aside, "graph")};
    TN_TRY(find_details(&d, command->result, prepared, err));
    tn_arena scratch = {0};
    d.level = TN_ARRAY(&scratch, double, graph->tasks.count);
    tn_heap heap = tn_heap_create(graph->tasks.count, &scratch);
    tn_status status = scratch.failed ? tn_no_memory(err) : TN_OK;
    if (status == TN_OK) {
        bool whole = graph->tasks.count <= MOST_TASKS && graph->edges.count <= MOST_EDGES;
        find_levels(&d);
        put_caption(&d, prepared, whole);
        (whole ? put_tasks : put_bands)(&d);
        if (d.replications > 1)
            put_most_critical(&d, &heap);
    }
    tn_arena_free(&scratch);
    return status;
}
