/* What a log of Snakemake's says, from version 5.2 on. */
#ifndef TN_FORMATS_RECORDS_SNAKEMAKE_LOG_H
#define TN_FORMATS_RECORDS_SNAKEMAKE_LOG_H

#include "base/names.h"
#include "formats/records/intervals.h"
#include "formats/source.h"

/* A job that has begun, or a group of jobs that Snakemake runs as one. */
typedef struct {
    const char *rule;      /* NULL if a message hides it */
    const char *message;   /* or NULL */
    const char *resources; /* as in "mem_mb=500, gpu=1" */
    tn_interval ran;       /* its last attempt, in local time; no start after one that failed */
    uint32_t members;
    uint32_t members_ended;
    uint32_t failures;
    uint32_t line;
    bool hides_files;
    const char *checkpoint_output; /* or NULL */
} tn_snakemake_job;

typedef struct {
    uint32_t job;
    bool is_output;
    const char *name;
} tn_snakemake_file;

typedef struct {
    uint32_t planned; /* in the table of jobs */
    uint32_t begun;
} tn_snakemake_rule;

/* Start from {0}. */
typedef struct {
    TN_VECTOR(tn_snakemake_job) jobs; /* in the order of their first starts */
    tn_names ids;                     /* [jobs]; the same in every run of a workflow */
    TN_VECTOR(tn_snakemake_file) files;
    tn_names rule_names;
    TN_VECTOR(tn_snakemake_rule) rules;

    double limit; /* of cores, or if it `is_remote` of jobs; 0 if there is none */
    bool is_remote;
    const char *resources; /* that are provided, or NULL */

    size_t planned; /* these four count the members of groups */
    size_t begun;
    size_t ended;
    size_t never_begun; /* jobs of which it has only the end */
    double last_time;
    double silence; /* since then, if Snakemake is seen to be running; else NaN */
    bool is_dry_run;
    bool has_nothing_to_do;
    bool has_stopped; /* Snakemake has left, or is about to */
    tn_arena arena;
} tn_snakemake_log;

tn_status tn_parse_snakemake_log(tn_snakemake_log *log, const tn_source *source, tn_error *err);

/* The number of a resource in a list of them, or NaN. */
double tn_snakemake_resource(const char *list, const char *name);

void tn_snakemake_log_free(tn_snakemake_log *log);

#endif
