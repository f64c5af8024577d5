/* A machine from a SimGrid platform file. */
#ifndef TN_STUDY_PLATFORM_H
#define TN_STUDY_PLATFORM_H

#include "options/options.h"

/* Gives the model the platform's hosts as processors, and its routes as links. The options replace
 * what `request` says. Processors that the model had are dropped. */
tn_status tn_load_platform(tn_model *model, tn_platform_request request, const tn_options *options,
                           tn_error *err);

#endif
