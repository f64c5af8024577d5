/* Putting a draft in the place of a file, so that all else about the file stays. Functions return
 * false, NULL or -1 on failure, and set errno. */
#ifndef TN_BASE_REPLACE_H
#define TN_BASE_REPLACE_H

#include <stdbool.h>
#include <sys/stat.h>

/* The file that writing to `path` would reach, which need not exist. The caller frees it. */
char *tn_follow_links(const char *path);

/* Opens a draft beside `target`. Where the file system allows, it has no name, so even a kill
 * leaves nothing behind; otherwise this sets *name, which the caller frees. */
int tn_open_draft(const char *target, char **name);

/* Gives a name to a draft that has none. */
bool tn_name_draft(int draft, const char *target, char **name);

/* Gives a draft the owner, group, permissions and access list of the target. */
bool tn_copy_ownership(int draft, const char *target, const struct stat *old);

/* Renames it, and syncs the folder. */
bool tn_rename_draft(const char *name, const char *target);

/* Copies it into the target, having made sure of the room. Unlike a rename, that is not atomic. */
bool tn_overwrite_with(int draft, const char *target);

#endif
