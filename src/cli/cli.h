/* The parts of the program. It uses the public headers alone. */
#ifndef TN_CLI_CLI_H
#define TN_CLI_CLI_H

#include <tasknet/tasknet.h>

#include "relay.h"

#define FAIL(err, status, ...) \
    (snprintf((err)->message, sizeof(err)->message, __VA_ARGS__), (tn_status)(status))

enum {
    EXIT_DONE = 0,
    EXIT_DISAGREEMENT = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_LIMIT = 3,
    EXIT_INTERRUPTED = 130
};

typedef struct {
    const char *name;
    const char *operands;
    const char *summary;
    const char *examples;
    tn_status (*run)(const tn_model *model, const tn_options *options, tn_result **out,
                     tn_error *err);
    /* Makes the model from the first operand. */
    tn_status (*make)(const char *operand, const tn_options *options, tn_model **out,
                      tn_error *err);
    /* In place of `run`, for a command that does not work on one model. */
    tn_status (*run_alone)(const char *operand, const tn_options *options, tn_result **out,
                           tn_error *err);
} cli_command;

/* commands.c. NULL past the last, or for an unknown name. */
const cli_command *command_at(size_t index);
const cli_command *find_command(const char *name);

/* help.c */
void print_help(FILE *stream);
void print_command_help(FILE *stream, const cli_command *command);

/* arguments.c. `arguments` ends with NULL. */
typedef struct {
    const char *model;
    bool wants_help;
    bool reads_input; /* standard input stands for some file */
} cli_request;

tn_status parse_arguments(const cli_command *command, char *const *arguments, tn_options *options,
                          cli_request *request, tn_error *err);

/* spelling.c. The command or option whose name is a slip of the finger away, or NULL. */
const char *nearest_command(const char *name);
const char *nearest_option(const cli_command *command, const char *name);

/* ranks.c. Without MPI, or with --alone, the process is rank 0 of no team. */
typedef struct {
    cli_relay relay;
    struct cli_rank_report *reports; /* [ranks] */
    bool was_cut_off;                /* an exchange failed, because another rank had left */
    bool is_lost;                    /* it cannot reach the others */
} cli_ranks;

/* Call all three in turn, even after a failure. The second gives every rank the first error that
 * any has met. Print before the third: once a rank has exited, the launcher may end the rest. */
tn_status join_ranks(cli_ranks *ranks, tn_options *options, bool reads_input, tn_error *err);
tn_status settle_with_ranks(cli_ranks *ranks, tn_status status, tn_error *err);
void leave_ranks(cli_ranks *ranks);

/* Whether this rank is the one that prints. */
bool speaks_for_ranks(const cli_ranks *ranks);

/* interrupt.c */
void stop_at_interrupt(tn_options *options);
bool was_interrupted(void);

/* terminal.c. Warnings and progress go to standard error; progress only if that is a terminal. */
typedef struct {
    double began;
    double drawn_at;
    bool showing;
} cli_terminal;

void attach_terminal(cli_terminal *terminal, tn_options *options);
void clear_progress(cli_terminal *terminal);

#endif
