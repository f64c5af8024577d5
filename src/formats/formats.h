/* Reading and writing models. */
#ifndef TN_FORMATS_FORMATS_H
#define TN_FORMATS_FORMATS_H

#include <stdio.h>

#include "formats/nets/net_timing.h"
#include "model/model.h"

/* The flops that a processor of speed 1 does in a unit of time. `given` is 0 for the default. */
static inline double tn_reference_speed(double given)
{
    return given > 0 ? given : 1e9;
}

#define TN_LAST_BUILD UINT32_MAX

typedef struct tn_reading tn_reading;

struct tn_reading {
    const tn_parameters *overrides; /* from --set; one that the file lacks is an error; or NULL */
    const tn_listener *listener;
    double reference_speed;     /* or 0 */
    const char *graph;          /* the file with a record's edges; NULL to look beside it */
    uint32_t build;             /* of ninja's log, from 1; or TN_LAST_BUILD; or 0 for the default */
    bool is_under_way;          /* the user says so, where ninja's log may leave that open */
    const char *const *history; /* earlier runs, of which one may show the rest of a live one */
    size_t history_count;
    const char *page; /* the net to read, of a file with several; or NULL */
    tn_net_timing timing;
    const char *const *columns; /* of a table: lists of NAME=HEADING */
    size_t column_lists;
    bool has_other_tables; /* so `columns` may be meant for another */
    bool is_calibrated;    /* so tasks may yet get the times that they lack */
    bool wants_times_only; /* a table may then name a task again, and needs no edges */
    tn_unit unit;          /* of times that have none; a table's other times are converted to it */
    tn_working_time working_time;
    /* Makes the machine of <machine platform>. If it is NULL, that is an error. */
    tn_status (*load_platform)(const tn_reading *reading, tn_model *model,
                               tn_platform_request request, tn_error *err);
};

/* Reads model->file ("-" for standard input), whose format is recognised by content, into a model
 * fresh from tn_model_init. It is then ready for tn_model_complete. Of a folder it reads the record
 * there, which becomes model->file. */
tn_status tn_read_model(tn_model *model, const tn_reading *reading, tn_error *err);

/* Reads a Gantt chart (CSV: task, processor, start) as the allocation of a complete model, with
 * priorities in the order of the start times. */
tn_status tn_read_gantt(tn_model *model, const char *path, const tn_listener *listener,
                        tn_error *err);

/* Reads the progress (CSV: task, start, finish, and perhaps processor) of a complete model, and
 * settles it. `now` is NaN for the file's latest time. */
tn_status tn_read_progress(tn_model *model, const char *path, double now,
                           const tn_listener *listener, tn_error *err);

/* Writes a complete model as a model file that reads back to the same numbers, without its
 * progress. `allocation` replaces the model's own, unless it is NULL. */
tn_status tn_write_model(const tn_model *model, const tn_allocation *allocation, FILE *stream,
                         tn_error *err);

/* These write a complete task graph: its tasks' means at speed 1, and the bytes on its edges.
 * `seconds` are those in a unit of the model's time. */

/* DOT as SimGrid reads it. `reference_speed` may be 0. */
void tn_write_graph_dot(const tn_model *model, double seconds, double reference_speed,
                        FILE *stream);

/* WfFormat 1.5, with tasks' kinds, cores and memory, and a file for each edge that carries data and
 * for each task's external bytes. Warns of what the schema does not allow. */
void tn_write_wfformat(const tn_model *model, double seconds, const tn_listener *listener,
                       FILE *stream);

/* These write a finished net that has names. `name` may be NULL. */

/* ISO PNML, with all else in <toolspecific>, which reads back to the same net. */
tn_status tn_write_pnml(const tn_net *net, const char *name, FILE *stream, tn_error *err);

/* A GreatSPN project that behaves as the net does. Fails where there is none. */
tn_status tn_write_pnpro(const tn_net *net, const char *name, FILE *stream, tn_error *err);

/* A picture for Graphviz. */
tn_status tn_write_net_dot(const tn_net *net, const char *name, FILE *stream, tn_error *err);

#endif
