/* The distribution of a place's tokens, as a probability for each number of them. */
#ifndef TN_STUDY_TOKEN_DISTRIBUTION_H
#define TN_STUDY_TOKEN_DISTRIBUTION_H

#include "net/measure_text.h"
#include "study/prepared_model.h"

/* Adds the measures NAME, the mean; NAME.0, NAME.1 and so on; and NAME.more, unless the list is
 * known to be whole. A name of NULL says that memory ran out. */
tn_status tn_add_token_distribution(tn_prepared_model *prepared, const char *name,
                                    tn_distribution_request request, tn_error *err);

#endif
