/* The distribution of a response time, from the customers of a long run. */
#ifndef TN_STUDY_RESPONSE_TIMES_H
#define TN_STUDY_RESPONSE_TIMES_H

#include "options/options.h"
#include "report/result.h"
#include "sim/sojourn.h"

/* Adds to a measure's record the keys that "completion" has for quantiles and the CDF. Customers
 * that left during the warm-up do not count. */
tn_status tn_put_response_times(tn_result *record, const tn_sojourn_sample *sojourns,
                                double warm_up, const tn_options *options, tn_error *err);

#endif
