#include "report/text/text.h"

static void print_verdict(FILE *stream, const tn_result *results)
{
    const tn_result *best = tn_result_at(results, 0);
    const tn_result *completion = tn_result_get(best, "completion");
    double half_width = tn_interval_half_width(tn_result_get(completion, "ci"));
    fprintf(stream, "\nBest: %s, with a mean time to completion of %s +- %s.\n",
            tn_text_of(best, "heuristic"),
            tn_rounded(tn_number_of(completion, "mean"), half_width).text,
            tn_rounded(half_width, half_width).text);

    for (size_t i = 0; i + 1 < tn_result_count(results); i++) {
        const tn_result *entry = tn_result_at(results, i);
        const tn_result *ties = tn_result_get(entry, "ties");
        size_t count = tn_result_count(ties);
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
        tn_cell(&table, "%s%s", tn_text_of(entry, "heuristic"),
                tn_flag_of(entry, "random") ? " *" : "");
        tn_estimate_cells(&table, tn_number_of(completion, "mean"),
                          tn_result_get(completion, "ci"));
        if (entry == tn_result_at(results, 0))
            tn_cells(&table, "|");
        else
            tn_estimate_cells(&table, tn_number_of(gap, "mean"), tn_result_get(gap, "ci"));
        tn_estimate_cells(&table, tn_number_of(tn_result_get(completion, "quantiles"), "0.95"),
                          tn_result_get(tn_result_get(completion, "quantile_ci"), "0.95"));
    }
    tn_table_print(&table);
}

static void print_chances(tn_page *page, const tn_result *results, size_t point, double time)
{
    tn_table table = {.page = page, .columns = "lrl"};
    tn_cell(&table, "heuristic");
    tn_cell(&table, "P(T <= %.10g)", time);
    tn_cell(&table, "%s", "");
    TN_EACH_MEMBER (entry, results) {
        tn_cell(&table, "%s", tn_text_of(entry, "heuristic"));
        tn_chance_cells(&table, tn_result_get(entry, "completion"), point);
    }
    tn_table_print(&table);
}

void tn_write_compare_text(tn_page *page, const tn_result *result)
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
    for (size_t i = 0; i < tn_result_count(tn_result_get(first, "at")); i++)
        print_chances(page, results, i, tn_number_at(tn_result_get(first, "at"), i));
    if (tn_result_get(first, "deadline"))
        print_chances(page, results, TN_AT_DEADLINE,
                      tn_number_of(tn_result_get(first, "deadline"), "time"));
    print_verdict(page->stream, results);
}
