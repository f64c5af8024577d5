/* SimGrid's settings, from --cfg or from a platform's <config>. */
#ifndef TN_FORMATS_SIMGRID_SETTINGS_H
#define TN_FORMATS_SIMGRID_SETTINGS_H

#include "base/memory.h"

/* What stands between two settings, as SimGrid has it. */
#define TN_BETWEEN_SETTINGS " \t\n,"

typedef struct {
    TN_VECTOR(const char *) kept;    /* KEY:VALUE, as every supported SimGrid spells it */
    TN_VECTOR(const char *) folders; /* of `path`: where else to look for profiles */
    TN_VECTOR(const char *) keys;    /* all that were given */
    tn_arena *arena;                 /* takes the texts */
    const tn_listener *listener;
} tn_simgrid_settings;

/* Takes a list of KEY:VALUE. It refuses those that would break a run, and drops those that have no
 * bearing on one. With `yields`, it passes over a key that has been given. */
tn_status tn_add_simgrid_settings(tn_simgrid_settings *settings, const char *list, bool yields,
                                  tn_where where, tn_error *err);

void tn_simgrid_settings_free(tn_simgrid_settings *settings);

#endif
