#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static tn_status cannot_write(const tn_output *output, tn_error *err)
{
    return tn_fail(err, errno == ENOMEM ? TN_ENOMEM : TN_EIO, "%s: cannot write: %s", output->path,
                   strerror(errno ? errno : EIO));
}

/* Gives the temporary file a free name: by linking the nameless file `descriptor` there, or if that
 * is -1, by creating it. Returns the descriptor, or -1. Not mkstemp, whose files ignore the umask.
 */
static int name_temporary(tn_output *output, int descriptor)
{
    char nameless[48];
    snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", descriptor);
    for (int attempt = 0; attempt < 100; attempt++) {
        char *temporary;
        if (asprintf(&temporary, "%s.%ld-%d.part", output->target, (long)getpid(), attempt) < 0)
            return -1;
        int named = descriptor < 0
                        ? open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)
                        : linkat(AT_FDCWD, nameless, AT_FDCWD, temporary, AT_SYMLINK_FOLLOW);
        if (named >= 0) {
            output->temporary = temporary;
            return descriptor < 0 ? named : descriptor;
        }
        free(temporary);
        if (errno != EEXIST)
            break;
    }
    return -1;
}

/* Where the file system allows, the temporary file has no name, so even a kill leaves nothing
 * behind. */
static FILE *open_temporary(tn_output *output)
{
    char *folder = strdup(output->target);
    if (!folder)
        return NULL;
    int descriptor = access("/proc/self/fd", X_OK) == 0
                         ? open(dirname(folder), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)
                         : -1;
    free(folder);
    if (descriptor < 0)
        descriptor = name_temporary(output, -1);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!stream && descriptor >= 0)
        close(descriptor);
    return stream;
}

/* The descriptor that a path such as /dev/stdout names, or -1. */
static int descriptor_named(const char *path)
{
    static const char numbered[] = "/dev/fd/";
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    if (strncmp(path, numbered, sizeof numbered - 1) != 0)
        return -1;
    char *end;
    long number = strtol(path + sizeof numbered - 1, &end, 10);
    return *end == '\0' && number > 0 && number <= INT_MAX ? (int)number : -1;
}

/* Shares the descriptor's position: it may lead to a regular file, where a second opening would
 * write over what goes through the first. */
static FILE *open_copy(int descriptor)
{
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    FILE *stream = copy < 0 ? NULL : fdopen(copy, "w");
    if (!stream && copy >= 0)
        close(copy);
    return stream;
}

tn_status tn_output_open(tn_output *output, const char *path, tn_error *err)
{
    *output = (tn_output){.path = path};
    int descriptor = descriptor_named(path);
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (descriptor >= 0) {
        output->stream = open_copy(descriptor);
    } else if (exists && !S_ISREG(old.st_mode)) {
        output->stream = fopen(path, "ae");
    } else if (!exists || access(path, W_OK) == 0) {
        output->target = exists ? realpath(path, NULL) : strdup(path);
        output->stream = output->target ? open_temporary(output) : NULL;
        if (output->stream && exists)
            fchmod(fileno(output->stream), old.st_mode & 0777);
    }
    return output->stream ? TN_OK : tn_output_close(output, cannot_write(output, err), err);
}

tn_status tn_output_close(tn_output *output, tn_status status, tn_error *err)
{
    if (output->stream) {
        bool written = fflush(output->stream) == 0 && !ferror(output->stream);
        if (status == TN_OK && written && output->target && !output->temporary)
            written = name_temporary(output, fileno(output->stream)) >= 0;
        written = fclose(output->stream) == 0 && written;
        if (status == TN_OK && !written)
            status = cannot_write(output, err);
    }
    if (output->temporary) {
        if (status == TN_OK && rename(output->temporary, output->target) != 0)
            status = cannot_write(output, err);
        if (status != TN_OK)
            unlink(output->temporary);
    }
    free(output->temporary);
    free(output->target);
    *output = (tn_output){0};
    return status;
}
