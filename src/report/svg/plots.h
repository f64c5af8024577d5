/* The kinds of plot. Each adds its panels to a canvas, and none if it has nothing to show. */
#ifndef TN_REPORT_SVG_PLOTS_H
#define TN_REPORT_SVG_PLOTS_H

#include "report/svg/canvas.h"

/* Of the time to completion, or else of the response times. */
void tn_plot_cdfs(tn_canvas *canvas, const tn_result *result);

/* Means with their intervals: a panel for each kind of measure, or one for all heuristics. */
void tn_plot_measures(tn_canvas *canvas, const tn_result *result);
void tn_plot_ranking(tn_canvas *canvas, const tn_result *result);

void tn_plot_gantt(tn_canvas *canvas, const tn_result *schedule);
void tn_plot_sweep(tn_canvas *canvas, const tn_result *sweep);

/* A whole picture of the "graph" or the "net" of an aside (study/pictures/picture.h). */
tn_writer tn_write_diagram;

/* Whether two quantities are of one kind, as "queue" and "queue.P1" are. */
bool tn_same_kind(const char *a, const char *b);

/* What a quantity's kind is called on an axis, with its unit. */
const char *tn_kind_label(tn_canvas *canvas, const char *quantity);

/* The part of a result that `simulate` or `solve` gives. */
static inline const tn_result *tn_answer_in(const tn_result *result)
{
    const tn_result *simulation = tn_result_get(result, "simulation");
    return simulation ? simulation : result;
}

#endif
