#include "report/svg/plots.h"
#include "report/sweep.h"

static bool plot_cdfs(tn_canvas *canvas, const tn_simulate_outcome *simulation,
                      tn_tested_methods methods)
{
    tn_cdf_plot plot = tn_cdf_plot_on(canvas, TN_STYLES);
    /* In a long run, a method's completion is one job's, and the simulation has none. */
    if (!simulation->completion) {
        for (size_t i = 0; i < simulation->measures.count; i++)
            tn_add_cdf(&plot, simulation->measures.at[i].name,
                       simulation->measures.at[i].distribution);
        return tn_plot_cdfs(&plot, "response time", simulation->effort.confidence);
    }
    tn_add_cdf(&plot, "simulation", simulation->completion);
    for (size_t i = 0; i < methods.count; i++)
        tn_add_cdf(&plot, methods.at[i].solution.method, methods.at[i].solution.completion);
    return tn_plot_cdfs(&plot, "time to completion", simulation->effort.confidence);
}

void tn_plot_simulation(tn_canvas *canvas, const tn_simulate_outcome *simulation,
                        tn_tested_methods methods)
{
    bool tests_measures = methods.count > 0 && !simulation->completion;
    if (!plot_cdfs(canvas, simulation, methods) || tests_measures)
        tn_plot_measures(
            canvas, &(tn_measure_plot){.measures = simulation->measures,
                                       .stream = simulation->is_stream ? &simulation->stream : NULL,
                                       .methods = methods,
                                       .time = simulation->time,
                                       .confidence = simulation->effort.confidence});
}

void tn_draw_note(tn_canvas *canvas, const tn_result *answer)
{
    const char *note = tn_note_on(answer);
    if (*note)
        tn_draw_remark(canvas, tn_phrase(canvas, "Note: %s.", note));
}

static bool may_fail(const tn_outcome *outcome)
{
    bool is_sweep = strcmp(outcome->command, "sweep") == 0;
    for (size_t i = 0; is_sweep && i < outcome->sweep.points.count; i++)
        if (may_fail(outcome->sweep.points.at[i].outcome))
            return true;
    return outcome->model.may_fail;
}

void tn_write_plot(tn_page *page, tn_plotter *plot, const tn_outcome *outcome,
                   const tn_result *result)
{
    tn_canvas canvas;
    if (!tn_canvas_open(&canvas, page))
        return;
    canvas.unit = outcome->pictures.unit;
    double empty = canvas.height;
    plot(&canvas, outcome, result);
    if (canvas.height == empty)
        tn_draw_remark(&canvas, "The result has no finite value to draw.");
    else if (may_fail(outcome))
        tn_draw_remark(&canvas, "Retries can run out: times are given that the job succeeds.");
    tn_canvas_close(&canvas,
                    tn_phrase(&canvas, "%s: tasknet %s", outcome->pictures.name, outcome->command));
}
