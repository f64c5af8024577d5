/* The attributes that describe a distribution. */
#ifndef TN_FORMATS_MODEL_FILE_WRITE_LAWS_H
#define TN_FORMATS_MODEL_FILE_WRITE_LAWS_H

#include <stdio.h>

#include "model/model.h"

/* Of an element that has no mean. */
void tn_write_bare_law(FILE *stream, const tn_law *law);

/* Nothing for a task that has the graph's law. */
void tn_write_task_laws(FILE *stream, const tn_model *model, tn_task_id task);

#endif
