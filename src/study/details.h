/* For each task: when it starts and finishes, and whether it is critical. */
#ifndef TN_STUDY_DETAILS_H
#define TN_STUDY_DETAILS_H

#include "sim/run.h"
#include "study/prepare.h"

/* Makes the prepared model's experiment record them. */
void tn_record_details(tn_prepared_model *prepared);

/* Adds a record for each task to a list. */
void tn_put_details(tn_result *list, const tn_prepared_model *prepared, const tn_run *run);

#endif
