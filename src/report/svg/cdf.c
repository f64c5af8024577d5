#include <math.h>
#include <stdlib.h>

#include "report/svg/plots.h"
#include "report/text/text.h"

/* A sample's points are a hundredth apart, so a rise of more than this is an atom. */
#define ATOM 0.015

tn_cdf_plot tn_cdf_plot_on(tn_canvas *canvas, size_t highlighted)
{
    return (tn_cdf_plot){.canvas = canvas, .highlighted = highlighted, .deadline = NAN};
}

static void add_point(tn_series *series, double time, double probability, double band)
{
    series->points[series->count++] = (tn_chart_point){
        time, probability, fmax(0, probability - band), fmin(1, probability + band)};
}

static void add_curve(tn_series *series, const tn_distribution *d, double band)
{
    double before = 0;
    for (size_t i = 0; i < d->curve.count; i++) {
        tn_cdf_point point = d->curve.at[i];
        if (i == 0 || (d->sampled && point.probability - before > ATOM))
            add_point(series, point.time, before, band);
        add_point(series, point.time, before = point.probability, band);
    }
}

/* Where a solver could not give the whole curve, the chosen points are marked. */
void tn_add_cdf(tn_cdf_plot *plot, const char *name, const tn_distribution *distribution)
{
    if (!distribution)
        return;
    bool joined = distribution->sampled || distribution->curve.count > 0;
    size_t count = joined ? distribution->curve.count : distribution->chosen.count;
    size_t style = plot->series.count;
    tn_series series = {.name = name,
                        .listed = style < plot->highlighted,
                        .colour = style,
                        .dashes = style,
                        .muted = style >= plot->highlighted,
                        .joined = joined,
                        .points = TN_ARRAY(&plot->canvas->arena, tn_chart_point, 2 * count + 2)};
    if (count == 0 || !series.points)
        return;
    double band = distribution->band > 1e-4 ? distribution->band : 0;
    add_curve(&series, distribution, band);
    for (size_t i = 0; !joined && i < count; i++)
        add_point(&series, distribution->chosen.at[i].time,
                  distribution->chosen.at[i].probability.value, band);
    plot->any_band |= distribution->sampled;
    plot->deadline = fmax(plot->deadline, distribution->deadline.time);
    plot->canvas->arena.failed |= !TN_PUSH(plot->series, series);
}

/* The first time by which a curve has made this share of its rise. */
static double time_of_share(const tn_series *series, double share)
{
    size_t i = 0;
    while (i + 1 < series->count &&
           series->points[i].y < share * series->points[series->count - 1].y)
        i++;
    return series->points[i].x;
}

/* It leaves out the last hundredth of the tails, and muted curves may at most double it. */
static tn_axis time_axis(const tn_cdf_plot *plot, const char *label)
{
    double low = INFINITY;
    double high = 0;
    double muted_high = 0;
    for (const tn_series *s = plot->series.at; s < plot->series.at + plot->series.count; s++) {
        low = fmin(low, time_of_share(s, 1e-4));
        if (s->muted)
            muted_high = fmax(muted_high, time_of_share(s, 0.99));
        else
            high = fmax(high, time_of_share(s, 0.99));
        for (size_t i = 0; !s->joined && i < s->count; i++) {
            low = fmin(low, s->points[i].x);
            high = fmax(high, s->points[i].x);
        }
    }
    if (high > low)
        muted_high = fmin(muted_high, 2 * high - low);
    high = fmax(high, muted_high);
    double span = high > low ? high - low : high;
    if (plot->deadline > low - span && plot->deadline < high + span) {
        low = fmin(low, plot->deadline);
        high = fmax(high, plot->deadline);
    }
    return tn_linear_axis(fmax(0, low - span / 100), high + span / 100, 0, label);
}

/* A curve that has reached 1 stays there. tn_add_cdf has left room for this point. */
static void extend(tn_series *series, double end)
{
    tn_chart_point last = series->points[series->count - 1];
    if (series->joined && last.y == 1 && last.x < end) {
        last.x = end;
        series->points[series->count++] = last;
    }
}

static void draw(tn_cdf_plot *plot, const char *label)
{
    tn_canvas *canvas = plot->canvas;
    tn_axis time = time_axis(plot, tn_time_label(canvas, label));
    for (size_t i = 0; i < plot->series.count; i++)
        extend(&plot->series.at[i], time.high);
    if (plot->series.count > plot->highlighted) {
        size_t muted = plot->series.count - plot->highlighted;
        tn_series others = {.name =
                                tn_phrase(canvas, "%zu other%s", muted, tn_plural((double)muted)),
                            .listed = true,
                            .muted = true,
                            .joined = true};
        canvas->arena.failed |= !TN_PUSH(plot->series, others);
    }
    tn_draw_chart(canvas, &(tn_chart){time, tn_linear_axis(0, 1, 0, "cumulative probability"),
                                      plot->series.at, plot->series.count, plot->deadline});
}

bool tn_plot_cdfs(tn_cdf_plot *plot, const char *label, double confidence)
{
    tn_canvas *canvas = plot->canvas;
    bool any = plot->series.count > 0;
    if (any)
        draw(plot, label);
    if (plot->any_band)
        tn_draw_remark(
            canvas,
            tn_phrase(canvas, "Shaded: a %g%% confidence band for the whole of a simulated curve.",
                      100 * confidence));
    free(plot->series.at);
    return any;
}
