#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"

static int exit_status(tn_status status)
{
    if (was_interrupted())
        return EXIT_INTERRUPTED;
    return status == TN_OK                           ? EXIT_DONE
           : status == TN_EINPUT || status == TN_EIO ? EXIT_BAD_INPUT
                                                     : EXIT_LIMIT;
}

static int report_failure(tn_status status, const tn_error *err)
{
    fprintf(stderr, "tasknet: %s\n", err->message);
    return exit_status(status);
}

static tn_status check_printed(tn_error *err)
{
    return fflush(stdout) == 0 && !ferror(stdout)
               ? TN_OK
               : FAIL(err, TN_EIO, "standard output: cannot write: %s", strerror(errno));
}

static tn_status print_result(const tn_result *result, const tn_options *options, tn_error *err)
{
    tn_status status = tn_result_write(result, tn_options_format(options), stdout, err);
    return status == TN_EIO ? check_printed(err) : status;
}

static tn_status study(const cli_command *command, const char *operand, tn_options *options,
                       tn_result **result, tn_error *err)
{
    tn_model *model = NULL;
    tn_status status = command->make ? command->make(operand, options, &model, err) : TN_OK;
    if (status == TN_OK && tn_command_stops(command->name))
        stop_at_interrupt(options);
    if (status == TN_OK)
        status = command->make ? command->run(model, options, result, err)
                               : command->run_alone(operand, options, result, err);
    tn_model_destroy(model);
    return status;
}

static int answer(const cli_command *command, cli_request request, tn_options *options)
{
    cli_ranks ranks;
    cli_terminal terminal = {0};
    tn_error err;
    tn_result *result = NULL;
    tn_status status = join_ranks(&ranks, options, request.reads_input, &err);
    if (speaks_for_ranks(&ranks))
        attach_terminal(&terminal, options);
    if (status == TN_OK)
        status = study(command, request.model, options, &result, &err);
    clear_progress(&terminal);
    status = settle_with_ranks(&ranks, status, &err);
    bool speaks = speaks_for_ranks(&ranks);
    if (status == TN_OK && speaks)
        status = print_result(result, options, &err);
    int code = status != TN_OK && speaks ? report_failure(status, &err) : exit_status(status);
    if (code == EXIT_DONE && tn_result_number(tn_result_get(result, "agree")) == 0)
        code = EXIT_DISAGREEMENT;
    tn_result_destroy(result);
    leave_ranks(&ranks);
    return code;
}

static int run(const cli_command *command, char *const *arguments)
{
    tn_error err = {"out of memory"};
    cli_request request;
    tn_options *options = tn_options_create();
    tn_status status =
        options ? parse_arguments(command, arguments, options, &request, &err) : TN_ENOMEM;
    int code = EXIT_DONE;
    if (status != TN_OK)
        code = report_failure(status, &err);
    else if (request.wants_help)
        print_command_help(stdout, command);
    else
        code = answer(command, request, options);
    tn_options_destroy(options);
    return code;
}

static int refuse_command(const char *name)
{
    const char *nearest = nearest_command(name);
    if (nearest)
        fprintf(stderr, "tasknet: unknown command '%s': did you mean %s?\n", name, nearest);
    else
        fprintf(stderr, "tasknet: unknown command '%s': see 'tasknet --help'\n", name);
    return EXIT_BAD_INPUT;
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("tasknet %s\n", tn_version());
        return EXIT_DONE;
    }
    bool wants_help =
        !strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help");
    if (wants_help && argc == 2) {
        print_help(stdout);
        return EXIT_DONE;
    }
    const char *name = argv[wants_help ? 2 : 1];
    const cli_command *command = find_command(name);
    if (!command)
        return refuse_command(name);
    if (!wants_help)
        return run(command, argv + 2);
    print_command_help(stdout, command);
    return EXIT_DONE;
}

/* Or the next file to be opened would take the stream's number, and what is printed. Each is opened
 * the wrong way round, so that its use still fails. */
static void hold_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int argc, char **argv)
{
    hold_closed_streams();
    signal(SIGXFSZ, SIG_IGN); /* a limit on the size of files is then an error like a full disk */
    int code = dispatch(argc, argv);
    tn_error err;
    return code == EXIT_DONE && check_printed(&err) != TN_OK ? report_failure(TN_EIO, &err) : code;
}
