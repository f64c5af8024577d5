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
    tn_put_simulation(result, &outcome->model, &outcome->simulate);
}

static void write_text(tn_page *page, const tn_result *result)
{
    tn_print_model(page, result);
    tn_print_run(page, result);
    tn_print_answer(page, result);
}

static void write_cdf(tn_page *page, const tn_result *result)
{
    fprintf(page->stream, TN_CDF_COLUMNS "%s\n",
            tn_result_get(result, "long_run") ? ",measure" : "");
    tn_print_csv_cdfs(page->stream, NULL, result);
}

static void plot(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result)
{
    tn_plot_simulation(canvas, &outcome->simulate, (tn_tested_methods){0});
    tn_draw_note(canvas, result);
}

const tn_report tn_simulate_report = {.command = "simulate",
                                      .tree = put_tree,
                                      .text = write_text,
                                      .csv = tn_write_quantities_csv,
                                      .cdf = write_cdf,
                                      .plot = plot,
                                      .sentence = tn_say_answer};
