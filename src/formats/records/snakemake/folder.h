/* The logs that Snakemake keeps in .snakemake/log, one for each time that it was called. */
#ifndef TN_FORMATS_RECORDS_SNAKEMAKE_FOLDER_H
#define TN_FORMATS_RECORDS_SNAKEMAKE_FOLDER_H

#include "formats/records/snakemake/log.h"

typedef bool tn_snakemake_filter(const tn_snakemake_log *candidate, const tn_snakemake_log *like);

/* Sets *found to the path if the filter accepts the log there. */
tn_status tn_try_snakemake_log(const char *path, tn_snakemake_filter *accepts,
                               const tn_snakemake_log *like, const char **found, tn_error *err);

/* Sets *path to the latest log in a folder that the filter accepts, or to NULL. `folder` is empty
 * or ends in a slash. A log that cannot be read is passed over. */
tn_status tn_find_snakemake_log(const char *folder, tn_snakemake_filter *accepts,
                                const tn_snakemake_log *like, tn_arena *arena, const char **path,
                                tn_error *err);

#endif
