/* What the mean times alone say about a job. */
#ifndef TN_MODEL_BOUNDS_H
#define TN_MODEL_BOUNDS_H

#include "model/model.h"

/* Of the graph alone: tasks at speed 1, and on a path the lags too. */
typedef struct {
    double work;
    double critical_path;
} tn_graph_size;

tn_status tn_measure_graph(const tn_model *model, tn_graph_size *size, tn_error *err);

/* The mean time of the tasks of a job that has not begun, one after another on the processor that
 * would do them soonest: with all their attempts, but without transfers, lags or overheads. */
double tn_serial_time(const tn_model *model);

#endif
