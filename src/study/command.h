/* The frame around every command: its result, and the files that it writes. */
#ifndef TN_STUDY_COMMAND_H
#define TN_STUDY_COMMAND_H

#include "base/output.h"
#include "study/prepare.h"
#include "tasknet/study.h"

typedef struct tn_command_type tn_command_type;

typedef struct {
    const tn_command_type *type;
    const tn_model *model;
    const tn_options *options;
    tn_result *result;
    FILE *samples; /* these are NULL unless the command has the option and it was given */
    FILE *output;
} tn_command;

struct tn_command_type {
    const char *name;
    tn_trait needs;
    /* How to compile the prepared model that `run` gets. NULL for a command that makes its own. */
    tn_compiling (*compiling)(const tn_model *model, const tn_options *options);
    tn_status (*run)(const tn_command *command, tn_prepared_model *prepared, tn_error *err);
};

/* Opens the files first, so that a bad path costs no run, and keeps them only if all succeeds. */
tn_status tn_run_command(const tn_command_type *type, const tn_model *model,
                         const tn_options *options, tn_result **out, tn_error *err);

#endif
