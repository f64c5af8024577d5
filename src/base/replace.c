#include "base/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/xattr.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_ATTEMPTS = 100 };

/* A name in the folder of `path`. */
static char *beside(const char *path, const char *name)
{
    const char *slash = *name == '/' ? NULL : strrchr(path, '/');
    char *joined;
    int length = slash ? (int)(slash + 1 - path) : 0;
    if (asprintf(&joined, "%.*s%s", length, path, name) >= 0)
        return joined;
    errno = ENOMEM;
    return NULL;
}

static int open_folder_of(const char *path, int flags)
{
    const char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    return open(folder, flags | O_CLOEXEC, 0666);
}

char *tn_follow_links(const char *path)
{
    char *found = beside("", path);
    char link[PATH_MAX];
    ssize_t length;
    for (int hops = 0; found && (length = readlink(found, link, sizeof link - 1)) >= 0; hops++) {
        link[length] = '\0';
        char *next = hops < MOST_LINKS ? beside(found, link) : NULL;
        free(found);
        found = next;
        errno = hops < MOST_LINKS ? errno : ELOOP;
    }
    return found;
}

/* Finds a free name: by linking the nameless `draft` there, or if that is -1, by creating it.
 * Returns the descriptor. Not mkstemp, whose files ignore the umask. */
static int take_name(int draft, const char *target, char **name)
{
    char nameless[48];
    snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", draft);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        char own[48];
        snprintf(own, sizeof own, "tasknet-%ld-%d.part", (long)getpid(), attempt);
        char *path = beside(target, own);
        if (!path)
            return -1;
        int named = draft < 0 ? open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)
                              : linkat(AT_FDCWD, nameless, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
        if (named >= 0) {
            *name = path;
            return draft < 0 ? named : draft;
        }
        free(path);
        if (errno != EEXIST)
            break;
    }
    return -1;
}

int tn_open_draft(const char *target, char **name)
{
    int draft =
        access("/proc/self/fd", X_OK) == 0 ? open_folder_of(target, O_TMPFILE | O_RDWR) : -1;
    return draft >= 0 ? draft : take_name(-1, target, name);
}

bool tn_name_draft(int draft, const char *target, char **name)
{
    return *name || take_name(draft, target, name) >= 0;
}

bool tn_copy_ownership(int draft, const char *target, const struct stat *old)
{
    static const char key[] = "system.posix_acl_access";
    struct stat new;
    if (fstat(draft, &new) != 0 || ((new.st_uid != old->st_uid || new.st_gid != old->st_gid) &&
                                    fchown(draft, old->st_uid, old->st_gid) != 0))
        return false;
    char list[4096];
    ssize_t size = getxattr(target, key, list, sizeof list);
    if (size < 0 && errno == ERANGE)
        return false;
    if (size < 0)
        fremovexattr(draft, key); /* the folder's default */
    else if (fsetxattr(draft, key, list, (size_t)size, 0) != 0)
        return false;
    return fchmod(draft, old->st_mode & 0777) == 0;
}

bool tn_rename_draft(const char *name, const char *target)
{
    if (rename(name, target) != 0)
        return false;
    /* The file is whole in any case, so a folder that cannot be synced is no failure. */
    int folder = open_folder_of(target, O_RDONLY | O_DIRECTORY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return true;
}

static bool copy_into(int file, int draft)
{
    off_t size = lseek(draft, 0, SEEK_END);
    if (size < 0 ||
        (size > 0 && fallocate(file, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && errno != EOPNOTSUPP))
        return false;
    for (off_t done = 0; done < size;)
        if (sendfile(file, draft, &done, (size_t)(size - done)) <= 0)
            return false;
    return ftruncate(file, size) == 0 && (fsync(file) == 0 || errno == EINVAL);
}

bool tn_overwrite_with(int draft, const char *target)
{
    int file = open(target, O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool copied = copy_into(file, draft);
    int cause = errno;
    close(file);
    errno = cause;
    return copied;
}
