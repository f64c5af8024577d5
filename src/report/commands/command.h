/* A command's report: each form of its outcome. There is a file for each, and a row in report.c. */
#ifndef TN_REPORT_COMMANDS_COMMAND_H
#define TN_REPORT_COMMANDS_COMMAND_H

#include "report/svg/plots.h"

/* Those that the command has no option for are NULL. */
typedef struct {
    const char *command;
    /* Adds to a record the keys that follow "command". */
    void (*tree)(tn_result *result, const tn_outcome *outcome);
    tn_writer *text;
    tn_writer *csv;
    tn_writer *cdf;
    tn_plotter *plot;
    /* The answer at the top of a page, with no full stop. `unit` follows each time. */
    void (*sentence)(tn_page *page, const tn_result *result, const char *unit);
} tn_report;

extern const tn_report tn_info_report;
extern const tn_report tn_simulate_report;
extern const tn_report tn_schedule_report;
extern const tn_report tn_compare_report;
extern const tn_report tn_optimize_report;
extern const tn_report tn_solve_report;
extern const tn_report tn_validate_report;
extern const tn_report tn_sweep_report;
extern const tn_report tn_convert_report;
extern const tn_report tn_predict_report;

#endif
