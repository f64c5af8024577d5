/* What WfFormat says of a run as a whole. */
#ifndef TN_FORMATS_RECORDS_WFFORMAT_RUN_H
#define TN_FORMATS_RECORDS_WFFORMAT_RUN_H

#include "formats/json.h"
#include "model/model.h"

/* Fills model->recorded, if the file has a makespan above 0. It fails only for want of memory: the
 * graph is good without these members, so one that is malformed counts as absent. */
tn_status tn_read_wfformat_run(tn_model *model, tn_json root, tn_error *err);

#endif
