/* A compiler for each kind of workload. Each adds to an empty net, which tn_compile finishes. */
#ifndef TN_COMPILE_WORKLOADS_H
#define TN_COMPILE_WORKLOADS_H

#include "compile/runtime.h"

/* Where the jobs of a stream enter and leave a graph's net. */
typedef struct {
    tn_places sources; /* a token in each starts a job; the caller frees the array */
    tn_place_id done;
    tn_tokens sinks; /* the tokens in `done` at a job's end; all else is then as it was at first */
} tn_graph_gates;

/* Without `gates`, one job starts at once. Place, dispatcher and host p are those of processor p.
 * It uses the activities below TN_NONE / 2, and positive priorities. */
tn_status tn_build_graph(tn_builder *b, tn_graph_gates *gates, tn_error *err);

tn_status tn_build_online(tn_builder *b, tn_error *err);
tn_status tn_build_program(tn_builder *b, tn_error *err);
tn_status tn_build_stream(tn_builder *b, tn_error *err);
tn_status tn_build_types(tn_builder *b, tn_error *err);
tn_status tn_build_chains(tn_builder *b, tn_error *err);

#endif
