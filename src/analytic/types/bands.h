/* Which types each submodel keeps: as the user groups them, or as many as fit. */
#ifndef TN_ANALYTIC_TYPES_BANDS_H
#define TN_ANALYTIC_TYPES_BANDS_H

#include "analytic/types/lumping.h"

/* Reads groups such as "T1,T2,T3/T4,T5". If `groups` is NULL, it takes the widest bands whose
 * chains have at most `max_states` states and can all be solved in seconds. Where even single types
 * cannot, it shortens the buffers of the lumps. */
tn_status tn_lumping_init(tn_lumping *lumping, const tn_model *model, const char *groups,
                          size_t max_states, tn_arena *arena, tn_error *err);

/* The groups, as they are read. NULL, with arena->failed set, if memory runs out. */
const char *tn_lumping_text(const tn_lumping *lumping, tn_arena *arena);

#endif
