#include "base/number.h"
#include "report/commands/command.h"
#include "report/csv.h"
#include "report/svg/plots.h"
#include "report/text/sentence.h"
#include "report/text/text.h"
#include "report/tree.h"

enum { HIGHLIGHTED = 4 }; /* the curves of the rest are grey */

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    const tn_compare_outcome *comparison = &outcome->compare;
    tn_put_model(result, &outcome->model);
    tn_put_effort(result, &comparison->effort);
    tn_put_now(result, &outcome->model);
    tn_result *results = tn_put_list(result, "results");
    for (size_t place = 0; place < comparison->ranking.count; place++) {
        const tn_ranked_heuristic *ranked = &comparison->ranking.at[place];
        tn_result *record = tn_put_record(results, NULL);
        tn_put_allocation(record, ranked->allocation);
        tn_put_estimate(record, "gap", ranked->gap);
        if (ranked->same_as)
            tn_put_text(record, "same_as", ranked->same_as);
        tn_result *ties = tn_put_list(record, "ties");
        for (size_t i = 0; i < ranked->ties.count; i++)
            tn_put_text(ties, NULL, ranked->ties.at[i]);
        tn_put_completion(record, "completion", &outcome->model, ranked->completion);
        tn_put_remaining(record, "remaining", &outcome->model, ranked->completion);
        tn_put_measures(record, ranked->measures, true);
    }
}

static void print_verdict(FILE *stream, const tn_result *results)
{
    const tn_result *best = tn_result_at(results, 0);
    const tn_result *completion = tn_result_get(best, "completion");
    double half_width = tn_interval_half_width(tn_result_get(completion, "ci"));
    fprintf(stream, "\nBest: %s, with a mean time to completion of %s +- %s",
            tn_text_of(best, "heuristic"),
            tn_rounded(tn_number_of(completion, "mean"), half_width).text,
            tn_rounded(half_width, half_width).text);
    const tn_result *remaining = tn_result_get(best, "remaining");
    if (remaining)
        fprintf(stream, ", of which %s remains",
                tn_rounded(tn_number_of(remaining, "mean"), half_width).text);
    fputs(".\n", stream);

    for (size_t i = 0; i + 1 < tn_result_count(results); i++) {
        const tn_result *entry = tn_result_at(results, i);
        const tn_result *ties = tn_result_get(entry, "ties");
        size_t count = tn_result_get(entry, "same_as") ? 0 : tn_result_count(ties);
        if (count > 0)
            fprintf(stream, "%s cannot be told apart from ", tn_text_of(entry, "heuristic"));
        for (size_t j = 0; j < count; j++)
            fprintf(stream, "%s%s", tn_result_text(tn_result_at(ties, j)),
                    j + 1 == count   ? ".\n"
                    : j + 2 == count ? " or "
                                     : ", ");
    }
}

static void print_ranking(tn_page *page, const tn_result *results)
{
    tn_table table = {.page = page, .columns = "lrlrlrl"};
    tn_cells(&table, "heuristic|MTTC||gap|to the best|95%|quantile");
    TN_EACH_MEMBER (entry, results) {
        const tn_result *completion = tn_result_get(entry, "completion");
        const tn_result *gap = tn_result_get(entry, "gap");
        if (tn_result_get(entry, "same_as"))
            tn_cell(&table, "%s = %s", tn_text_of(entry, "heuristic"),
                    tn_text_of(entry, "same_as"));
        else
            tn_cell(&table, "%s%s", tn_text_of(entry, "heuristic"),
                    tn_flag_of(entry, "random") ? " *" : "");
        tn_estimate_cells(&table, tn_number_of(completion, "mean"),
                          tn_result_get(completion, "ci"));
        if (entry == tn_result_at(results, 0))
            tn_cells(&table, "|");
        else
            tn_estimate_cells(&table, tn_number_of(gap, "mean"), tn_result_get(gap, "ci"));
        tn_quantile_cells(&table, completion, 0.95);
    }
    tn_table_print(&table);
}

/* A table of one figure. */
static tn_table begin_figure(tn_page *page, const char *before, double number, const char *after)
{
    tn_table table = {.page = page, .columns = "lrl"};
    tn_cell(&table, "heuristic");
    tn_cell(&table, "%s%.10g%s", before, number, after);
    tn_cell(&table, "%s", "");
    return table;
}

static void print_chances(tn_page *page, const tn_result *results, size_t point, double time)
{
    tn_table table = begin_figure(page, "P(T <= ", time, ")");
    TN_EACH_MEMBER (entry, results) {
        tn_cell(&table, "%s", tn_text_of(entry, "heuristic"));
        tn_chance_cells(&table, tn_result_get(entry, "completion"), point);
    }
    tn_table_print(&table);
}

static void print_quantiles(tn_page *page, const tn_result *results, double level)
{
    tn_table table = begin_figure(page, "quantile ", level, "");
    TN_EACH_MEMBER (entry, results) {
        tn_cell(&table, "%s", tn_text_of(entry, "heuristic"));
        tn_quantile_cells(&table, tn_result_get(entry, "completion"), level);
    }
    tn_table_print(&table);
}

static void write_text(tn_page *page, const tn_result *result)
{
    const tn_result *results = tn_result_get(result, "results");
    tn_print_model(page, result);
    tn_print_run(page, result);
    print_ranking(page, results);
    bool any_random = false;
    TN_EACH_MEMBER (entry, results)
        any_random |= tn_flag_of(entry, "random");
    if (any_random)
        fputs("* chooses at random: each replication has a new allocation\n", page->stream);

    const tn_result *first = tn_result_get(tn_result_at(results, 0), "completion");
    TN_EACH_MEMBER (level, tn_result_get(first, "levels"))
        print_quantiles(page, results, level->number);
    for (size_t i = 0; i < tn_result_count(tn_result_get(first, "at")); i++)
        print_chances(page, results, i, tn_number_at(tn_result_get(first, "at"), i));
    if (tn_result_get(first, "deadline"))
        print_chances(page, results, TN_AT_DEADLINE,
                      tn_number_of(tn_result_get(first, "deadline"), "time"));
    print_verdict(page->stream, results);
}

/* The columns that only some models and options have come last. */
static void add_further_headings(FILE *stream, const tn_result *entry)
{
    const tn_result *completion = tn_result_get(entry, "completion");
    fputs(tn_result_get(completion, "reached") ? ",reached" : "", stream);
    fputs(tn_result_get(entry, "remaining") ? ",now,remaining,remaining_low,remaining_high" : "",
          stream);
    TN_EACH_MEMBER (level, tn_result_get(completion, "levels")) {
        tn_digits key = tn_exact_digits(level->number);
        fprintf(stream, ",quantile.%s,quantile.%s_low,quantile.%s_high", key.text, key.text,
                key.text);
    }
}

static void add_further_columns(FILE *stream, const tn_result *entry, double now)
{
    const tn_result *completion = tn_result_get(entry, "completion");
    const tn_result *remaining = tn_result_get(entry, "remaining");
    if (tn_result_get(completion, "reached"))
        tn_add_csv_number(stream, tn_quantity_of(tn_result_get(completion, "reached")).value);
    if (remaining) {
        tn_add_csv_number(stream, now);
        tn_add_csv_estimate(stream, tn_number_of(remaining, "mean"),
                            tn_result_get(remaining, "ci"));
    }
    TN_EACH_MEMBER (level, tn_result_get(completion, "levels")) {
        tn_quantity quantile = tn_quantile_at(completion, level->number);
        tn_add_csv_estimate(stream, quantile.value, quantile.interval);
    }
}

static void write_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    fputs("heuristic,mean,low,high,sd,median,p95,gap,gap_low,gap_high,deadline,deadline_low,"
          "deadline_high",
          stream);
    add_further_headings(stream, tn_result_at(tn_result_get(result, "results"), 0));
    fputc('\n', stream);
    TN_EACH_MEMBER (entry, tn_result_get(result, "results")) {
        const tn_result *completion = tn_result_get(entry, "completion");
        const tn_result *gap = tn_result_get(entry, "gap");
        const tn_result *deadline = tn_result_get(completion, "deadline");
        tn_print_csv_text(stream, "", tn_text_of(entry, "heuristic"));
        tn_add_csv_estimate(stream, tn_number_of(completion, "mean"),
                            tn_result_get(completion, "ci"));
        tn_add_csv_number(stream, tn_number_of(completion, "sd"));
        tn_add_csv_number(stream, tn_number_of(tn_result_get(completion, "quantiles"), "0.5"));
        tn_add_csv_number(stream, tn_number_of(tn_result_get(completion, "quantiles"), "0.95"));
        tn_add_csv_estimate(stream, tn_number_of(gap, "mean"), tn_result_get(gap, "ci"));
        tn_add_csv_estimate(stream, tn_number_of(deadline, "probability"),
                            tn_result_get(deadline, "ci"));
        add_further_columns(stream, entry, tn_number_of(result, "now"));
        fputc('\n', stream);
    }
}

static void write_cdf(tn_page *page, const tn_result *result)
{
    fputs(TN_CDF_COLUMNS ",heuristic\n", page->stream);
    TN_EACH_MEMBER (entry, tn_result_get(result, "results"))
        tn_print_csv_cdfs(page->stream, tn_text_of(entry, "heuristic"), entry);
}

static void plot(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result)
{
    (void)result;
    const tn_compare_outcome *comparison = &outcome->compare;
    tn_cdf_plot cdfs = tn_cdf_plot_on(canvas, HIGHLIGHTED);
    for (size_t i = 0; i < comparison->ranking.count; i++)
        tn_add_cdf(&cdfs, comparison->ranking.at[i].allocation.heuristic,
                   comparison->ranking.at[i].completion);
    tn_plot_cdfs(&cdfs, "time to completion", comparison->effort.confidence);
    tn_plot_ranking(canvas, comparison);
}

static void say(tn_page *page, const tn_result *result, const char *unit)
{
    FILE *stream = page->stream;
    const tn_result *results = tn_result_get(result, "results");
    const tn_result *best = tn_result_at(results, 0);
    size_t ties = tn_result_count(tn_result_get(best, "ties"));
    fprintf(stream, "%s is the best of %zu, with a mean time to completion of ",
            tn_text_of(best, "heuristic"), tn_result_count(results));
    tn_say_mean(stream, tn_result_get(best, "completion"), unit);
    if (ties > 0)
        fprintf(stream, "; %zu other%s cannot be told apart from it", ties,
                tn_plural((double)ties));
}

const tn_report tn_compare_report = {.command = "compare",
                                     .tree = put_tree,
                                     .text = write_text,
                                     .csv = write_csv,
                                     .cdf = write_cdf,
                                     .plot = plot,
                                     .sentence = say};
