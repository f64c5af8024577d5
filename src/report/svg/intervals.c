/* Means with their intervals, one to a row. */
#include <math.h>

#include "report/svg/axis.h"
#include "report/svg/plots.h"
#include "report/text/table.h"

enum { MOST_ROWS = 24, MOST_PANELS = 12, LEFT = 180, RIGHT = TN_CANVAS_WIDTH - 170 };

typedef struct {
    const char *name;
    const tn_result *estimate;
} row;

typedef struct {
    const char *label;
    row rows[MOST_ROWS];
    size_t count;
    size_t left_out;
    bool from_zero;
    const tn_result *methods; /* their values of the same names are marked too; may be NULL */
} panel;

static void add_row(panel *p, const char *name, const tn_result *estimate)
{
    if (!isfinite(tn_number_of(estimate, "mean")))
        return;
    if (p->count < MOST_ROWS)
        p->rows[p->count++] = (row){name, estimate};
    else
        p->left_out++;
}

static double value_by(const tn_result *method, const char *name)
{
    return tn_number_of(tn_result_get(tn_result_get(method, "measures"), name), "mean");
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
        widen(range, tn_number_of(r->estimate, "mean"));
        TN_EACH_MEMBER (end, tn_result_get(r->estimate, "ci"))
            widen(range, end->number);
        TN_EACH_MEMBER (method, p->methods)
            widen(range, value_by(method, r->name));
    }
    tn_axis axis = tn_linear_axis(range[0], range[1], 0, p->label);
    axis.from = LEFT;
    axis.to = RIGHT;
    return axis;
}

static void draw_row(tn_canvas *canvas, const panel *p, const tn_axis *axis, const row *r, double y)
{
    const tn_result *interval = tn_result_get(r->estimate, "ci");
    double mean = tn_number_of(r->estimate, "mean");
    double half_width = tn_interval_half_width(interval);
    tn_begin_group(canvas, "row", r->name);
    tn_draw_text(canvas, LEFT - 10, y, TN_UP_TO, "", tn_shortened(canvas, r->name, LEFT - 16));
    tn_draw_line(canvas, LEFT, y, RIGHT, y, TN_FAINT);
    if (isfinite(half_width))
        fprintf(canvas->stream,
                "<path d=\"M%.1f %.1fv10v-5H%.1fv-5v10\" fill=\"none\" stroke=\"%s\"/>\n",
                tn_pixel(axis, tn_number_at(interval, 0)), y - 5,
                tn_pixel(axis, tn_number_at(interval, 1)), tn_colour(0));
    tn_draw_mark(canvas, tn_pixel(axis, mean), y, 0);
    for (size_t i = 0; i < tn_result_count(p->methods); i++) {
        double value = value_by(tn_result_at(p->methods, i), r->name);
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

static void remark_on_bars(tn_canvas *canvas, const tn_result *answer)
{
    if (tn_result_get(answer, "confidence"))
        tn_draw_remark(canvas, tn_phrase(canvas, "Bars: %g%% confidence intervals.",
                                         100 * tn_number_of(answer, "confidence")));
}

static void draw_key(tn_canvas *canvas, const tn_result *methods)
{
    double x = LEFT;
    double y = (canvas->height += TN_LINE_HEIGHT) - TN_LINE_HEIGHT / 2.0;
    for (size_t i = 0; i <= tn_result_count(methods); i++) {
        const char *name = i ? tn_text_of(tn_result_at(methods, i - 1), "method") : "simulation";
        tn_draw_mark(canvas, x, y, i);
        tn_draw_text(canvas, x + 10, y, TN_FROM, "", name);
        x += tn_text_width(name) + 34;
    }
}

/* Adds a measure to the panel of its kind. False if that would be one panel too many. */
static bool file_measure(tn_canvas *canvas, panel *panels, const tn_result *measure)
{
    for (panel *p = panels; p < panels + MOST_PANELS; p++) {
        if (p->count == 0)
            *p = (panel){.label = tn_kind_label(canvas, measure->key), .from_zero = true};
        else if (!tn_same_kind(p->rows[0].name, measure->key))
            continue;
        add_row(p, measure->key, measure);
        return true;
    }
    return false;
}

void tn_plot_measures(tn_canvas *canvas, const tn_result *result)
{
    const tn_result *answer = tn_answer_in(result);
    const tn_result *methods = tn_result_get(result, "methods");
    panel panels[MOST_PANELS] = {0};
    size_t left_out = 0;
    for (int i = 0; i < 2; i++)
        TN_EACH_MEMBER (measure, tn_result_get(answer, i ? "stream" : "measures"))
            left_out += !file_measure(canvas, panels, measure);
    if (panels[0].count == 0)
        return;
    if (tn_result_get(answer, "time"))
        tn_draw_heading(canvas, tn_phrase(canvas, "At time %.10g", tn_number_of(answer, "time")));
    if (tn_result_count(methods) > 0)
        draw_key(canvas, methods);
    for (panel *p = panels; p < panels + MOST_PANELS; p++) {
        p->methods = methods;
        draw_panel(canvas, p);
    }
    if (left_out > 0)
        tn_draw_remark(canvas,
                       tn_phrase(canvas, "%zu measures of other kinds are left out.", left_out));
    remark_on_bars(canvas, answer);
}

void tn_plot_ranking(tn_canvas *canvas, const tn_result *result)
{
    panel p = {.label = tn_kind_label(canvas, "completion")};
    TN_EACH_MEMBER (entry, tn_result_get(result, "results"))
        add_row(&p, tn_text_of(entry, "heuristic"), tn_result_get(entry, "completion"));
    draw_panel(canvas, &p);
    remark_on_bars(canvas, result);
}
