/* What a node's label says of its task. */
#ifndef TN_FORMATS_DOT_LABELS_H
#define TN_FORMATS_DOT_LABELS_H

#include "base/memory.h"

/* Its first line or field, without HTML's tags; "" if it has none. NULL when memory runs out. */
const char *tn_kind_in_label(const char *label, const char *id, tn_arena *arena);

#endif
