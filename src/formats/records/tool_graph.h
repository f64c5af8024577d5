/* A tool's own graph, of which a run takes some nodes as its tasks. The others only pass their
 * parents on: targets that are phony or up to date, models that were not selected. */
#ifndef TN_FORMATS_RECORDS_TOOL_GRAPH_H
#define TN_FORMATS_RECORDS_TOOL_GRAPH_H

#include "formats/records/intervals.h"

typedef struct {
    const char *id; /* borrowed, as is the kind */
    const char *kind;
    bool is_task;
    tn_interval ran;
    double time; /* NaN if the record has none */
    double priority;
    double memory;
    tn_list uses; /* in the model's graph.uses */
    uint32_t failures;
    uint32_t line;
} tn_tool_node;

#define TN_IDLE_NODE ((tn_tool_node){.ran = {NAN, NAN, 1}, .time = NAN})

/* Start from {0}. Add nodes and edges, and sort it. */
typedef struct {
    TN_VECTOR(tn_tool_node) nodes;
    TN_VECTOR(tn_pair) edges; /* a child and its parent; they may repeat */

    /* Set by tn_tool_graph_sort. */
    tn_groups parents;  /* without the edges that close a cycle */
    uint32_t *order;    /* [nodes]; parents first */
    bool *closes_cycle; /* [nodes]; with other nodes: an edge to itself is merely dropped */

    tn_arena arena;
} tn_tool_graph;

/* After more edges, but no more nodes, it may be sorted again. O(nodes + edges). */
tn_status tn_tool_graph_sort(tn_tool_graph *graph, tn_error *err);

/* Given a mark for each node, marks their ancestors too. */
void tn_mark_ancestors(const tn_tool_graph *graph, bool *marked);

/* Appends a need to graph.uses, and adds its pool to the machine if that is new. */
tn_status tn_use_pool(tn_model *model, const char *name, uint32_t size, uint32_t amount,
                      tn_error *err);

/* Makes the model's graph, machine and progress, and completes model->recorded, as intervals.h
 * says. An edge whose child started before its parent finished is left out, and counted in
 * *contradicted. A node that is no task becomes one of no time where that saves a great many edges,
 * so that the cost stays O(nodes + edges). */
tn_status tn_model_of_run(tn_model *model, const tn_tool_graph *graph, double now,
                          size_t *contradicted, tn_error *err);

void tn_tool_graph_free(tn_tool_graph *graph);

#endif
