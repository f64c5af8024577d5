#include <string.h>

#include "cli.h"

#define REFUSE(err, ...) FAIL(err, TN_EINPUT, __VA_ARGS__)

static tn_status refuse_option(const cli_command *command, const char *name, tn_error *err)
{
    const char *nearest = nearest_option(command, name);
    if (nearest)
        return REFUSE(err, "%s has no option --%s: did you mean --%s?", command->name, name,
                      nearest);
    return REFUSE(err, "%s has no option --%s: see 'tasknet %s --help'", command->name, name,
                  command->name);
}

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1];
}

/* "RUN..." takes every word up to the next option, whereas "A,B,..." is one word. */
static bool takes_words(const tn_option *option)
{
    const char *argument = tn_option_argument(option);
    return argument && strstr(argument, "...") && !strchr(argument, ',');
}

static bool is_standard_input(const char *path)
{
    return path &&
           (!strcmp(path, "-") || !strcmp(path, "/dev/stdin") || !strcmp(path, "/dev/fd/0"));
}

static tn_status set_option(const tn_option *option, const char *value, tn_options *options,
                            cli_request *request, tn_error *err)
{
    if (is_standard_input(value) && strcmp(tn_option_group(option), "Output") != 0)
        request->reads_input = true;
    return tn_options_set(options, tn_option_name(option), value, err);
}

/* Reads "--name", "--name=value" or "--name value", and moves *arguments to the last word used. */
static tn_status parse_option(const cli_command *command, char *const **arguments,
                              tn_options *options, cli_request *request, tn_error *err)
{
    const char *word = **arguments + 2;
    const char *equals = strchr(word, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const tn_option *option = tn_option_find(name);
    if (!option || !tn_option_applies(option, command->name))
        return refuse_option(command, name, err);

    const char *value = equals ? equals + 1 : NULL;
    const char *next = (*arguments)[1];
    if (!value && tn_option_argument(option) && next && strncmp(next, "--", 2) != 0)
        value = *++*arguments;
    tn_status status = set_option(option, value, options, request, err);
    while (status == TN_OK && takes_words(option) && (*arguments)[1] && !is_option((*arguments)[1]))
        status = set_option(option, *++*arguments, options, request, err);
    return status;
}

static tn_status take_operand(const cli_command *command, const char *word, size_t position,
                              tn_options *options, cli_request *request, tn_error *err)
{
    if (position == 1 && strstr(command->operands, "OUTPUT"))
        return tn_options_set(options, "output", word, err);
    if (position > 0)
        return REFUSE(err, "unexpected argument '%s': write tasknet %s %s", word, command->name,
                      command->operands);
    request->model = word;
    request->reads_input = request->reads_input || is_standard_input(word);
    return TN_OK;
}

tn_status parse_arguments(const cli_command *command, char *const *arguments, tn_options *options,
                          cli_request *request, tn_error *err)
{
    *request = (cli_request){0};
    tn_status status =
        strstr(command->operands, "[OUTPUT]") ? tn_options_set(options, "output", "-", err) : TN_OK;
    size_t operands = 0;
    for (bool options_over = false; status == TN_OK && *arguments; arguments++) {
        const char *word = *arguments;
        if (options_over || !is_option(word)) {
            status = take_operand(command, word, operands++, options, request, err);
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            request->wants_help = true;
            return TN_OK;
        } else if (strcmp(word, "--") == 0) {
            options_over = true;
        } else if (word[1] == '-') {
            status = parse_option(command, &arguments, options, request, err);
        } else {
            return REFUSE(err, "unknown option %s: options begin with two dashes", word);
        }
    }
    if (status == TN_OK && !request->model)
        return REFUSE(err, "%s needs a %s: see 'tasknet %s --help'", command->name,
                      command->make == tn_generate ? "kind of graph" : "model", command->name);
    return status;
}
