/* A build file and its log, joined. */
#ifndef TN_FORMATS_RECORDS_NINJA_PROJECT_H
#define TN_FORMATS_RECORDS_NINJA_PROJECT_H

#include "formats/records/ninja/log.h"
#include "formats/records/tool_graph.h"

/* Start from {0}, and parse the file and the log into it. */
typedef struct {
    tn_ninja_file file;
    tn_ninja_log log;

    /* Set by tn_ninja_project_join. */
    tn_tool_graph graph;   /* a node for each statement, with its id, kind and priority */
    tn_groups inputs;      /* of each statement, among file.inputs */
    bool *is_default;      /* [statements]: ninja builds it if no target is named */
    uint32_t *first_entry; /* [statements], or TN_NONE */
    tn_arena arena;
} tn_ninja_project;

tn_status tn_ninja_project_join(tn_ninja_project *project, tn_error *err);

/* Makes the statements of a build the graph's only tasks. */
void tn_ninja_select_build(tn_ninja_project *project, tn_list build);

/* A phony statement with a new input waits in the queue like any other, and so do the tasks behind
 * it. Returns the priorities with that in them, [statements]; NULL if memory runs out. */
const double *tn_ninja_ranks(const tn_ninja_project *project, tn_arena *arena);

void tn_ninja_project_free(tn_ninja_project *project);

#endif
