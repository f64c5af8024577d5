/* What plots and pages need beyond the result. It goes into the result's aside:
 *
 *     name, seconds     the model's name, and whether its times are seconds
 *     processors        their names, in order, for a Gantt chart
 *     words, version, seed   what repeats the result
 *     graph, net        diagrams: a caption, nodes {name, level} and edges {from, to}
 *
 * A graph's nodes may have a criticality, and "critical" then lists the tasks with the most. A
 * net's have tokens or are immediate, and its edges may have a label or inhibit. */
#ifndef TN_STUDY_PICTURES_PICTURE_H
#define TN_STUDY_PICTURES_PICTURE_H

#include "study/command.h"

/* A net is drawn if it has no more places and transitions than this, together. */
enum { TN_MOST_DRAWN_NET = 60 };

/* Imported workflows and platforms say so; other models leave the unit to their author. */
bool tn_counts_seconds(const tn_model *model);

/* Of a command that has run. `prepared` is NULL if it made its own. */
void tn_prepare_plot(const tn_command *command);
tn_status tn_prepare_page(const tn_command *command, tn_prepared_model *prepared, tn_error *err);

/* Tasks are coloured by criticality if the prepared model tn_runs_each_task. */
tn_status tn_put_graph_diagram(tn_result *aside, const tn_command *command,
                               tn_prepared_model *prepared, tn_error *err);

/* Puts nothing for a net that is large or has no names. */
void tn_put_net_diagram(tn_result *aside, const tn_net *net);

/* Adds {from, to} to a diagram's edges. */
tn_result *tn_put_diagram_edge(tn_result *edges, size_t from, size_t to);

/* Whether each replication runs every task of an allocated graph once, as a plan does too. */
bool tn_runs_each_task(const tn_prepared_model *prepared);

/* For a side run on this process alone: native, which has the same samples, but on a platform. */
tn_run_settings tn_side_run_settings(const tn_prepared_model *prepared);

#endif
