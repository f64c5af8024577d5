#include "report/commands/command.h"
#include "report/csv.h"
#include "report/svg/plots.h"
#include "report/text/sentence.h"
#include "report/text/text.h"
#include "report/tree.h"

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    tn_put_model(result, &outcome->model);
    tn_put_allocation(result, outcome->allocation);
    tn_put_solution(result, &outcome->model, &outcome->solve);
}

static void write_text(tn_page *page, const tn_result *result)
{
    tn_print_model(page, result);
    tn_print_method(page, result);
    tn_print_answer(page, result);
}

static void write_cdf(tn_page *page, const tn_result *result)
{
    fputs(TN_CDF_COLUMNS "\n", page->stream);
    tn_print_csv_cdfs(page->stream, NULL, result);
}

static void plot(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result)
{
    const tn_solve_outcome *solution = &outcome->solve;
    tn_cdf_plot cdfs = tn_cdf_plot_on(canvas, TN_STYLES);
    tn_add_cdf(&cdfs, solution->method, solution->completion);
    if (!tn_plot_cdfs(&cdfs, tn_completion_title(result), NAN))
        tn_plot_measures(
            canvas, &(tn_measure_plot){.measures = solution->measures, .time = solution->time});
    tn_draw_note(canvas, result);
}

const tn_report tn_solve_report = {.command = "solve",
                                   .tree = put_tree,
                                   .text = write_text,
                                   .csv = tn_write_quantities_csv,
                                   .cdf = write_cdf,
                                   .plot = plot,
                                   .sentence = tn_say_answer};
