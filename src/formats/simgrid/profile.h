/* A SimGrid profile: the speed, bandwidth, latency or state of a resource over time. */
#ifndef TN_FORMATS_SIMGRID_PROFILE_H
#define TN_FORMATS_SIMGRID_PROFILE_H

#include <stdbool.h>

#include "base/error.h"

typedef struct {
    double initial; /* the value that it sets at time 0; NaN if none, or a random one */
    bool is_random;
} tn_simgrid_profile;

/* Checks a profile's text, which begins at `where`. SimGrid would abort on a bad one in the middle
 * of a run, or never end. */
tn_status tn_scan_simgrid_profile(const char *text, tn_where where, tn_simgrid_profile *profile,
                                  tn_error *err);

#endif
