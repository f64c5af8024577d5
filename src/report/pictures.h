/* What plots, pages and traces need beyond the answer. It borrows from the model and the options.
 */
#ifndef TN_REPORT_PICTURES_H
#define TN_REPORT_PICTURES_H

#include "report/figures.h"
#include "report/spans.h"

typedef struct {
    const char *name;
    uint32_t level;
    double criticality; /* of a task; else NaN */
    double tokens;      /* of a place; else NaN */
    bool immediate;
} tn_diagram_node;

typedef struct {
    uint32_t from;
    uint32_t to;
    const char *label; /* may be NULL */
    bool inhibits;
} tn_diagram_edge;

typedef struct {
    TN_SLICE(tn_diagram_node) nodes;
    TN_SLICE(tn_diagram_edge) edges;
    bool is_net;
} tn_diagram;

typedef struct {
    const tn_graph *graph; /* NULL if there is none to draw */
    tn_task_list tasks;    /* empty if their criticality is unknown */
    uint64_t replications; /* behind it */
    bool at_mean_times;
    const char *heuristic; /* NULL for the model's own allocation */
} tn_graph_picture;

typedef struct {
    tn_name_list groups;
    TN_SLICE(tn_span) spans; /* stacked */
    bool complete;           /* it was not cut short */
} tn_trace;

typedef struct {
    const char *name; /* of the model */
    tn_unit unit;
    uint64_t seed;

    /* Each of these is empty unless its file was asked for. */
    tn_name_list words; /* of the command line that repeats the answer */
    tn_graph_picture graph;
    tn_diagram net;
    tn_trace trace;
} tn_pictures;

#endif
