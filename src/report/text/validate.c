#include <math.h>
#include <string.h>

#include "report/text/text.h"

static const tn_result *simulated(const tn_result *simulation, const char *quantity)
{
    const tn_result *completion = tn_result_get(simulation, "completion");
    const tn_result *measure = tn_result_get(tn_result_get(simulation, "measures"), quantity);
    return measure                         ? measure
           : strcmp(quantity, "mean") == 0 ? completion
                                           : tn_result_get(completion, quantity);
}

static void add_verdict(tn_table *table, const tn_result *test)
{
    const char *verdict = tn_text_of(test, "verdict");
    tn_cell(table, "%s", strcmp(verdict, "disagrees") == 0 ? "DISAGREES" : verdict);
}

static void print_tests(tn_page *page, const tn_result *method, const tn_result *simulation)
{
    tn_table table = {.page = page, .columns = "lrrlrl"};
    tn_cell(&table, "%s", "");
    tn_cell(&table, "%s", tn_text_of(method, "method"));
    tn_cells(&table, "simulated||error|");
    TN_EACH_MEMBER (test, tn_result_get(method, "tests")) {
        const char *quantity = tn_text_of(test, "quantity");
        if (tn_result_get(test, "distance")) {
            tn_cells(&table, "CDF, largest gap|");
            tn_cell(&table, "%.2g", tn_number_of(test, "distance"));
            tn_cell(&table, "limit %.2g", tn_number_of(test, "limit"));
            tn_cell(&table, "%s", "");
        } else {
            tn_cell(&table, "%s", quantity);
            tn_cell(&table, "%.7g", tn_number_of(test, "value"));
            tn_estimate_cells(&table, tn_number_of(test, "simulated"),
                              tn_result_get(simulated(simulation, quantity), "ci"));
            double error = tn_number_of(test, "error");
            tn_cell(&table, isfinite(error) ? "%+.2f%%" : "-", 100 * error);
        }
        add_verdict(&table, test);
    }
    tn_table_print(&table);
}

static void print_bounds(tn_page *page, const tn_result *bounds)
{
    tn_table table = {.page = page, .columns = "lrl"};
    tn_cell(&table, "the mean is at least the critical path");
    tn_cell(&table, "%.7g", tn_number_of(bounds, "critical_path"));
    tn_cells(&table, "|at least the greatest load");
    tn_cell(&table, "%.7g", tn_number_of(bounds, "load"));
    tn_cells(&table, "|and at most the sum of all times");
    tn_cell(&table, "%.7g", tn_number_of(bounds, "upper"));
    add_verdict(&table, bounds);
    tn_table_print(&table);
}

void tn_write_validate_text(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    const tn_result *simulation = tn_result_get(result, "simulation");
    tn_print_model(page, result);
    tn_print_run(page, simulation);
    if (tn_flag_of(simulation, "overloaded")) {
        tn_print_answer(page, simulation);
        return;
    }
    if (tn_result_count(tn_result_get(result, "methods")) == 0)
        tn_print_answer(page, simulation);
    TN_EACH_MEMBER (method, tn_result_get(result, "methods")) {
        fputc('\n', stream);
        tn_print_method(page, method);
        print_tests(page, method, simulation);
    }
    if (tn_result_get(result, "bounds"))
        print_bounds(page, tn_result_get(result, "bounds"));
    fputc('\n', stream);
    TN_EACH_MEMBER (reason, tn_result_get(result, "skipped"))
        fprintf(stream, "Without %s: %s.\n", reason->key, reason->text);
    if (tn_number_of(result, "tests") == 0) {
        fputs(
            tn_result_count(tn_result_get(result, "methods"))
                ? "No test was made. An approximate method is tested only against a --tolerance.\n"
                : "Nothing could be tested.\n",
            stream);
        return;
    }
    tn_print_count(stream, tn_flag_of(result, "agree") ? "They agree, in " : "They DISAGREE, in ",
                   result, "tests", "test");
    fprintf(stream, " with a false-alarm rate of at most %g together.\n",
            tn_number_of(result, "false_alarm_rate"));
}
