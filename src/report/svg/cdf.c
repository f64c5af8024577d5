#include <math.h>
#include <stdlib.h>

#include "report/svg/chart.h"
#include "report/svg/plots.h"
#include "report/text/text.h"

enum { LOUD_HEURISTICS = 4 };

/* A sample's points are a hundredth apart, so a rise of more than this is an atom. */
#define ATOM 0.015

typedef struct {
    tn_canvas *canvas;
    TN_VECTOR(tn_series) series;
    size_t most_loud;
    double deadline;
    bool any_band;
} overlay;

static void add_point(tn_series *series, double time, double probability, double band)
{
    series->points[series->count++] = (tn_chart_point){
        time, probability, fmax(0, probability - band), fmin(1, probability + band)};
}

/* With --at, the whole curve is in the aside. If that is missing, the chosen points are marked. */
static void add_cdf(overlay *o, const char *name, const tn_result *distribution)
{
    const tn_result *whole = tn_result_get(tn_aside(distribution), "cdf");
    const tn_result *cdf = whole ? whole : tn_result_get(distribution, "cdf");
    size_t style = o->series.count;
    tn_series series = {
        .name = name,
        .listed = style < o->most_loud,
        .colour = style,
        .dashes = style,
        .quiet = style >= o->most_loud,
        .joined = whole || !tn_result_get(distribution, "at"),
        .points = TN_ARRAY(&o->canvas->arena, tn_chart_point, 2 * tn_result_count(cdf) + 2)};
    if (tn_result_count(cdf) == 0 || !series.points)
        return;
    bool is_sample = tn_result_get(distribution, "ci");
    double band = tn_number_of(distribution, "cdf_band");
    band = band > 1e-4 ? band : 0;
    double before = 0;
    TN_EACH_MEMBER (pair, cdf) {
        double time = tn_number_at(pair, 0);
        double probability = tn_number_at(pair, 1);
        if (series.joined && (series.count == 0 || (is_sample && probability - before > ATOM)))
            add_point(&series, time, before, band);
        add_point(&series, time, before = probability, band);
    }
    o->any_band |= is_sample;
    o->deadline = fmax(o->deadline, tn_number_of(tn_result_get(distribution, "deadline"), "time"));
    o->canvas->arena.failed |= !TN_PUSH(o->series, series);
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

/* It leaves out the last hundredth of the tails, and quiet curves may at most double it. */
static tn_axis time_axis(const overlay *o, const char *label)
{
    double low = INFINITY;
    double high = 0;
    double quiet_high = 0;
    for (const tn_series *s = o->series.at; s < o->series.at + o->series.count; s++) {
        low = fmin(low, time_of_share(s, 1e-4));
        if (s->quiet)
            quiet_high = fmax(quiet_high, time_of_share(s, 0.99));
        else
            high = fmax(high, time_of_share(s, 0.99));
        for (size_t i = 0; !s->joined && i < s->count; i++) {
            low = fmin(low, s->points[i].x);
            high = fmax(high, s->points[i].x);
        }
    }
    if (high > low)
        quiet_high = fmin(quiet_high, 2 * high - low);
    high = fmax(high, quiet_high);
    double span = high > low ? high - low : high;
    if (o->deadline > low - span && o->deadline < high + span) {
        low = fmin(low, o->deadline);
        high = fmax(high, o->deadline);
    }
    return tn_linear_axis(fmax(0, low - span / 100), high + span / 100, 0, label);
}

/* A curve that has reached 1 stays there. add_cdf has left room for this point. */
static void extend(tn_series *series, double end)
{
    tn_chart_point last = series->points[series->count - 1];
    if (series->joined && last.y == 1 && last.x < end) {
        last.x = end;
        series->points[series->count++] = last;
    }
}

static void draw(overlay *o, const char *label)
{
    tn_canvas *canvas = o->canvas;
    tn_axis time = time_axis(o, tn_time_label(canvas, label));
    for (size_t i = 0; i < o->series.count; i++)
        extend(&o->series.at[i], time.high);
    if (o->series.count > o->most_loud) {
        size_t quiet = o->series.count - o->most_loud;
        tn_series others = {.name =
                                tn_phrase(canvas, "%zu other%s", quiet, tn_plural((double)quiet)),
                            .listed = true,
                            .quiet = true,
                            .joined = true};
        canvas->arena.failed |= !TN_PUSH(o->series, others);
    }
    tn_draw_chart(canvas, &(tn_chart){time, tn_linear_axis(0, 1, 0, "cumulative probability"),
                                      o->series.at, o->series.count, o->deadline});
}

void tn_plot_cdfs(tn_canvas *canvas, const tn_result *result)
{
    const tn_result *answer = tn_answer_in(result);
    const char *method = tn_text_of(answer, "method");
    overlay o = {.canvas = canvas,
                 .most_loud = tn_result_get(result, "results") ? LOUD_HEURISTICS : TN_STYLES,
                 .deadline = NAN};
    add_cdf(&o, *method ? method : "simulation", tn_result_get(answer, "completion"));
    add_cdf(&o, "before", tn_result_get(result, "before"));
    add_cdf(&o, "after", tn_result_get(result, "after"));
    TN_EACH_MEMBER (entry, tn_result_get(result, "results"))
        add_cdf(&o, tn_text_of(entry, "heuristic"), tn_result_get(entry, "completion"));
    /* In a long run, a method's "completion" is one job's, and the simulation has none. */
    if (tn_result_get(answer, "completion"))
        TN_EACH_MEMBER (entry, tn_result_get(result, "methods"))
            add_cdf(&o, tn_text_of(entry, "method"), tn_result_get(entry, "completion"));
    bool of_responses = o.series.count == 0;
    if (of_responses)
        TN_EACH_MEMBER (measure, tn_result_get(answer, "measures"))
            add_cdf(&o, measure->key, measure);

    if (o.series.count > 0)
        draw(&o, of_responses ? "response time" : tn_completion_title(answer));
    if (o.any_band)
        tn_draw_remark(
            canvas,
            tn_phrase(canvas, "Shaded: a %g%% confidence band for the whole of a simulated curve.",
                      100 * tn_number_of(answer, "confidence")));
    free(o.series.at);
}
