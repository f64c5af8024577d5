/* A SimGrid platform file, rewritten in the one form that SimGrid is given.
 *
 * The copy keeps the file's line numbers. It is in version 4.1 and UTF-8, has a DOCTYPE, lacks what
 * tasknet does not model, and names profiles from the root folder. Its zones lie in one of ours,
 * since hosts that a run adds would otherwise change how the outermost zone routes. */
#ifndef TN_FORMATS_SIMGRID_PLATFORM_H
#define TN_FORMATS_SIMGRID_PLATFORM_H

#include "model/model.h"

/* Needs the platform's path and settings. Sets its texts, its options for SimGrid, its fingerprint
 * and its flags, from the model's arena. Its profiles become companions of the model. */
tn_status tn_read_simgrid_platform(tn_platform *platform, tn_model *model,
                                   const tn_listener *listener, tn_error *err);

#endif
