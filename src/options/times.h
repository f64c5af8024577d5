/* An option such as --deadline 2h is read before the model, whose unit it must take. */
#ifndef TN_OPTIONS_TIMES_H
#define TN_OPTIONS_TIMES_H

#include "options/options.h"

/* Reads the times and the bandwidth that were given again, into a copy of the options and in the
 * model's unit. A list goes into the arena. With `of_model`, these are the options that change the
 * model; otherwise, those that put a question to it. */
tn_status tn_convert_given_times(tn_options *copy, const tn_model *model, bool of_model,
                                 tn_arena *arena, tn_error *err);

#endif
