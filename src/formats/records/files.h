/* The files of a record. */
#ifndef TN_FORMATS_RECORDS_FILES_H
#define TN_FORMATS_RECORDS_FILES_H

#include "formats/source.h"
#include "model/model.h"

/* Whether it is a regular file, which can be read without waiting for ever. False for NULL, and
 * for the "-" of standard input. */
bool tn_is_file(const char *path);

bool tn_is_folder(const char *path);

/* Reads another file of a model, and notes it among the companions. `path` is NULL if memory ran
 * out. Release the source, even after a failure. */
tn_status tn_read_companion(tn_model *model, const char *path, const tn_listener *listener,
                            tn_source *source, tn_error *err);

/* In seconds since 1970; NaN if there is no such file. */
double tn_modified_at(const char *path);

/* If a process has the file open for writing, the seconds since it last wrote. Otherwise NaN, as
 * also where the system will not tell: of another user's file, or on NFS. */
double tn_writer_silent_for(const char *path);

#endif
