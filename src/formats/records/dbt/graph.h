/* The graph that dbt runs, from its manifest.json. */
#ifndef TN_FORMATS_RECORDS_DBT_GRAPH_H
#define TN_FORMATS_RECORDS_DBT_GRAPH_H

#include <jansson.h>

#include "formats/records/tool_graph.h"

/* Start from {0}. Add the nodes of the results, in the order of their ids, then the manifest. */
typedef struct {
    tn_tool_graph tool;
    tn_names ids;    /* [nodes] */
    size_t selected; /* so many of the first nodes are in the results, if only as skipped */
} tn_dbt_graph;

/* Adds a node, if it is new. TN_NONE when memory runs out. */
uint32_t tn_dbt_node(tn_dbt_graph *graph, const char *id);

/* Adds the manifest's nodes and edges, and if it `is_build` those that `dbt build` adds for tests.
 * Sorts the graph, and sets its kinds, which borrow from the manifest, and priorities. */
tn_status tn_add_dbt_manifest(tn_dbt_graph *graph, json_t *manifest, bool is_build, tn_where where,
                              tn_error *err);

void tn_dbt_graph_free(tn_dbt_graph *graph);

#endif
