/* The distribution of a response time, from the customers of a long run. */
#ifndef TN_STUDY_STAYS_H
#define TN_STUDY_STAYS_H

#include "report/result.h"
#include "sim/sojourn.h"
#include "study/options/options.h"

/* Adds to a measure's record the keys that "completion" has for quantiles and the CDF. Customers
 * that left during the warm-up do not count. */
tn_status tn_put_stays(tn_result *record, const tn_stays *stays, double warm_up,
                       const tn_options *options, tn_error *err);

#endif
