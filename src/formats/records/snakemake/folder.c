#include "formats/records/snakemake/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "formats/records/files.h"

enum { MOST_LOGS = 1000 };

static int is_log(const struct dirent *entry)
{
    return fnmatch("*.snakemake.log", entry->d_name, 0) == 0;
}

/* Their names begin with the date. */
static int latest_first(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*b)->d_name, (*a)->d_name);
}

tn_status tn_try_snakemake_log(const char *path, tn_snakemake_filter *accepts,
                               const tn_snakemake_log *like, const char **found, tn_error *err)
{
    tn_source source;
    tn_snakemake_log log = {0};
    tn_status status = tn_source_read(&source, path, NULL, err);
    if (status == TN_OK)
        status = tn_parse_snakemake_log(&log, &source, err);
    if (status == TN_OK && accepts(&log, like))
        *found = path;
    tn_snakemake_log_free(&log);
    tn_source_free(&source);
    return status == TN_ENOMEM ? status : TN_OK;
}

tn_status tn_find_snakemake_log(const char *folder, tn_snakemake_filter *accepts,
                                const tn_snakemake_log *like, tn_arena *arena, const char **path,
                                tn_error *err)
{
    *path = NULL;
    struct dirent **entries = NULL;
    int count = scandir(*folder ? folder : ".", &entries, is_log, latest_first);
    tn_status status = count < 0 && errno == ENOMEM ? tn_no_memory(err) : TN_OK;
    for (int i = 0; i < count; i++) {
        if (status == TN_OK && !*path && i < MOST_LOGS) {
            const char *own = tn_arena_format(arena, "%s%s", folder, entries[i]->d_name);
            if (!own)
                status = tn_no_memory(err);
            else if (tn_is_file(own))
                status = tn_try_snakemake_log(own, accepts, like, path, err);
        }
        free(entries[i]);
    }
    free(entries);
    return status;
}
