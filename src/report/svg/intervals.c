/* Means with their intervals, one to a row. */
#include <string.h>

#include "report/svg/plots.h"
#include "report/text/table.h"

enum { MOST_ROWS = 24, MOST_PANELS = 12, LEFT = 180, RIGHT = TN_CANVAS_WIDTH - 170 };

typedef struct {
    const char *name;
    tn_estimate estimate;
} row;

typedef struct {
    const char *label;
    row rows[MOST_ROWS];
    size_t count;
    size_t left_out;
    bool from_zero;
    tn_tested_methods methods;
} panel;

static void add_row(panel *p, const char *name, tn_estimate estimate)
{
    if (!isfinite(estimate.value))
        return;
    if (p->count < MOST_ROWS)
        p->rows[p->count++] = (row){name, estimate};
    else
        p->left_out++;
}

/* NaN if it gives none. */
static double value_by(const tn_tested_method *method, const char *name)
{
    tn_measure_list measures = method->solution.measures;
    for (size_t i = 0; i < measures.count; i++)
        if (strcmp(measures.at[i].name, name) == 0)
            return measures.at[i].mean.value;
    return NAN;
}

static void widen(double range[2], double value)
{
    if (isfinite(value)) {
        range[0] = fmin(range[0], value);
        range[1] = fmax(range[1], value);
    }
}

static tn_axis axis_of(const panel *p)
{
    double range[2] = {p->from_zero ? 0 : NAN, p->from_zero ? 0 : NAN};
    for (const row *r = p->rows; r < p->rows + p->count; r++) {
        widen(range, r->estimate.value);
        widen(range, r->estimate.low);
        widen(range, r->estimate.high);
        for (size_t i = 0; i < p->methods.count; i++)
            widen(range, value_by(&p->methods.at[i], r->name));
    }
    tn_axis axis = tn_linear_axis(range[0], range[1], 0, p->label);
    axis.from = LEFT;
    axis.to = RIGHT;
    return axis;
}

static void draw_row(tn_canvas *canvas, const panel *p, const tn_axis *axis, const row *r, double y)
{
    double mean = r->estimate.value + 0.0; /* never -0 */
    double half_width = tn_half_width(r->estimate);
    tn_begin_group(canvas, "row", r->name);
    tn_draw_text(canvas, LEFT - 10, y, TN_UP_TO, "", tn_shortened(canvas, r->name, LEFT - 16));
    tn_draw_line(canvas, LEFT, y, RIGHT, y, TN_FAINT);
    if (isfinite(half_width))
        fprintf(canvas->stream,
                "<path d=\"M%.1f %.1fv10v-5H%.1fv-5v10\" fill=\"none\" stroke=\"%s\"/>\n",
                tn_pixel(axis, r->estimate.low), y - 5, tn_pixel(axis, r->estimate.high),
                tn_colour(0));
    tn_draw_mark(canvas, tn_pixel(axis, mean), y, 0);
    for (size_t i = 0; i < p->methods.count; i++) {
        double value = value_by(&p->methods.at[i], r->name);
        if (isfinite(value))
            tn_draw_mark(canvas, tn_pixel(axis, value), y + (i % 2 ? 5 : -5), i + 1);
    }
    tn_draw_text(canvas, RIGHT + 12, y, TN_FROM, " fill=\"" TN_GREY "\"",
                 half_width > 0 ? tn_phrase(canvas, "%s ± %s", tn_rounded(mean, half_width).text,
                                            tn_rounded(half_width, half_width).text)
                                : tn_phrase(canvas, "%.6g", mean));
    tn_end_group(canvas);
}

static void draw_panel(tn_canvas *canvas, const panel *p)
{
    if (p->count == 0)
        return;
    tn_axis axis = axis_of(p);
    double top = canvas->height + TN_LINE_HEIGHT / 2.0;
    canvas->height = top + (double)p->count * TN_LINE_HEIGHT + 2;
    tn_begin_group(canvas, "intervals", NULL);
    tn_draw_x_axis(canvas, &axis, top);
    for (size_t i = 0; i < p->count; i++)
        draw_row(canvas, p, &axis, &p->rows[i], top + ((double)i + 0.5) * TN_LINE_HEIGHT);
    tn_end_group(canvas);
    if (p->left_out > 0)
        tn_draw_remark(canvas,
                       tn_phrase(canvas, "%zu more of this kind are left out.", p->left_out));
}

static void remark_on_bars(tn_canvas *canvas, double confidence)
{
    if (confidence > 0)
        tn_draw_remark(canvas,
                       tn_phrase(canvas, "Bars: %g%% confidence intervals.", 100 * confidence));
}

static void draw_key(tn_canvas *canvas, tn_tested_methods methods)
{
    double x = LEFT;
    double y = (canvas->height += TN_LINE_HEIGHT) - TN_LINE_HEIGHT / 2.0;
    for (size_t i = 0; i <= methods.count; i++) {
        const char *name = i ? methods.at[i - 1].solution.method : "simulation";
        tn_draw_mark(canvas, x, y, i);
        tn_draw_text(canvas, x + 10, y, TN_FROM, "", name);
        x += tn_text_width(name) + 34;
    }
}

/* Adds a measure to the panel of its kind. False if that would be one panel too many. */
static bool add_measure(tn_canvas *canvas, panel *panels, const char *name, tn_estimate mean)
{
    for (panel *p = panels; p < panels + MOST_PANELS; p++) {
        if (p->count == 0)
            *p = (panel){.label = tn_kind_label(canvas, name), .from_zero = true};
        else if (!tn_same_kind(p->rows[0].name, name))
            continue;
        add_row(p, name, mean);
        return true;
    }
    return false;
}

void tn_plot_measures(tn_canvas *canvas, const tn_measure_plot *plot)
{
    panel panels[MOST_PANELS] = {0};
    size_t left_out = 0;
    for (size_t i = 0; i < plot->measures.count; i++)
        left_out +=
            !add_measure(canvas, panels, plot->measures.at[i].name, plot->measures.at[i].mean);
    if (plot->stream) {
        left_out += !add_measure(canvas, panels, "capacity", plot->stream->capacity);
        left_out += !add_measure(canvas, panels, "load", plot->stream->load);
    }
    if (panels[0].count == 0)
        return;
    if (plot->time > 0)
        tn_draw_heading(canvas, tn_phrase(canvas, "At time %.10g", plot->time));
    if (plot->methods.count > 0)
        draw_key(canvas, plot->methods);
    for (panel *p = panels; p < panels + MOST_PANELS; p++) {
        p->methods = plot->methods;
        draw_panel(canvas, p);
    }
    if (left_out > 0)
        tn_draw_remark(canvas,
                       tn_phrase(canvas, "%zu measures of other kinds are left out.", left_out));
    remark_on_bars(canvas, plot->confidence);
}

void tn_plot_ranking(tn_canvas *canvas, const tn_compare_outcome *comparison)
{
    panel p = {.label = tn_kind_label(canvas, "completion")};
    for (size_t i = 0; i < comparison->ranking.count; i++)
        add_row(&p, comparison->ranking.at[i].allocation.heuristic,
                comparison->ranking.at[i].completion->mean);
    draw_panel(canvas, &p);
    remark_on_bars(canvas, comparison->effort.confidence);
}
