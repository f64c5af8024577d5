/* What is asked about a stream of jobs before it is simulated. */
#ifndef TN_STUDY_STREAM_H
#define TN_STUDY_STREAM_H

#include "study/prepare.h"

/* Puts "overloaded", and the record "stream", which maps names such as "capacity" to {mean, ci}.
 * An overloaded stream has no long run to simulate. */
tn_status tn_check_stream(tn_prepared_model *prepared, tn_result *result, bool *overloaded,
                          tn_error *err);

#endif
