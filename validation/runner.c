/* Runs cases (validation/README.md) through the program, and prints each figure beside its
 * reference.
 *
 * Usage: run-cases [--quick] FILE.cases...      The program is $TASKNET, or build/tasknet. */
#include <jansson.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#define NORMAL_95 1.959964
#define STANDARD_ERRORS 4

typedef struct {
    bool quick;
    bool skipping;
    char *printed; /* by the latest command */
    json_t *result;
    int passed;
    int failed;
    int skipped;
} runner;

/* Follows a path such as "completion/cdf/0/1". */
static const json_t *follow(const json_t *value, const char *path)
{
    for (const char *end = path; *end; path = end + 1) {
        end = strchrnul(path, '/');
        value = json_is_array(value) ? json_array_get(value, strtoul(path, NULL, 10))
                                     : json_object_getn(value, path, (size_t)(end - path));
    }
    return value;
}

static double number_of(const json_t *value)
{
    if (json_is_boolean(value))
        return json_is_true(value);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static void tally(runner *r, bool passed)
{
    puts(passed ? "  ok" : "  FAILED");
    r->passed += passed;
    r->failed += !passed;
}

static void show(runner *r, const char *path, double found, double expected, double tolerance)
{
    printf("    %-36s %16.10g %16.10g +- %-8.2g", path, found, expected, tolerance);
    tally(r, fabs(found - expected) <= tolerance);
}

/* Returns the exit status. */
static int run(runner *r, const char *arguments, const char *redirection)
{
    printf("  tasknet %s\n", arguments);
    fflush(stdout);
    char command[4096];
    snprintf(command, sizeof command, "\"${TASKNET:-build/tasknet}\" %s --json %s", arguments,
             redirection);
    FILE *stream = popen(command, "r"); /* NOLINT(cert-env33-c): cases are shell words */
    size_t size = 0;
    free(r->printed);
    r->printed = NULL;
    json_decref(r->result);
    r->result = stream && getdelim(&r->printed, &size, '\0', stream) > 0
                    ? json_loads(r->printed, 0, NULL)
                    : NULL;
    int status = stream ? pclose(stream) : -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static double half_width(const json_t *interval)
{
    return (number_of(json_array_get(interval, 1)) - number_of(json_array_get(interval, 0))) / 2;
}

/* PATH is a record with "mean" and "ci", or a number with a "PATH_ci" beside it. */
static void check_simulated(runner *r, const char *path, double expected, double its_half_width)
{
    const json_t *value = follow(r->result, path);
    char beside[512];
    snprintf(beside, sizeof beside, json_is_object(value) ? "%s/ci" : "%s_ci", path);
    double combined = hypot(half_width(follow(r->result, beside)), its_half_width) / NORMAL_95;
    show(r, path, number_of(json_is_object(value) ? follow(value, "mean") : value), expected,
         STANDARD_ERRORS * combined);
}

/* Reads "PATH VALUE [MARGIN]". */
static bool check_figure(runner *r, char *words, bool simulated)
{
    const char *path = strsep(&words, " ");
    char *end = words;
    double expected = words ? strtod(words, &end) : 0;
    if (end == words)
        return false;
    double margin = strtod(end, &end);
    if (simulated)
        check_simulated(r, path, expected, margin);
    else
        show(r, path, number_of(follow(r->result, path)), expected, margin);
    return !*end;
}

/* False for a line that makes no sense. */
static bool obey(runner *r, char *line)
{
    const char *word = strsep(&line, " ");
    if (!line)
        return false;
    line += strspn(line, " ");
    if (strcmp(word, "case") == 0 || strcmp(word, "slow-case") == 0) {
        r->skipping = r->quick && word[0] == 's';
        r->skipped += r->skipping;
        if (!r->skipping)
            printf("\n%s\n", line);
    } else if (r->skipping) {
        return true;
    } else if (strcmp(word, "source") == 0) {
        printf("  source: %s\n", line);
    } else if (strcmp(word, "run") == 0) {
        int status = run(r, line, "");
        if (status != 0)
            show(r, "exit status", status, 0, 0);
    } else if (strcmp(word, "refuse") == 0) {
        show(r, "exit status", run(r, line, "2>&1"), 2, 0);
    } else if (strcmp(word, "says") == 0) {
        printf("    says %-77s", line);
        tally(r, r->printed && strstr(r->printed, line));
    } else {
        bool simulated = strcmp(word, "agrees") == 0;
        return (simulated || strcmp(word, "equals") == 0) && check_figure(r, line, simulated);
    }
    return true;
}

static void run_file(runner *r, const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file) {
        perror(path);
        r->failed++;
        return;
    }
    char line[2048];
    for (int number = 1; fgets(line, sizeof line, file); number++) {
        line[strcspn(line, "\r\n")] = '\0';
        char *text = line + strspn(line, " ");
        if (*text && *text != '#' && !obey(r, text)) {
            fprintf(stderr, "%s:%d: not a line of a case\n", path, number);
            r->failed++;
        }
    }
    fclose(file);
}

int main(int argc, char **argv)
{
    runner r = {.quick = argc > 1 && strcmp(argv[1], "--quick") == 0};
    printf("%40s %16s %16s\n", "", "found", "reference");
    for (int i = 1 + r.quick; i < argc; i++)
        run_file(&r, argv[i]);
    printf("\n%d passed, %d failed, %d skipped\n", r.passed, r.failed, r.skipped);
    free(r.printed);
    json_decref(r.result);
    return r.failed == 0 && r.passed > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
