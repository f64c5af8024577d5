/* What a task uses of the machine's pools, as model files and tables write it. */
#ifndef TN_FORMATS_USES_H
#define TN_FORMATS_USES_H

#include "model/model.h"

/* Of one task. They are searched for a repeat, and again whenever it might start. */
enum { TN_MAX_USES = 1000 };

/* Reads a list such as "licence disk:2" into a task's profile. Spaces, commas or semicolons
 * separate the items, and an amount is an expression. A pool that the machine lacks is added
 * without a size, since an option may give one. */
tn_status tn_read_uses(tn_model *model, tn_task_id task, const char *text, tn_error *err);

/* Adds to the uses of a task, which must be the last to have got any. An amount of 0 is no use. */
tn_status tn_add_use(tn_model *model, tn_task_id task, const char *pool, double amount,
                     tn_error *err);

#endif
