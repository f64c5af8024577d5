/* The kinds of plot. Each adds its panels to a canvas, and none if it has nothing to show. */
#ifndef TN_REPORT_SVG_PLOTS_H
#define TN_REPORT_SVG_PLOTS_H

#include "report/outcome.h"
#include "report/svg/chart.h"

/* ---- plots.c ---- */

typedef void tn_plotter(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result);

/* A whole picture. */
void tn_write_plot(tn_page *page, tn_plotter *plot, const tn_outcome *outcome,
                   const tn_result *result);

/* The CDF of the time to completion, else those of the response times, else the measures. */
void tn_plot_simulation(tn_canvas *canvas, const tn_simulate_outcome *simulation,
                        tn_tested_methods methods);

/* What a reader must know of a simulation or a solution, if anything. */
void tn_draw_note(tn_canvas *canvas, const tn_result *answer);

/* ---- cdf.c ---- */

typedef struct {
    tn_canvas *canvas;
    TN_VECTOR(tn_series) series;
    size_t highlighted; /* later curves are grey */
    double deadline;
    bool any_band;
} tn_cdf_plot;

tn_cdf_plot tn_cdf_plot_on(tn_canvas *canvas, size_t highlighted);

/* Accepts NULL. */
void tn_add_cdf(tn_cdf_plot *plot, const char *name, const tn_distribution *distribution);

/* Draws the plot and releases it. False if it has no curve. */
bool tn_plot_cdfs(tn_cdf_plot *plot, const char *label, double confidence);

/* ---- intervals.c: means with their intervals ---- */

typedef struct {
    tn_measure_list measures;
    const tn_stream_load *stream; /* may be NULL */
    tn_tested_methods methods;    /* their values of the same names are marked too */
    double time;                  /* that they are at, or 0 */
    double confidence;            /* 0 if there are no intervals */
} tn_measure_plot;

/* A panel for each kind of measure. */
void tn_plot_measures(tn_canvas *canvas, const tn_measure_plot *plot);
void tn_plot_ranking(tn_canvas *canvas, const tn_compare_outcome *comparison);

/* ---- forecast.c, gantt.c, curves.c and diagram.c ---- */

void tn_plot_forecast(tn_canvas *canvas, const tn_predict_outcome *forecast);

void tn_plot_gantt(tn_canvas *canvas, const tn_model_summary *model,
                   const tn_schedule_outcome *schedule);

/* From the tree, like the table whose columns are its curves. */
void tn_plot_sweep(tn_canvas *canvas, const tn_result *sweep);

/* A whole picture. */
void tn_write_diagram(tn_page *page, const tn_diagram *picture, const char *caption);

/* ---- kinds.c ---- */

/* Whether two quantities are of one kind, as "queue" and "queue.P1" are. */
bool tn_same_kind(const char *a, const char *b);

/* What a quantity's kind is called on an axis, with its unit. */
const char *tn_kind_label(tn_canvas *canvas, const char *quantity);

#endif
