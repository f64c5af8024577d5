/* Whether a graph is the one that a run followed. A tool may have rewritten it since. */
#ifndef TN_FORMATS_RECORDS_MATCH_H
#define TN_FORMATS_RECORDS_MATCH_H

#include "model/model.h"

typedef struct {
    const char *graph; /* its file */
    const char *noun;  /* what the tool calls its tasks */
    size_t tasks;
    size_t unknown;      /* tasks that the graph lacks */
    size_t contradicted; /* edges that the run did not keep to */
} tn_graph_match;

/* Fails if most tasks are unknown. */
tn_status tn_refuse_mismatch(const tn_model *model, const tn_graph_match *match, tn_error *err);

/* If there is any, warns, and makes a complete run a mismatched one. */
void tn_warn_of_mismatch(tn_model *model, const tn_graph_match *match, const tn_listener *listener);

#endif
