#include "formats/records/files.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <time.h>
#include <unistd.h>

bool tn_is_file(const char *path)
{
    struct stat file;
    return path && strcmp(path, "-") != 0 && stat(path, &file) == 0 && S_ISREG(file.st_mode);
}

bool tn_is_folder(const char *path)
{
    struct stat file;
    return strcmp(path, "-") != 0 && stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

tn_status tn_read_companion(tn_model *model, const char *path, const tn_listener *listener,
                            tn_source *source, tn_error *err)
{
    *source = (tn_source){0};
    const char *kept = path ? tn_arena_copy(&model->arena, path) : NULL;
    if (!kept || !TN_PUSH(model->companions, kept))
        return tn_no_memory(err);
    return tn_source_read(source, kept, listener, err);
}

static double seconds_in(struct timespec time)
{
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double tn_modified_at(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 ? seconds_in(file.st_mtim) : NAN;
}

/* Linux refuses a read lease on a file that is open for writing; network file systems refuse it for
 * other reasons too. A lease that is granted ends with the descriptor. Should a writer come in that
 * instant, its signal is SIGURG, which does nothing by default, and not SIGIO, which kills. */
static bool has_writer(int descriptor)
{
    struct statfs system;
    if (fstatfs(descriptor, &system) != 0 || system.f_type == NFS_SUPER_MAGIC ||
        system.f_type == CIFS_SUPER_MAGIC || system.f_type == SMB2_SUPER_MAGIC)
        return false;
    return fcntl(descriptor, F_SETSIG, SIGURG) == 0 &&
           fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
}

double tn_writer_silent_for(const char *path)
{
    int descriptor = tn_is_file(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return NAN;
    bool is_open = has_writer(descriptor);
    close(descriptor);
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return is_open ? fmax(0, seconds_in(now) - tn_modified_at(path)) : NAN;
}
