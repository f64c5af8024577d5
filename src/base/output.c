#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/replace.h"

static tn_status cannot_write(const tn_output *output, int cause, tn_error *err)
{
    return tn_fail(err, cause == ENOMEM ? TN_ENOMEM : TN_EIO, "%s: cannot write: %s",
                   strcmp(output->path, "-") == 0 ? "standard output" : output->path,
                   strerror(cause ? cause : EIO));
}

/* A plain stream would remember that a write failed, but not why. */
static ssize_t write_out(void *cookie, const char *bytes, size_t size)
{
    tn_output *output = cookie;
    size_t done = 0;
    while (done < size && !output->failure) {
        ssize_t count = write(output->descriptor, bytes + done, size - done);
        if (count > 0)
            done += (size_t)count;
        else if (count == 0 || errno != EINTR)
            output->failure = count == 0 ? EIO : errno;
    }
    return (ssize_t)done;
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

/* `old` is NULL if there is no such file yet. */
static int open_draft(tn_output *output, const struct stat *old)
{
    if ((old && access(output->path, W_OK) != 0) ||
        !(output->target = tn_follow_links(output->path)))
        return -1;
    int draft = tn_open_draft(output->target, &output->draft);
    if (draft < 0 && old && (errno == EACCES || errno == EPERM || errno == EROFS)) {
        output->overwrites = true; /* the file may be written, but not its folder */
        return memfd_create("draft", MFD_CLOEXEC);
    }
    if (draft >= 0 && old)
        output->overwrites = !tn_copy_ownership(draft, output->target, old) || old->st_nlink != 1;
    return draft;
}

static int open_descriptor(tn_output *output)
{
    /* A copy shares its position: it may lead to a regular file, where a second opening would
     * write over what goes through the first. */
    int named = descriptor_named(output->path);
    if (named >= 0)
        return fcntl(named, F_DUPFD_CLOEXEC, 0);
    struct stat old;
    if (stat(output->path, &old) != 0)
        return errno == ENOENT ? open_draft(output, NULL) : -1;
    return S_ISREG(old.st_mode) ? open_draft(output, &old)
                                : open(output->path, O_WRONLY | O_APPEND | O_CLOEXEC);
}

static void release(tn_output *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->path && output->descriptor >= 0)
        close(output->descriptor);
    if (output->draft)
        unlink(output->draft);
    free(output->draft);
    free(output->target);
    *output = (tn_output){0};
}

tn_status tn_output_open(tn_output *output, const char *path, tn_error *err)
{
    *output = (tn_output){.path = path};
    output->descriptor = open_descriptor(output);
    if (output->descriptor >= 0)
        output->stream = fopencookie(output, "w", (cookie_io_functions_t){.write = write_out});
    if (output->stream)
        return TN_OK;
    tn_status status = cannot_write(output, errno, err);
    release(output);
    return status;
}

/* Does all that may fail for want of room. */
static tn_status secure(tn_output *output, tn_error *err)
{
    fflush(output->stream);
    if (output->failure)
        return cannot_write(output, output->failure, err);
    if (!output->target || output->overwrites)
        return TN_OK;
    bool secured = (fsync(output->descriptor) == 0 || errno == EINVAL) &&
                   tn_name_draft(output->descriptor, output->target, &output->draft);
    return secured ? TN_OK : cannot_write(output, errno, err);
}

static tn_status put_in_place(tn_output *output, tn_error *err)
{
    if (!output->overwrites && tn_rename_draft(output->draft, output->target)) {
        free(output->draft);
        output->draft = NULL;
        return TN_OK;
    }
    bool is_mounted = !output->overwrites && errno == EBUSY; /* as in a container */
    return (output->overwrites || is_mounted) &&
                   tn_overwrite_with(output->descriptor, output->target)
               ? TN_OK
               : cannot_write(output, errno, err);
}

tn_status tn_outputs_close(tn_output *outputs, size_t count, tn_status status, tn_error *err)
{
    for (size_t i = 0; status == TN_EIO && i < count; i++) /* a writer knows no file's name */
        if (outputs[i].failure)
            status = cannot_write(&outputs[i], outputs[i].failure, err);
    for (size_t i = 0; status == TN_OK && i < count; i++)
        if (outputs[i].stream)
            status = secure(&outputs[i], err);
    for (size_t i = 0; i < count; i++) {
        if (status == TN_OK && outputs[i].target)
            status = put_in_place(&outputs[i], err);
        release(&outputs[i]);
    }
    return status;
}
