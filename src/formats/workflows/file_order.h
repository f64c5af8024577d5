/* The order that files imply: a task that reads a file waits for the one that writes it. */
#ifndef TN_FORMATS_WORKFLOWS_FILE_ORDER_H
#define TN_FORMATS_WORKFLOWS_FILE_ORDER_H

#include "formats/workflows/workflow.h"

/* For a workflow that declares no edge. Adds those of its files, with a warning. Of the tasks that
 * both read and write a file, each waits for the last that is listed before it. */
tn_status tn_add_edges_of_files(tn_workflow *workflow);

/* Warns if no path of the finished graph leads from a file's only writer to a reader. It searches
 * from 64 writers at once, and gives up after some 200 million steps. */
tn_status tn_check_order_of_files(const tn_workflow *workflow);

#endif
