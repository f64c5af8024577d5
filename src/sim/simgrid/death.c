#include "sim/simgrid/death.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/simgrid/adapter.h"

enum { MOST_SAID = 600 };

/* Takes the beginning of what was printed, as one line. */
static void take_log(int log, char text[static MOST_SAID])
{
    ssize_t length = pread(log, text, MOST_SAID - 1, 0);
    size_t end = 0;
    for (ssize_t i = 0; i < length; i++) {
        if ((unsigned char)text[i] > ' ')
            text[end++] = text[i];
        else if (end > 0 && text[end - 1] != ' ')
            text[end++] = ' ';
    }
    if (end > 0 && text[end - 1] == ' ')
        end--;
    text[end] = '\0';
}

static void cut_chatter(char *said)
{
    static const char *const openings[] = {" Existing config keys", " Existing netpoints",
                                           " Backtrace", " Access violation"};
    for (size_t i = 0; i < sizeof openings / sizeof openings[0]; i++) {
        char *chatter = strstr(said, openings[i]);
        if (chatter)
            *chatter = '\0';
    }
}

/* SimGrid names the copy that it read, which has the file's line numbers. 0 if it names no line. */
static size_t take_line(const char **said)
{
    const char *copy = strstr(*said, "/proc/self/fd/");
    const char *colon = copy ? copy + strcspn(copy, ": ") : "";
    char *rest;
    size_t line = *colon == ':' ? strtoul(colon + 1, &rest, 10) : 0;
    if (line > 0)
        *said = rest + strspn(rest, ": ");
    return line;
}

static void name_settings(const tn_platform *platform, tn_error *err)
{
    for (size_t i = 0; err && i < platform->in_force_count; i++) {
        size_t end = strlen(err->message);
        snprintf(err->message + end, sizeof err->message - end, "%s %s%s", i ? "" : " (with",
                 platform->in_force[i], i + 1 < platform->in_force_count ? "" : ")");
    }
}

static bool exited_with(tn_death death, int status)
{
    return WIFEXITED(death.wait_status) && WEXITSTATUS(death.wait_status) == status;
}

static tn_status blame_platform(tn_death death, const char *said, tn_error *err)
{
    size_t line = take_line(&said);
    bool is_ours = exited_with(death, TN_S4U_GAVE_UP);
    if (!*said)
        said = WIFSIGNALED(death.wait_status) ? strsignal(WTERMSIG(death.wait_status))
                                              : "it ended before its work was done";
    tn_error_set(err, tn_at(death.platform->path, line), "%s%s%s%s", death.doing,
                 *death.doing ? ": " : "", is_ours ? "" : "SimGrid: ", said);
    if (line == 0)
        name_settings(death.platform, err);
    return TN_EENGINE;
}

tn_status tn_explain_death(tn_death death, tn_error *err)
{
    if (exited_with(death, TN_S4U_NO_MEMORY))
        return tn_no_memory(err);
    char said[MOST_SAID];
    take_log(death.log, said);
    int number = WIFSIGNALED(death.wait_status) ? WTERMSIG(death.wait_status) : 0;
    if (death.platform && number != SIGKILL && number != SIGTERM) {
        cut_chatter(said);
        return blame_platform(death, said, err);
    }
    const char *colon = *said ? ": " : "";
    if (number)
        return tn_fail(err, TN_EENGINE, "a SimGrid worker was ended by signal %d (%s)%s%s", number,
                       strsignal(number), colon, said);
    return tn_fail(err, TN_EENGINE, "a SimGrid worker ended before its work was done%s%s", colon,
                   said);
}
