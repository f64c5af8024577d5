/* For the tests of records. A task that is missing ends the test. */
#ifndef TN_TESTS_FORMATS_RECORDS_RECORDS_H
#define TN_TESTS_FORMATS_RECORDS_RECORDS_H

#include "check.h"
#include "formats/source.h"
#include "model/model.h"

/* An empty folder. Its path stays valid until the next call. */
const char *fresh_folder(void);
void write_in(const char *folder, const char *name, const char *text);

/* Some file systems do not say that a file is open for writing. */
bool system_tells_of_writers(void);

/* The makespan with constant times, of a file and its options. */
double replay(const char *format, ...) TN_PRINTF(1, 2);

tn_task_id task_of(const tn_model *model, const char *id);
bool has_edge(const tn_model *model, const char *from, const char *to);
const char *kind_of(const tn_model *model, const char *id);

/* The first that a task uses, or "". */
const char *pool_of(const tn_model *model, const char *id);

#endif
