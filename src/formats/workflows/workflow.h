/* What the readers of workflows share: tasks that read and write files become a graph whose edges
 * carry bytes. A number that the file does not give is NaN. */
#ifndef TN_FORMATS_WORKFLOWS_WORKFLOW_H
#define TN_FORMATS_WORKFLOWS_WORKFLOW_H

#include "formats/formats.h"
#include "formats/forward_refs.h"

typedef struct {
    tn_task_id task;
    uint32_t file;
    double size;
    uint32_t line;
} tn_file_use;

typedef TN_VECTOR(tn_file_use) tn_file_uses;

typedef struct {
    uint32_t parent, child; /* among the forward references */
    uint32_t line;
    bool is_echo; /* of a second list that is meant to repeat the first */
    double bytes; /* apart from any files */
    double lag;   /* of a repeated edge, the longest holds */
} tn_dependency;

/* What real files hold and a model cannot. Each kind gets one warning. */
typedef enum {
    TN_ANOMALY_MISSING_RUNTIME,
    TN_ANOMALY_NEGATIVE_RUNTIME,
    TN_ANOMALY_NEGATIVE_SIZE,
    TN_ANOMALY_NEGATIVE_TRANSFER,
    TN_ANOMALY_MISSING_SIZE,
    TN_ANOMALY_TWO_SIZES,
    TN_ANOMALY_BAD_MEMORY,
    TN_ANOMALY_REPEATED_EDGE,
    TN_ANOMALY_COUNT
} tn_anomaly;

/* Start with the first three fields. */
typedef struct {
    tn_model *model;
    const tn_reading *reading;
    tn_error *err;

    tn_forward_refs tasks;
    TN_VECTOR(tn_dependency) dependencies;
    tn_names files;
    TN_VECTOR(double) sizes; /* [files], as listed apart from any task */
    tn_file_uses reads, writes;
    struct {
        size_t count, first_line;
    } anomalies[TN_ANOMALY_COUNT];
} tn_workflow;

tn_status tn_workflow_set_name(tn_workflow *workflow, const char *name);

/* Call it after the task's files are in. `kind` is NULL where the file names none. A fraction of
 * a core counts as a whole one. */
tn_status tn_workflow_add_task(tn_workflow *workflow, const char *id, const char *kind,
                               double runtime, double cores, size_t line);

/* The bytes of memory of the task that was added last. A negative number gets a warning. */
tn_status tn_workflow_set_memory(tn_workflow *workflow, double bytes);

/* A file of the task that is added next. `link` is "input", "output" or "inout"; Pegasus's "none"
 * and "checkpoint" pass nothing between tasks. */
tn_status tn_workflow_use_file(tn_workflow *workflow, const char *file, const char *link,
                               double size, size_t line);

/* The size of a file, where its writer gives none. */
tn_status tn_workflow_list_file(tn_workflow *workflow, const char *file, double size, size_t line);

/* Either task may be added later. */
tn_status tn_workflow_add_edge(tn_workflow *workflow, const char *parent, const char *child,
                               bool is_echo, size_t line);

/* An edge that has a size of its own. */
tn_status tn_workflow_add_transfer(tn_workflow *workflow, const char *parent, const char *child,
                                   double bytes, size_t line);

/* One between forward references that the caller has made, in workflow->tasks. */
tn_status tn_workflow_add_dependency(tn_workflow *workflow, tn_dependency dependency);

/* If `status` is TN_OK, finishes the graph and warns. Without any edge, its files give them. Always
 * releases the workflow, and returns the final status. An edge costs the shorter of its two lists
 * of files, times a logarithm. */
tn_status tn_workflow_close(tn_workflow *workflow, tn_status status);

#endif
