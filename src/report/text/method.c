#include <math.h>
#include <string.h>

#include "report/text/text.h"

static void print_submodels(FILE *stream, const tn_result *result)
{
    const char *lead = "states of the submodels: ";
    TN_EACH_MEMBER (member, result) {
        if (strncmp(member->key, "states.", strlen("states.")) == 0) {
            fprintf(stream, "%s%.0f", lead, tn_number_of(result, member->key));
            lead = ", ";
        }
    }
    if (tn_result_get(result, "lump_buffer"))
        tn_print_count(stream, "; lumps are cut to ", result, "lump_buffer", "waiting place");
    fputc('\n', stream);
}

/* The figure with the largest error, among the main ones or among the others. */
static const tn_result *worst_figure(const tn_result *check, bool main)
{
    const tn_result *worst = NULL;
    TN_EACH_MEMBER (figure, tn_result_get(check, "figures"))
        if (tn_flag_of(figure, "main") == main &&
            !(fabs(tn_number_of(figure, "error")) <= fabs(tn_number_of(worst, "error"))))
            worst = figure;
    return worst;
}

static void print_figure(FILE *stream, const char *lead, const tn_result *figure)
{
    if (!figure)
        return;
    const tn_result *interval = tn_result_get(figure, "ci");
    double half_width = tn_interval_half_width(interval);
    fputs(lead, stream);
    tn_print_plain(stream, figure->key);
    fprintf(stream, " is %.5g, against %s +- %s\n", tn_number_of(figure, "value"),
            tn_rounded(tn_number_of(figure, "simulated"), half_width).text,
            tn_rounded(half_width, half_width).text);
}

static void print_check(FILE *stream, const tn_result *result)
{
    const tn_result *check = tn_result_get(result, "check");
    double error = 100 * tn_number_of(result, "model_error");
    if (isfinite(error))
        fprintf(stream, "model error at most %.*f%%", error < 10, ceil(10 * error) / 10);
    else
        fputs("model error unknown", stream);
    if (tn_number_of(check, "replications") == 1)
        tn_print_count(stream, ", by a simulation of ", check, "firings", "firing");
    else if (tn_number_of(check, "replications") > 0)
        tn_print_count(stream, ", by ", check, "replications", "replication");
    fputc('\n', stream);
    print_figure(stream, "  worst mean time or throughput: ", worst_figure(check, true));
    print_figure(stream, "  worst other figure, which may err more: ", worst_figure(check, false));
}

void tn_print_method(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    if (tn_result_get(result, "rejected")) {
        fputs("simulated, because ", stream);
        tn_print_plain(stream, tn_text_of(result, "how"));
        fputc('\n', stream);
        tn_print_run(page, result);
        return;
    }
    fprintf(stream, "%s, %s: %s", tn_text_of(result, "method"),
            tn_flag_of(result, "exact") ? "exact" : "approximate", tn_text_of(result, "how"));
    static const char *const counts[][2] = {{"states", "state"}, {"iterations", "iteration"}};
    for (size_t i = 0; i < TN_LENGTH(counts); i++)
        if (tn_number_of(result, counts[i][0]) > 0)
            tn_print_count(stream, ", ", result, counts[i][0], counts[i][1]);
    if (tn_result_get(result, "residual"))
        fprintf(stream, ", residual %.1g", tn_number_of(result, "residual"));
    if (tn_number_of(result, "accuracy") > 0)
        fprintf(stream, ", numerical error about %.1g", tn_number_of(result, "accuracy"));
    fputc('\n', stream);
    if (tn_result_get(result, "submodels"))
        print_submodels(stream, result);
    if (tn_result_get(result, "check"))
        print_check(stream, result);
}
