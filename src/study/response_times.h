/* The distribution of a response time, from the customers of a long run. */
#ifndef TN_STUDY_RESPONSE_TIMES_H
#define TN_STUDY_RESPONSE_TIMES_H

#include "options/options.h"
#include "report/figures.h"
#include "sim/sojourn.h"

/* Gives a measure, which has its mean, a distribution; unless too few customers left after the
 * warm-up. May set arena->failed. */
tn_status tn_estimate_response_times(const tn_sojourn_sample *sojourns, double warm_up,
                                     const tn_options *options, tn_arena *arena,
                                     tn_measured *response, tn_error *err);

#endif
