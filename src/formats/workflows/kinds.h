/* The kind of each task: tasks of one kind run the same program. Start from {0}. */
#ifndef TN_FORMATS_WORKFLOWS_KINDS_H
#define TN_FORMATS_WORKFLOWS_KINDS_H

#include "model/model.h"

typedef struct {
    uint32_t kind; /* among the names */
    bool is_timed; /* its mean is the file's, and does not stand in for a missing or negative one */
} tn_kind_note;

typedef struct {
    tn_names names;
    TN_VECTOR(tn_kind_note) tasks;
} tn_kinds;

/* A name without the numbers at its end: mProject_ID0000004 gives mProject, and gemm_2_1 gemm. One
 * that is all numbers stays whole. The caller frees it. NULL when memory runs out. */
char *tn_stem(const char *name);

/* These two do nothing if `kinds` is NULL. */

/* Notes the next task. Where `kind` is NULL or empty, it is the stem of `id`. */
tn_status tn_kinds_add(tn_kinds *kinds, const char *kind, const char *id, bool is_timed,
                       tn_error *err);

/* Notes the tasks that a reader did not, by their ids. */
tn_status tn_kinds_fill(tn_kinds *kinds, const tn_graph *graph, tn_error *err);

void tn_kinds_free(tn_kinds *kinds);

#endif
