/* The frame around every command: its outcome, and the files that it writes. */
#ifndef TN_STUDY_COMMAND_H
#define TN_STUDY_COMMAND_H

#include "report/outcome.h"
#include "study/prepare.h"
#include "tasknet/study.h"

typedef struct tn_command_type tn_command_type;

typedef struct {
    const tn_command_type *type;
    const tn_model *model;
    const tn_options *options;
    tn_outcome *outcome; /* starts as zeros */
    tn_arena *arena;     /* of the outcome; the frame looks at `failed` */
    FILE *samples;       /* these are NULL unless the command has the option and it was given */
    FILE *output;
    bool wants_diagrams;
    bool wants_trace;
} tn_command;

struct tn_command_type {
    const char *name;
    tn_trait needs;
    /* How to compile the model that `run` gets. The frame then also describes and draws it. NULL
     * for a command that prepares its own. */
    tn_compiling (*compiling)(const tn_model *model, const tn_options *options);
    /* Fills the command's own member of the outcome. */
    tn_status (*run)(const tn_command *command, tn_prepared_model *prepared, tn_error *err);
};

/* Those that a sweep runs at its points. */
extern const tn_command_type tn_simulate_command;
extern const tn_command_type tn_solve_command;

/* Fills command->outcome. The options are those of tn_options_for. */
tn_status tn_find_outcome(const tn_command *command, tn_error *err);

/* Fails if a file that the options ask for would replace another, or one that the model came from.
 */
tn_status tn_check_outputs_spare(const tn_model *model, const tn_options *options, tn_error *err);

/* Finds the outcome and reports it. It opens the files first, so that a bad path costs no run, and
 * keeps them only if all succeeds. */
tn_status tn_run_command(const tn_command_type *type, const tn_model *model,
                         const tn_options *options, tn_result **out, tn_error *err);

#endif
