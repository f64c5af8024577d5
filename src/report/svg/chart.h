/* A panel of curves, with axes and a legend. */
#ifndef TN_REPORT_SVG_CHART_H
#define TN_REPORT_SVG_CHART_H

#include "report/svg/axis.h"

/* A `y` that is not finite breaks the curve. `low` and `high` are NaN without an interval. */
typedef struct {
    double x;
    double y;
    double low;
    double high;
} tn_chart_point;

typedef struct {
    const char *name;
    bool listed;   /* in the legend */
    size_t colour; /* styles; the colour's also gives the marks */
    size_t dashes;
    bool muted;  /* thin and grey, behind the others, without intervals */
    bool joined; /* by a line, with a band; otherwise intervals are bars */
    bool marked;
    tn_chart_point *points; /* by x */
    size_t count;
} tn_series;

typedef struct {
    tn_axis x;
    tn_axis y;
    const tn_series *series; /* later ones lie on top */
    size_t count;
    double deadline; /* an x to rule a line at, or NaN */
} tn_chart;

void tn_draw_chart(tn_canvas *canvas, tn_chart *chart);

#endif
