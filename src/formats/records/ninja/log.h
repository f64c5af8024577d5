/* A .ninja_log, cut into its builds. */
#ifndef TN_FORMATS_RECORDS_NINJA_LOG_H
#define TN_FORMATS_RECORDS_NINJA_LOG_H

#include "formats/records/ninja/build_file.h"

/* One run of a statement. Times are in seconds. */
typedef struct {
    uint32_t statement;
    uint32_t output; /* that its first line names */
    uint32_t line;
    double start; /* these two on its build's clock */
    double end;
    double mtime; /* since 1970, or NaN. In v5 its output's; later, as a rule, that of its start */
} tn_ninja_entry;

/* Start from {0}. */
typedef struct {
    int version;
    TN_VECTOR(tn_ninja_entry) entries;
    TN_VECTOR(tn_list) builds; /* of entries, each in the order of their ends */
    size_t compacted;          /* so many of the first entries were sorted into builds by mtime */
    bool ends_in_mid_line;
    double saved_at; /* the mtime of its file, or NaN */
} tn_ninja_log;

/* An output that no statement has gets a phony one, without a rule, in `file`. */
tn_status tn_parse_ninja_log(tn_ninja_log *log, const tn_source *source, tn_ninja_file *file,
                             const tn_listener *listener, tn_error *err);

/* When a build's clock was 0, in seconds since 1970, by its mtimes; or NaN. */
double tn_ninja_build_date(const tn_ninja_log *log, const tn_ninja_file *file, tn_list build);

void tn_ninja_log_free(tn_ninja_log *log);

#endif
