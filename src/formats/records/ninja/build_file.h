/* What a build.ninja says about the order of commands. The commands themselves are not read. */
#ifndef TN_FORMATS_RECORDS_NINJA_BUILD_FILE_H
#define TN_FORMATS_RECORDS_NINJA_BUILD_FILE_H

#include "formats/source.h"
#include "model/model.h"

typedef struct {
    uint32_t output; /* its first, among the paths */
    uint32_t rule;   /* TN_NONE if only the log knows of it */
    uint32_t pool;   /* or TN_NONE */
    bool is_phony;
    bool restat;       /* it may leave its outputs as they are */
    bool is_generator; /* it need not run just because the log lacks it */
} tn_ninja_statement;

typedef struct {
    uint32_t statement;
    uint32_t path;
    bool is_order_only;
} tn_ninja_input;

/* Start from {0}. */
typedef struct {
    const char *file;      /* borrowed */
    const char *build_dir; /* where the log is, or NULL */
    TN_VECTOR(tn_ninja_statement) statements;
    TN_VECTOR(tn_ninja_input) inputs;
    TN_VECTOR(uint32_t) defaults; /* paths */
    tn_names paths;
    TN_VECTOR(uint32_t) producers; /* [paths]; a statement, or TN_NONE */
    tn_names rules;
    tn_names pools;
    TN_VECTOR(uint32_t) depths; /* [pools]; 0 for no limit */
    tn_arena arena;
} tn_ninja_file;

/* The files that it includes, and dyndep files, become companions of the model. */
tn_status tn_parse_ninja_file(tn_ninja_file *file, const tn_source *source, tn_model *model,
                              const tn_listener *listener, tn_error *err);

/* The number of a path, which is made canonical in place and added if it is new. TN_NONE when
 * memory runs out. */
uint32_t tn_ninja_path(tn_ninja_file *file, char *path);

void tn_ninja_file_free(tn_ninja_file *file);

#endif
