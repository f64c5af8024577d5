#include "report/svg/chart.h"

#include <math.h>

enum { LEFT = 80, HEIGHT = 290, RIGHT_MARGIN = 30, SAMPLE = 34, WIDEST_NAME = 190, OVERHANG = 5 };

static const char muted_colour[] = "#b8b8b8";

static void begin_stroke(tn_canvas *canvas, const tn_series *series)
{
    fprintf(canvas->stream,
            "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" stroke-dasharray=\"%s\" "
            "stroke-linejoin=\"round\" points=\"",
            series->muted ? muted_colour : tn_colour(series->colour), series->muted ? "1" : "1.8",
            tn_dashes(series->muted ? 0 : series->dashes));
}

static void add_vertex(tn_canvas *canvas, const tn_chart *chart, double x, double y)
{
    fprintf(canvas->stream, "%.1f,%.1f ", tn_pixel(&chart->x, x), tn_pixel(&chart->y, y));
}

static bool has_interval(const tn_chart_point *point)
{
    return isfinite(point->low) && isfinite(point->high) && point->low < point->high;
}

static void draw_band(tn_canvas *canvas, const tn_chart *chart, const tn_series *series,
                      const tn_chart_point *points, size_t count)
{
    bool any = false;
    for (size_t i = 0; i < count; i++)
        any |= has_interval(&points[i]);
    if (!any)
        return;
    fprintf(canvas->stream, "<polygon fill=\"%s\" fill-opacity=\"0.2\" points=\"",
            tn_colour(series->colour));
    for (size_t i = 0; i < 2 * count; i++) {
        const tn_chart_point *point = &points[i < count ? i : 2 * count - 1 - i];
        add_vertex(canvas, chart, point->x,
                   !has_interval(point) ? point->y
                   : i < count          ? point->high
                                        : point->low);
    }
    fputs("\"/>\n", canvas->stream);
}

/* A stretch of points that are all finite. */
static void draw_stretch(tn_canvas *canvas, const tn_chart *chart, const tn_series *series,
                         const tn_chart_point *points, size_t count)
{
    bool joined = series->joined && count > 1;
    if (joined && !series->muted)
        draw_band(canvas, chart, series, points, count);
    if (joined) {
        begin_stroke(canvas, series);
        for (size_t i = 0; i < count; i++)
            add_vertex(canvas, chart, points[i].x, points[i].y);
        fputs("\"/>\n", canvas->stream);
    }
    for (size_t i = 0; i < count && !series->muted && (series->marked || !joined); i++) {
        double x = tn_pixel(&chart->x, points[i].x);
        if (!joined && has_interval(&points[i]))
            tn_draw_line(canvas, x, tn_pixel(&chart->y, points[i].low), x,
                         tn_pixel(&chart->y, points[i].high), tn_colour(series->colour));
        tn_draw_mark(canvas, x, tn_pixel(&chart->y, points[i].y), series->colour);
    }
}

static void draw_series(tn_canvas *canvas, const tn_chart *chart, const tn_series *series)
{
    tn_begin_group(canvas, series->muted ? "quiet" : "series", series->name);
    for (size_t first = 0, end = 0; first < series->count; first = ++end) {
        while (end < series->count && isfinite(series->points[end].y))
            end++;
        draw_stretch(canvas, chart, series, series->points + first, end - first);
    }
    tn_end_group(canvas);
}

/* An inner picture with the same coordinates cuts curves off at the frame. */
static void draw_all_series(tn_canvas *canvas, const tn_chart *chart)
{
    double x = chart->x.from - OVERHANG;
    double y = chart->y.to - OVERHANG;
    double width = chart->x.to + OVERHANG - x;
    double height = HEIGHT + 2 * OVERHANG;
    fprintf(canvas->stream,
            "<svg x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
            "viewBox=\"%.1f %.1f %.1f %.1f\">\n",
            x, y, width, height, x, y, width, height);
    for (int muted = 1; muted >= 0; muted--)
        for (size_t i = 0; i < chart->count; i++)
            if (chart->series[i].muted == muted && chart->series[i].count > 0)
                draw_series(canvas, chart, &chart->series[i]);
    fputs("</svg>\n", canvas->stream);
}

static void draw_deadline(tn_canvas *canvas, const tn_chart *chart)
{
    double x = tn_pixel(&chart->x, chart->deadline);
    if (!(chart->deadline >= chart->x.low && chart->deadline <= chart->x.high))
        return;
    bool fits_right = x + 70 < chart->x.to;
    tn_draw_line(canvas, x, chart->y.from, x, chart->y.to, TN_GREY);
    tn_draw_text(canvas, x + (fits_right ? 5 : -5), chart->y.from - 12,
                 fits_right ? TN_FROM : TN_UP_TO, " fill=\"" TN_GREY "\"", "deadline");
}

static double legend_width(const tn_chart *chart)
{
    double widest = 0;
    for (size_t i = 0; i < chart->count; i++)
        if (chart->series[i].listed)
            widest = fmax(widest, fmin(WIDEST_NAME, tn_text_width(chart->series[i].name)));
    return widest > 0 ? SAMPLE + widest + 6 : 0;
}

/* Returns its lower edge. */
static double draw_legend(tn_canvas *canvas, const tn_chart *chart)
{
    double x = chart->x.to + RIGHT_MARGIN - 10;
    double y = chart->y.to + TN_LINE_HEIGHT / 2.0;
    tn_begin_group(canvas, "legend", NULL);
    for (const tn_series *series = chart->series; series < chart->series + chart->count; series++) {
        if (!series->listed)
            continue;
        if (series->joined) {
            begin_stroke(canvas, series);
            fprintf(canvas->stream, "%.1f,%.1f %.1f,%.1f\"/>\n", x, y, x + SAMPLE, y);
        }
        if (!series->muted && (series->marked || !series->joined))
            tn_draw_mark(canvas, x + SAMPLE / 2.0, y, series->colour);
        tn_draw_text(canvas, x + SAMPLE + 6, y, TN_FROM, "",
                     tn_shortened(canvas, series->name, WIDEST_NAME));
        y += TN_LINE_HEIGHT;
    }
    tn_end_group(canvas);
    return y;
}

void tn_draw_chart(tn_canvas *canvas, tn_chart *chart)
{
    chart->x.from = LEFT;
    chart->x.to = round(TN_CANVAS_WIDTH - RIGHT_MARGIN - legend_width(chart));
    chart->y.to = canvas->height + 2 * OVERHANG;
    chart->y.from = canvas->height = chart->y.to + HEIGHT;
    tn_begin_group(canvas, "chart", NULL);
    tn_draw_y_axis(canvas, &chart->y, chart->x.from, chart->x.to);
    tn_draw_x_axis(canvas, &chart->x, chart->y.to);
    tn_draw_line(canvas, LEFT, chart->y.from, LEFT, chart->y.to, TN_INK);
    draw_deadline(canvas, chart);
    draw_all_series(canvas, chart);
    canvas->height = fmax(canvas->height, draw_legend(canvas, chart));
    tn_end_group(canvas);
}
