#include <string.h>

#include "report/commands/command.h"
#include "report/csv.h"
#include "report/svg/plots.h"
#include "report/text/sentence.h"
#include "report/text/text.h"
#include "report/tree.h"

static const char *const verdicts[] = {
    [TN_AGREES] = "agrees", [TN_DISAGREES] = "disagrees", [TN_UNTESTED] = "untested"};

static void put_test(tn_result *record, const tn_agreement_test *test)
{
    if (test->quantity) {
        tn_put_text(record, "quantity", test->quantity);
        tn_put_number(record, "value", test->value);
        tn_put_number(record, "simulated", test->simulated);
        tn_put_number(record, "error", test->error);
        tn_put_pair(record, "accepted", test->low, test->high);
    } else {
        tn_put_text(record, "quantity", "cdf");
        tn_put_number(record, "distance", test->value);
        tn_put_number(record, "limit", test->high);
    }
    tn_put_text(record, "verdict", verdicts[test->verdict]);
}

static void put_method(tn_result *record, const tn_model_summary *model,
                       const tn_tested_method *method)
{
    tn_put_solution(record, model, &method->solution);
    tn_result *tests = tn_put_list(record, "tests");
    for (size_t i = 0; i < method->tests.count; i++)
        put_test(tn_put_record(tests, NULL), &method->tests.at[i]);
    tn_put_number(record, "error", method->error);
    tn_put_flag(record, "agree", method->agrees);
    if (method->far_off)
        put_test(tn_put_record(record, "far_off"), method->far_off);
}

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    const tn_validate_outcome *validation = &outcome->validate;
    tn_put_model(result, &outcome->model);
    tn_put_allocation(result, outcome->allocation);
    tn_put_now(result, &outcome->model);
    tn_result *skipped = tn_put_record(result, "skipped");
    for (size_t i = 0; i < validation->skipped.count; i++)
        tn_put_text(skipped, validation->skipped.at[i].method, validation->skipped.at[i].reason);
    tn_put_simulation(tn_put_record(result, "simulation"), &outcome->model,
                      &validation->simulation);
    tn_result *methods = tn_put_list(result, "methods");
    for (size_t i = 0; i < validation->methods.count; i++)
        put_method(tn_put_record(methods, NULL), &outcome->model, &validation->methods.at[i]);
    tn_put_text(tn_put_bounds(result, &validation->bounds), "verdict",
                verdicts[validation->within_bounds]);
    tn_put_count(result, "tests", validation->tests);
    tn_put_number(result, "false_alarm_rate", validation->false_alarm_rate);
    tn_put_flag(result, "agree", validation->agree);
}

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

/* Returns whether any is. */
static bool say_far_off(FILE *stream, const tn_result *result, const char *after)
{
    bool any = false;
    TN_EACH_MEMBER (method, tn_result_get(result, "methods")) {
        const tn_result *test = tn_result_get(method, "far_off");
        if (!test)
            continue;
        fprintf(stream, "The approximation %s is FAR OFF here: ", tn_text_of(method, "method"));
        tn_print_plain(stream, tn_text_of(test, "quantity"));
        fprintf(stream, " by %+.0f%%.%s", 100 * tn_number_of(test, "error"), after);
        any = true;
    }
    return any;
}

static void write_text(tn_page *page, const tn_result *result)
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
    bool is_far_off = say_far_off(stream, result, "\n");
    if (tn_number_of(result, "tests") == 0) {
        fputs(
            tn_result_count(tn_result_get(result, "methods"))
                ? "No test was made. An approximate method is tested only against a --tolerance.\n"
                : "Nothing could be tested.\n",
            stream);
        return;
    }
    const char *verdict = !tn_flag_of(result, "agree") ? "They DISAGREE, in "
                          : is_far_off                 ? "What was tested agrees, in "
                                                       : "They agree, in ";
    tn_print_count(stream, verdict, result, "tests", "test");
    fprintf(stream, " with a false-alarm rate of at most %g together.\n",
            tn_number_of(result, "false_alarm_rate"));
}

static void write_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    fputs("method,quantity,value,simulated,accepted_low,accepted_high,error,verdict\n", stream);
    TN_EACH_MEMBER (method, tn_result_get(result, "methods")) {
        TN_EACH_MEMBER (test, tn_result_get(method, "tests")) {
            fprintf(stream, "%s,", tn_text_of(method, "method"));
            tn_print_csv_text(stream, "", tn_text_of(test, "quantity"));
            tn_add_csv_number(stream, tn_number_of(test, "value"));
            tn_add_csv_estimate(stream, tn_number_of(test, "simulated"),
                                tn_result_get(test, "accepted"));
            tn_add_csv_number(
                stream, tn_number_of(test, tn_result_get(test, "distance") ? "distance" : "error"));
            fprintf(stream, ",%s\n", tn_text_of(test, "verdict"));
        }
    }
    const tn_result *bounds = tn_result_get(result, "bounds");
    if (bounds) {
        fputs("bounds,mean,", stream);
        tn_add_csv_number(
            stream,
            tn_number_of(tn_result_get(tn_result_get(result, "simulation"), "completion"), "mean"));
        tn_add_csv_number(stream, tn_number_of(bounds, "lower"));
        tn_add_csv_number(stream, tn_number_of(bounds, "upper"));
        fprintf(stream, ",,%s\n", tn_text_of(bounds, "verdict"));
    }
}

static void write_cdf(tn_page *page, const tn_result *result)
{
    fputs(TN_CDF_COLUMNS ",method\n", page->stream);
    tn_print_csv_cdfs(page->stream, "simulation", tn_result_get(result, "simulation"));
    TN_EACH_MEMBER (method, tn_result_get(result, "methods"))
        tn_print_csv_cdfs(page->stream, tn_text_of(method, "method"), method);
}

static void plot(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result)
{
    tn_plot_simulation(canvas, &outcome->validate.simulation, outcome->validate.methods);
    tn_draw_note(canvas, tn_result_get(result, "simulation"));
}

static void say(tn_page *page, const tn_result *result, const char *unit)
{
    FILE *stream = page->stream;
    if (tn_number_of(result, "tests") > 0) {
        fprintf(stream, "Analysis and simulation %s",
                tn_flag_of(result, "agree") ? "agree" : "disagree");
        tn_print_count(stream, ", in ", result, "tests", "test");
    } else {
        fputs("No test was made", stream);
    }
    fputs(". ", stream);
    say_far_off(stream, result, " ");
    tn_say_answer(page, tn_result_get(result, "simulation"), unit);
}

const tn_report tn_validate_report = {.command = "validate",
                                      .tree = put_tree,
                                      .text = write_text,
                                      .csv = write_csv,
                                      .cdf = write_cdf,
                                      .plot = plot,
                                      .sentence = say};
