/* Parts that the text reports share. */
#ifndef TN_REPORT_TEXT_TEXT_H
#define TN_REPORT_TEXT_TEXT_H

#include "report/text/table.h"

/* What was modelled. */
void tn_print_model(tn_page *page, const tn_result *result);

/* How it was simulated. */
void tn_print_run(tn_page *page, const tn_result *result);

/* How it was solved. */
void tn_print_method(tn_page *page, const tn_result *result);

/* Prints `before`, and a count in a record with its noun. */
void tn_print_count(FILE *stream, const char *before, const tn_result *record, const char *key,
                    const char *noun);

#define TN_AT_DEADLINE SIZE_MAX

/* Adds the two cells of a distribution's CDF at one of its points, or TN_AT_DEADLINE. */
void tn_chance_cells(tn_table *table, const tn_result *distribution, size_t point);

void tn_quantile_cells(tn_table *table, const tn_result *distribution, double level);

/* The completion time, the measures and the tasks. */
void tn_print_answer(tn_page *page, const tn_result *result);

/* What the result's "completion" is the distribution of. */
const char *tn_completion_title(const tn_result *result);

static inline const char *tn_plural(double count)
{
    return count == 1 ? "" : "s";
}

#endif
