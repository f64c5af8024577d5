/* A file that is written whole or not at all. */
#ifndef TN_BASE_OUTPUT_H
#define TN_BASE_OUTPUT_H

#include <stdio.h>

#include "base/error.h"

typedef struct {
    FILE *stream;
    const char *path; /* as the caller gave it; borrowed */
    char *target;     /* the file to replace, past any link; NULL for a device or a pipe, written in
                         place */
    char *temporary;  /* the name of the file being written, once it has one */
} tn_output;

/* Opens a temporary file beside `path`. Writes to output->stream need no check. */
tn_status tn_output_open(tn_output *output, const char *path, tn_error *err);

/* If `status` is TN_OK and all was written, puts the temporary file in place; otherwise removes it
 * and leaves an older file as it was. Returns the final status. Accepts a zeroed output. */
tn_status tn_output_close(tn_output *output, tn_status status, tn_error *err);

#endif
