#include "report/report.h"

#include <errno.h>
#include <string.h>

#include "base/number.h"
#include "report/html.h"
#include "report/json.h"

static const tn_report *const reports[] = {
    &tn_info_report,     &tn_simulate_report, &tn_schedule_report, &tn_compare_report,
    &tn_optimize_report, &tn_solve_report,    &tn_validate_report, &tn_sweep_report,
    &tn_convert_report,  &tn_predict_report,
};

static const tn_report *report_of(const char *command)
{
    for (size_t i = 0; i < TN_LENGTH(reports); i++)
        if (strcmp(reports[i]->command, command) == 0)
            return reports[i];
    return NULL;
}

tn_status tn_result_of(const tn_outcome *outcome, tn_result **out, tn_error *err)
{
    tn_result *result = tn_result_create(outcome->command);
    report_of(outcome->command)->tree(result, outcome);
    return tn_result_finish(result, out, err);
}

static tn_status close_page(const tn_page *page, tn_locale saved, tn_error *err)
{
    tn_locale_leave(saved);
    if (fflush(page->stream) != 0 || ferror(page->stream))
        return tn_fail(err, TN_EIO, "cannot write the result: %s", strerror(errno));
    return page->failed ? tn_no_memory(err) : TN_OK;
}

tn_status tn_result_write(const tn_result *result, tn_format format, FILE *stream, tn_error *err)
{
    const tn_report *report = report_of(tn_text_of(result, "command"));
    tn_writer *writer = result && format == TN_FORMAT_JSON ? tn_write_json
                        : !report                          ? NULL
                        : format == TN_FORMAT_CSV          ? report->csv
                                                           : report->text;
    if (!writer)
        return tn_fail(err, TN_EINPUT, "only a whole result can be written as text or CSV");
    tn_page page = {.stream = stream};
    tn_locale saved = tn_locale_enter_c();
    writer(&page, result);
    return close_page(&page, saved, err);
}

tn_status tn_write_file(tn_file_kind kind, const tn_outcome *outcome, const tn_result *result,
                        FILE *stream, tn_error *err)
{
    const tn_report *report = report_of(outcome->command);
    tn_page page = {.stream = stream};
    tn_locale saved = tn_locale_enter_c();
    if (kind == TN_CDF_FILE)
        report->cdf(&page, result);
    else if (kind == TN_PLOT_FILE)
        tn_write_plot(&page, report->plot, outcome, result);
    else
        tn_write_html(&page, report, outcome, result);
    return close_page(&page, saved, err);
}
