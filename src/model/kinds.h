/* The kind of each task: tasks of one kind run the same program. */
#ifndef TN_MODEL_KINDS_H
#define TN_MODEL_KINDS_H

#include "model/graph.h"

/* A name without the numbers at its end: mProject_ID0000004 gives mProject, and gemm_2_1 gemm. One
 * that is all numbers stays whole. The caller frees it. NULL when memory runs out. */
char *tn_stem(const char *name);

/* Does nothing if `kind` is NULL or empty. */
tn_status tn_set_kind(tn_graph *graph, tn_task_id task, const char *kind, tn_error *err);

/* The kind that the file gives a task, else the stem of its id, which is put in the arena. NULL
 * when memory runs out. */
const char *tn_kind_name(const tn_graph *graph, tn_task_id task, tn_arena *arena);

#endif
