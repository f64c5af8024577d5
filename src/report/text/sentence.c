#include <math.h>
#include <string.h>

#include "report/sweep.h"
#include "report/text/text.h"

/* "12.3 ± 0.4 s". Without an interval, six digits. */
static void print_value(FILE *stream, double value, const tn_result *interval, const char *unit)
{
    double half_width = tn_interval_half_width(interval);
    if (isinf(value))
        fputs("infinite", stream);
    else if (isinf(half_width))
        fprintf(stream, "roughly %.2g%s", value, unit);
    else if (half_width > 0)
        fprintf(stream, "%s ± %s%s", tn_rounded(value, half_width).text,
                tn_rounded(half_width, half_width).text, unit);
    else
        fprintf(stream, "%.6g%s", value, unit);
}

static void print_mean(FILE *stream, const tn_result *record, const char *unit)
{
    print_value(stream, tn_number_of(record, "mean"), tn_result_get(record, "ci"), unit);
}

static void say_completion(FILE *stream, const tn_result *result, const char *unit)
{
    const tn_result *completion = tn_result_get(result, "completion");
    const tn_result *deadline = tn_result_get(completion, "deadline");
    double late = tn_number_of(tn_result_get(completion, "quantiles"), "0.95");
    fprintf(stream, "The mean %s is ", tn_completion_title(result));
    print_mean(stream, completion, unit);
    if (deadline) {
        fprintf(stream, ", and the deadline of %.10g%s is met with probability ",
                tn_number_of(deadline, "time"), unit);
        print_value(stream, tn_number_of(deadline, "probability"), tn_result_get(deadline, "ci"),
                    "");
    } else if (isfinite(late)) {
        fputs(", and 19 runs in 20 end by ", stream);
        print_value(stream, late, tn_result_get(tn_result_get(completion, "quantile_ci"), "0.95"),
                    unit);
    }
}

static void say_answer(FILE *stream, const tn_result *result, const char *unit)
{
    const tn_result *measures = tn_result_get(result, "measures");
    const tn_result *response = tn_result_get(measures, "response");
    const tn_result *first = tn_result_at(measures, 0);
    if (tn_flag_of(result, "overloaded")) {
        fputs("The stream is overloaded, so its queue grows without end", stream);
    } else if (response) {
        fputs("The mean response time is ", stream);
        print_mean(stream, response, unit);
    } else if (tn_result_get(result, "completion")) {
        say_completion(stream, result, unit);
    } else if (first) {
        if (tn_result_get(result, "time"))
            fprintf(stream, "At time %.10g, %s is ", tn_number_of(result, "time"), first->key);
        else
            fprintf(stream, "In the long run, %s is ", first->key);
        print_mean(stream, first, "");
    } else {
        fputs("The run gave no long-run averages", stream);
    }
    if (*tn_note_on(result) && !tn_flag_of(result, "overloaded"))
        fprintf(stream, " (%s)", tn_note_on(result));
}

static void say_best(FILE *stream, const tn_result *result, const char *unit)
{
    const tn_result *results = tn_result_get(result, "results");
    const tn_result *best = tn_result_at(results, 0);
    size_t ties = tn_result_count(tn_result_get(best, "ties"));
    fprintf(stream, "%s is the best of %zu, with a mean time to completion of ",
            tn_text_of(best, "heuristic"), tn_result_count(results));
    print_mean(stream, tn_result_get(best, "completion"), unit);
    if (ties > 0)
        fprintf(stream, "; %zu other%s cannot be told apart from it", ties,
                tn_plural((double)ties));
}

static void say_agreement(FILE *stream, const tn_result *result, const char *unit)
{
    if (tn_number_of(result, "tests") > 0) {
        fprintf(stream, "Analysis and simulation %s",
                tn_flag_of(result, "agree") ? "agree" : "disagree");
        tn_print_count(stream, ", in ", result, "tests", "test");
    } else {
        fputs("No test was made", stream);
    }
    fputs(". ", stream);
    say_answer(stream, tn_result_get(result, "simulation"), unit);
}

static void say_makespan(FILE *stream, const tn_result *result, const char *unit)
{
    fprintf(stream, "The plan ends at %.6g%s, %s", tn_number_of(result, "makespan"), unit,
            tn_plan_assumption(result));
}

static void say_gain(FILE *stream, const tn_result *result, const char *unit)
{
    const tn_result *objective = tn_result_get(result, "objective");
    if (tn_result_get(objective, "time")) {
        fprintf(stream, "The chance of finishing by %.6g%s is ", tn_number_of(objective, "time"),
                unit);
        unit = "";
    } else if (tn_result_get(objective, "level")) {
        fprintf(stream, "The %.6g%% quantile of the time to completion is ",
                100 * tn_number_of(objective, "level"));
    } else {
        fputs("The mean time to completion is ", stream);
    }
    print_mean(stream, tn_result_get(objective, "after"), unit);
    fputs(" after the search, and was ", stream);
    print_mean(stream, tn_result_get(objective, "before"), unit);
}

static void say_size(FILE *stream, const tn_result *result, const char *unit)
{
    const tn_result *bounds = tn_result_get(result, "bounds");
    tn_print_count(stream, "The net has ", result, "places", "place");
    tn_print_count(stream, " and ", result, "transitions", "transition");
    if (bounds)
        fprintf(stream, ", and the mean time to completion lies between %.6g and %.6g%s",
                tn_number_of(bounds, "lower"), tn_number_of(bounds, "upper"), unit);
}

static void say_range(tn_page *page, const tn_result *result)
{
    const tn_result *points = tn_result_get(result, "points");
    tn_names names = tn_sweep_quantities(page, result, true);
    const char *name = names.list.count > 0 ? tn_name(&names, 0) : "";
    tn_quantity least = {NAN, NULL};
    tn_quantity most = least;
    TN_EACH_MEMBER (point, points) {
        tn_quantity quantity = tn_quantity_at(point, name);
        if (isfinite(quantity.value) && !(quantity.value >= least.value))
            least = quantity;
        if (isfinite(quantity.value) && !(quantity.value <= most.value))
            most = quantity;
    }
    fprintf(page->stream, "Over %zu point%s, ", tn_result_count(points),
            tn_plural((double)tn_result_count(points)));
    if (!isnan(least.value)) {
        fprintf(page->stream, "the mean of %s runs from ", name);
        print_value(page->stream, least.value, least.interval, "");
        fputs(" to ", page->stream);
        print_value(page->stream, most.value, most.interval, "");
    } else {
        fputs("there is no finite mean", page->stream);
    }
    tn_names_free(&names);
}

void tn_print_sentence(tn_page *page, const tn_result *result)
{
    static const struct {
        const char *command;
        void (*say)(FILE *stream, const tn_result *result, const char *unit);
    } speakers[] = {{"simulate", say_answer},    {"solve", say_answer},      {"compare", say_best},
                    {"validate", say_agreement}, {"schedule", say_makespan}, {"optimize", say_gain},
                    {"info", say_size}};
    for (size_t i = 0; i < TN_LENGTH(speakers); i++)
        if (strcmp(speakers[i].command, tn_text_of(result, "command")) == 0)
            speakers[i].say(page->stream, result,
                            tn_flag_of(tn_aside(result), "seconds") ? " s" : "");
    if (tn_result_get(result, "points"))
        say_range(page, result);
    fputc('.', page->stream);
}
