#include "report/text/sentence.h"

#include <math.h>

#include "report/sweep.h"
#include "report/text/text.h"

void tn_say_value(FILE *stream, double value, const tn_result *interval, const char *unit)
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

void tn_say_mean(FILE *stream, const tn_result *record, const char *unit)
{
    tn_say_value(stream, tn_number_of(record, "mean"), tn_result_get(record, "ci"), unit);
}

static void say_completion(FILE *stream, const tn_result *result, const char *unit)
{
    const tn_result *completion = tn_result_get(result, "completion");
    const tn_result *deadline = tn_result_get(completion, "deadline");
    double late = tn_number_of(tn_result_get(completion, "quantiles"), "0.95");
    fprintf(stream, "The mean %s is ", tn_completion_title(result));
    tn_say_mean(stream, completion, unit);
    if (tn_result_get(result, "remaining")) {
        fputs(", of which ", stream);
        tn_say_mean(stream, tn_result_get(result, "remaining"), unit);
        fputs(" remains", stream);
    }
    double missed = tn_number_of(tn_result_get(deadline, "missed"), "probability");
    if (missed < 1e-4 && missed > tn_number_of(completion, "cdf_band")) {
        fprintf(stream, ", and the deadline of %.10g%s is missed with probability about %.2g",
                tn_number_of(deadline, "time"), unit, missed);
    } else if (deadline) {
        fprintf(stream, ", and the deadline of %.10g%s is met with probability ",
                tn_number_of(deadline, "time"), unit);
        tn_say_value(stream, tn_number_of(deadline, "probability"), tn_result_get(deadline, "ci"),
                     "");
    } else if (isfinite(late)) {
        fputs(", and 19 runs in 20 end by ", stream);
        tn_say_value(stream, late, tn_result_get(tn_result_get(completion, "quantile_ci"), "0.95"),
                     unit);
    }
    if (tn_result_get(completion, "reached") && isfinite(tn_number_of(completion, "mean")))
        fprintf(stream, ", given that the job succeeds, as it does with probability %.6g",
                tn_quantity_of(tn_result_get(completion, "reached")).value);
}

void tn_say_answer(tn_page *page, const tn_result *result, const char *unit)
{
    FILE *stream = page->stream;
    const tn_result *measures = tn_result_get(result, "measures");
    const tn_result *response = tn_result_get(measures, "response");
    const tn_result *first = tn_result_at(measures, 0);
    if (tn_flag_of(result, "overloaded")) {
        fputs("The stream is overloaded, so its queue grows without end", stream);
    } else if (response) {
        fputs("The mean response time is ", stream);
        tn_say_mean(stream, response, unit);
    } else if (tn_result_get(result, "completion")) {
        say_completion(stream, result, unit);
    } else if (first) {
        if (tn_result_get(result, "time"))
            fprintf(stream, "At time %.10g, %s is ", tn_number_of(result, "time"), first->key);
        else
            fprintf(stream, "In the long run, %s is ", first->key);
        tn_say_mean(stream, first, "");
    } else {
        fputs("The run gave no long-run averages", stream);
    }
    if (*tn_note_on(result) && !tn_flag_of(result, "overloaded"))
        fprintf(stream, " (%s)", tn_note_on(result));
}
