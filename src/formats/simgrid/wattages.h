/* The wattages of hosts, as SimGrid took them until its release 3.27. */
#ifndef TN_FORMATS_SIMGRID_WATTAGES_H
#define TN_FORMATS_SIMGRID_WATTAGES_H

#include <stdio.h>

/* Writes a `watt_per_state` as a `wattage_per_state` of the same meaning. What it cannot read it
 * copies as markup, for SimGrid to refuse. */
void tn_print_current_wattages(FILE *stream, const char *old, double cores);

#endif
