/* A file that is written whole or not at all. */
#ifndef TN_BASE_OUTPUT_H
#define TN_BASE_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

/* It must not move while it is open. */
typedef struct {
    FILE *stream;
    const char *path; /* as the caller gave it; borrowed */
    int descriptor;   /* behind the stream */
    int failure;      /* the errno of the first write that failed */
    char *target;     /* the file to replace, past any link; NULL for a device or a pipe */
    char *draft;      /* the name of the file being written, once it has one */
    bool overwrites;  /* a new file could not take the target's place, so the draft is copied in */
} tn_output;

/* Opens a draft of `path`. Writes to output->stream need no check. */
tn_status tn_output_open(tn_output *output, const char *path, tn_error *err);

/* Closes outputs together. If `status` is TN_OK and all of them have reached the disk, each takes
 * its place; otherwise older files stay as they were. Returns the final status, and names the file
 * behind a TN_EIO. Accepts zeroed outputs. */
tn_status tn_outputs_close(tn_output *outputs, size_t count, tn_status status, tn_error *err);

#endif
