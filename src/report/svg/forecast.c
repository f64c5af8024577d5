/* The panels of `predict`. */
#include "report/svg/plots.h"
#include "report/text/duration.h"

enum { MOST_LOADS = 3, LOGARITHMIC_RATIO = 10 };

static const char *label_in(tn_canvas *canvas, const char *name, tn_time_unit unit)
{
    return *unit.name ? tn_phrase(canvas, "%s (%s)", name, unit.name + 1) : name;
}

static tn_axis positive_axis(double low, double high, double least_step, const char *label)
{
    return low > 0 && high > LOGARITHMIC_RATIO * low ? tn_logarithmic_axis(low, high, label)
                                                     : tn_linear_axis(low, high, least_step, label);
}

static tn_series series_of(tn_canvas *canvas, const char *name, size_t style, size_t count)
{
    tn_chart_point *points = TN_ARRAY(&canvas->arena, tn_chart_point, count);
    return (tn_series){.name = name,
                       .listed = true,
                       .colour = style,
                       .points = points,
                       .count = points ? count : 0};
}

static tn_chart_point point(double x, double y)
{
    return (tn_chart_point){x, y, NAN, NAN};
}

static void plot_completion(tn_canvas *canvas, const tn_predict_outcome *forecast)
{
    tn_draw_heading(canvas, "The chance that it is done by a time");
    tn_cdf_plot plot = tn_cdf_plot_on(canvas, TN_STYLES);
    tn_add_cdf(&plot, "forecast", forecast->completion);
    tn_plot_cdfs(&plot, "time to completion", forecast->effort.confidence);
}

static void plot_loads(tn_canvas *canvas, const tn_predict_outcome *forecast)
{
    double end = forecast->recorded.makespan;
    for (size_t i = 0; i < forecast->loads.count; i++)
        end = fmax(end, forecast->loads.at[i].end);
    tn_time_unit unit = tn_unit_for(end, canvas->unit);
    tn_series series[MOST_LOADS + 1];
    size_t count = 0;
    double most = 0;
    for (; count < forecast->loads.count; count++) {
        const tn_load_curve *load = &forecast->loads.at[count];
        tn_series *own = &series[count];
        double step = load->end / unit.size / TN_LOAD_STEPS;
        *own = series_of(canvas, load->name, count, TN_LOAD_STEPS + 1);
        own->joined = true;
        own->dashes = count;
        for (size_t i = 0; i < own->count; i++) {
            own->points[i] = i < TN_LOAD_STEPS ? point(((double)i + 0.5) * step, load->cores[i])
                                               : point(load->end / unit.size, 0);
            most = fmax(most, own->points[i].y);
        }
    }
    series[count] = series_of(canvas, "recorded end", MOST_LOADS, 1);
    if (series[count].points)
        series[count].points[0] = point(forecast->recorded.makespan / unit.size, 0);
    tn_draw_heading(canvas, "The recorded run beside its replay");
    tn_draw_chart(canvas,
                  &(tn_chart){tn_linear_axis(0, end / unit.size, 0, label_in(canvas, "time", unit)),
                              tn_linear_axis(0, most * (1 - 1e-9), 1, "cores in use"), series,
                              count + 1, NAN});
}

static void plot_backtest(tn_canvas *canvas, const tn_backtest *backtest)
{
    tn_time_unit unit = tn_unit_for(backtest->runs.at[0].recorded, canvas->unit);
    tn_series series[] = {series_of(canvas, "no error", 0, 2),
                          series_of(canvas, "most similar run", 1, backtest->runs.count),
                          series_of(canvas, "forecast", 0, backtest->runs.count)};
    if (canvas->arena.failed)
        return;
    double low = INFINITY;
    double high = 0;
    for (size_t i = 0; i < backtest->runs.count; i++) {
        const tn_backtested_run *run = &backtest->runs.at[i];
        double x = run->recorded / unit.size;
        tn_chart_point own = {x, run->predicted.value / unit.size, run->predicted.low / unit.size,
                              run->predicted.high / unit.size};
        series[1].points[i] = point(x, run->baseline / unit.size);
        series[2].points[i] = own;
        low = fmin(low, fmin(x, own.low));
        high = fmax(high, fmax(x, own.high));
    }
    series[0].muted = series[0].joined = true;
    series[0].points[0] = point(low, low);
    series[0].points[1] = point(high, high);
    tn_draw_heading(canvas, "Backtest: each run, predicted from the others");
    tn_draw_chart(canvas,
                  &(tn_chart){positive_axis(low, high, 0, label_in(canvas, "recorded", unit)),
                              positive_axis(low, high, 0, label_in(canvas, "predicted", unit)),
                              series, TN_LENGTH(series), NAN});
    tn_draw_remark(canvas, "Bars: 90% intervals. Nine in ten should cross the grey line.");
}

static void plot_cores(tn_canvas *canvas, const tn_predict_outcome *forecast)
{
    const tn_advice *advice = &forecast->advice;
    tn_time_unit unit = tn_unit_for(forecast->completion->mean.value, canvas->unit);
    tn_series series[] = {series_of(canvas, "median", 0, advice->cores.count),
                          series_of(canvas, "as forecast", 1, 1),
                          series_of(canvas, "enough", 2, 1)};
    if (canvas->arena.failed)
        return;
    series[0].joined = true;
    series[1].points[0] = series[2].points[0] = point(NAN, NAN);
    double low = INFINITY;
    double high = 0;
    for (size_t i = 0; i < advice->cores.count; i++) {
        tn_time_on_cores own = advice->cores.at[i];
        tn_chart_point here = series[0].points[i] = point(own.cores, own.median / unit.size);
        if (own.cores == forecast->cores)
            series[1].points[0] = here;
        if (own.cores == advice->enough_cores)
            series[2].points[0] = here;
        low = fmin(low, here.y);
        high = fmax(high, here.y);
    }
    tn_draw_heading(canvas, "Time against cores, approximately");
    tn_axis cores = positive_axis(series[0].points[0].x,
                                  series[0].points[advice->cores.count - 1].x, 1, "cores");
    tn_axis time = positive_axis(high > LOGARITHMIC_RATIO * low ? low : 0, high, 0,
                                 label_in(canvas, "time", unit));
    tn_draw_chart(canvas, &(tn_chart){cores, time, series, TN_LENGTH(series), NAN});
}

void tn_plot_forecast(tn_canvas *canvas, const tn_predict_outcome *forecast)
{
    plot_completion(canvas, forecast);
    if (forecast->loads.count > 0)
        plot_loads(canvas, forecast);
    if (forecast->backtest.runs.count > 0)
        plot_backtest(canvas, &forecast->backtest);
    if (forecast->advice.cores.count > 0)
        plot_cores(canvas, forecast);
}
