/* What the readers of PSPLIB and Patterson files share: activities, numbered from 1, that have
 * successors and demand renewable resources, all written as numbers between white space. */
#ifndef TN_FORMATS_WORKFLOWS_PROJECT_H
#define TN_FORMATS_WORKFLOWS_PROJECT_H

#include "formats/source.h"
#include "formats/workflows/workflow.h"

typedef struct {
    double duration;
    size_t line;
} tn_project_activity;

typedef struct {
    uint32_t from, to;
    size_t line;
} tn_precedence;

typedef struct {
    tn_workflow workflow;
    tn_error *err;
    const char *unread;
    tn_where where; /* of `unread` */

    uint32_t activity_count, resource_count; /* as the file states them */
    TN_VECTOR(tn_project_activity) activities;
    TN_VECTOR(uint32_t) demands; /* [activities x resources] */
    TN_VECTOR(uint32_t) capacities;
    TN_VECTOR(tn_precedence) precedences;
} tn_project;

tn_project tn_project_open(tn_model *model, const tn_source *source, const tn_reading *reading,
                           tn_error *err);

/* Moves forward, and counts the lines on the way. */
void tn_project_move(tn_project *project, const char *to);

/* These read the next numbers. `what` names one in a message. */
tn_status tn_project_read_activity_count(tn_project *project);
tn_status tn_project_read_resource_count(tn_project *project);
tn_status tn_project_count(tn_project *project, const char *what, uint32_t least, uint32_t most,
                           uint32_t *count);
tn_status tn_project_read_activity(tn_project *project); /* a duration, and the demands */
tn_status tn_project_read_successors(tn_project *project,
                                     uint32_t activity); /* a count, and they */
tn_status tn_project_read_capacities(tn_project *project);

/* Fails if another number follows. `part` names what should have ended. */
tn_status tn_project_expect_end(tn_project *project, const char *part);

/* If `status` is TN_OK, makes the model: the activities but the dummies, a pool for each resource,
 * and one processor with a core for each task. Always releases the project. */
tn_status tn_project_close(tn_project *project, tn_status status);

#endif
