/* The task graph of a page. The first two set arena->failed if memory runs out. */
#ifndef TN_REPORT_GRAPH_DIAGRAM_H
#define TN_REPORT_GRAPH_DIAGRAM_H

#include "report/page.h"
#include "report/pictures.h"

/* A node for each task; of a large graph, one for each band of levels. */
tn_diagram tn_graph_diagram(const tn_graph_picture *picture, tn_arena *arena);

const char *tn_graph_caption(const tn_graph_picture *picture, tn_arena *arena);

/* A table, unless criticality is unknown or comes from one run. */
void tn_print_critical_tasks(tn_page *page, const tn_graph_picture *picture);

#endif
