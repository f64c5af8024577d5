/* The quantities of a sweep, as the columns of a table or the curves of a plot. */
#ifndef TN_REPORT_SWEEP_H
#define TN_REPORT_SWEEP_H

#include "base/names.h"
#include "report/page.h"

/* "completion", "remaining", the names of measures, and "deadline_met" for each response time or
 * job, as far as any point has them. With `few`, only the measures that say most. Release them with
 * tn_names_free.
 */
tn_names tn_sweep_quantities(tn_page *page, const tn_result *sweep, bool few);

/* Adds "cdf.T" for each time of --at and "quantile.P" for each level of --quantiles, with
 * ".response.ID" after them for a type of task; and "reached" and "now" where there are such. */
void tn_add_further_columns(tn_page *page, tn_names *names, const tn_result *sweep);

tn_quantity tn_quantity_at(const tn_result *point, const char *name);

/* What a reader must know of a point, such as "overloaded"; or "". */
const char *tn_note_on(const tn_result *point);

#endif
