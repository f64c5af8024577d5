/* A reader for each format. The table in read.c picks among them. */
#ifndef TN_FORMATS_READERS_H
#define TN_FORMATS_READERS_H

#include "formats/formats.h"
#include "formats/source.h"

typedef tn_status tn_reader(tn_model *model, const tn_source *source, const tn_reading *reading,
                            tn_error *err);

tn_reader tn_read_model_file;
tn_reader tn_read_dax;
tn_reader tn_read_wfformat;
tn_reader tn_read_dot;
tn_reader tn_read_stg;
tn_reader tn_read_psplib;
tn_reader tn_read_patterson;
tn_reader tn_read_task_table;
tn_reader tn_read_pnpro;
tn_reader tn_read_net_and_def;
tn_reader tn_read_pnml;
tn_reader tn_read_ninja_log;
tn_reader tn_read_ninja_file;
tn_reader tn_read_dbt;
tn_reader tn_read_snakemake_log;
tn_reader tn_read_nextflow_trace;

bool tn_looks_like_wfformat(const char *text);
bool tn_looks_like_dot(const char *text);
bool tn_looks_like_stg(const char *text);
bool tn_looks_like_psplib(const char *text);
bool tn_looks_like_patterson(const char *text);
bool tn_looks_like_task_table(const char *text);
bool tn_has_chosen_columns(const char *text, const tn_reading *reading); /* of --columns */
bool tn_looks_like_net_or_def(const char *text);
bool tn_looks_like_ninja_log(const char *text);
bool tn_looks_like_ninja_file(const char *text);
bool tn_looks_like_dbt(const char *text);
bool tn_looks_like_snakemake_log(const char *text);
bool tn_looks_like_nextflow_trace(const char *text);

#endif
