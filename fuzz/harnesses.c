/* What is done with an input. The variable HARNESS picks one; run.sh gives each its seeds. */
#include <stdlib.h>
#include <string.h>

#include "confine.h"
#include "formats/formats.h"
#include "formats/simgrid/platform.h"
#include "net/measure_text.h"
#include "options/options.h"
#include "tasknet/tasknet.h"

enum { SMALL = 32 }; /* tasks or processors; more make an input slow, and reach no more code */

#define GRAPH                                                                                   \
    "<tasknet version='1'><parameter name='n' value='2'/><graph><task id='a' mean='n'/>"        \
    "<task id='b' mean='1'/><task id='c' mean='0'/><edge from='a' to='b' packets='3'/></graph>" \
    "</tasknet>"
#define POOLED                                                                                  \
    "<tasknet version='1'><machine><processor id='p' cores='2' memory='3'/><processor id='q'/>" \
    "<pool id='r' size='1'/></machine><graph><task id='a' mean='1' cores='2'/>"                 \
    "<task id='b' min='1' max='2' memory='2' uses='r'/><task id='c' mean='0' uses='r'/>"        \
    "<task id='d' mean='1' memory='2'/><edge from='a' to='b' lag='1'/></graph></tasknet>"
#define CHAINS                                                                                \
    "<tasknet version='1'><machine><resource id='Memory' kind='sharing'/></machine><chains>"  \
    "<chain id='c' population='2'/><load resource='Memory' file='" SECOND_FILE "'/></chains>" \
    "</tasknet>"

#define LABELLED "digraph { 0 [label=align]; 1 [label=report]; 0 -> 1 -> a }"

typedef void harness(char *text, size_t size);

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static tn_error error;

static void insist(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "%s: %s\n", what, error.message);
    abort();
}

/* Any input may be refused, but with a reason, and not for want of memory. */
static bool accepted(tn_status status)
{
    insist(status == TN_OK || (status != TN_ENOMEM && error.message[0]), "a poor refusal");
    error.message[0] = '\0';
    return status == TN_OK;
}

static void write_and_read_back(const tn_model *model)
{
    remove(FIRST_FILE);
    FILE *file = fopen(FIRST_FILE, "w");
    insist(file, "no file");
    tn_status status = model->net ? tn_write_pnml(model->net, model->name, file, &error)
                                  : tn_write_model(model, NULL, file, &error);
    fclose(file);
    tn_model *copy = NULL;
    if (accepted(status))
        insist(tn_model_read(FIRST_FILE, NULL, &copy, &error) == TN_OK, "it does not read back");
    tn_model_destroy(copy);
}

static void read_and_compile(const tn_options *options)
{
    tn_model *model;
    if (!accepted(tn_model_read(FIRST_FILE, options, &model, &error)))
        return;
    tn_result *result = NULL;
    if (model->graph.tasks.count <= SMALL && model->machine.processors.count <= SMALL &&
        accepted(tn_info(model, options, &result, &error)) &&
        (model->net || model->workload == TN_GRAPH))
        write_and_read_back(model);
    tn_result_destroy(result);
    tn_model_destroy(model);
}

/* A form feed starts a second file. */
static bool put_files(const char *text, size_t size)
{
    const char *feed = memchr(text, '\f', size);
    size_t first = feed ? (size_t)(feed - text) : size;
    put_file(FIRST_FILE, text, first);
    if (feed)
        put_file(SECOND_FILE, feed + 1, size - first - 1);
    else
        remove(SECOND_FILE);
    return feed;
}

static void fuzz_file(char *text, size_t size)
{
    put_files(text, size);
    read_and_compile(NULL);
}

/* The second file is its graph, or else the first is read as its own progress too. */
static void fuzz_record(char *text, size_t size)
{
    tn_options options = *tn_options_or_defaults(NULL);
    options.graph = put_files(text, size) ? SECOND_FILE : NULL;
    read_and_compile(&options);
    options.build = options.graph ? 1 : 0;
    options.progress = FIRST_FILE;
    read_and_compile(&options);
}

/* As a model, and as the times of one. A first line that holds a = is the value of --columns. */
static void fuzz_table(char *text, size_t size)
{
    tn_options options = *tn_options_or_defaults(NULL);
    options.working_time = (tn_working_time){.days_per_week = 5};
    size_t first = strcspn(text, "\n");
    if (text[first] && memchr(text, '=', first)) {
        text[first] = '\0';
        options.columns = (tn_texts){(const char *const *)&text, 1};
    }
    size_t skipped = options.columns.count ? first + 1 : 0;
    put_file(FIRST_FILE, text + skipped, size - skipped);
    read_and_compile(&options);
    put_file(FIRST_FILE, LABELLED, strlen(LABELLED));
    put_file(SECOND_FILE, text + skipped, size - skipped);
    options.runs = (tn_texts){(const char *[]){SECOND_FILE}, 1};
    read_and_compile(&options);
}

static void fuzz_loads(char *text, size_t size)
{
    put_file(FIRST_FILE, CHAINS, strlen(CHAINS));
    put_file(SECOND_FILE, text, size);
    read_and_compile(NULL);
}

static void fuzz_gantt(char *text, size_t size)
{
    put_file(FIRST_FILE, GRAPH, strlen(GRAPH));
    put_file(SECOND_FILE, text, size);
    tn_options options = *tn_options_or_defaults(NULL);
    options.schedule = SECOND_FILE;
    read_and_compile(&options);
}

static void fuzz_progress(char *text, size_t size)
{
    put_file(FIRST_FILE, POOLED, strlen(POOLED));
    put_file(SECOND_FILE, text, size);
    tn_options options = *tn_options_or_defaults(NULL);
    options.progress = SECOND_FILE;
    read_and_compile(&options);
}

/* A line is a name and, after a space, its value. */
static void fuzz_options(char *text, size_t size)
{
    (void)size;
    put_file(FIRST_FILE, GRAPH, strlen(GRAPH));
    tn_options *options = tn_options_create();
    for (char *line; (line = strsep(&text, "\n"));) {
        const char *name = strsep(&line, " ");
        accepted(tn_options_set(options, name, line, &error));
    }
    if (options->processors <= SMALL)
        read_and_compile(options);
    tn_options_destroy(options);
}

static void fuzz_expression(char *text, size_t size)
{
    (void)size;
    tn_net *net = tn_net_create();
    tn_net_add_place(net, "p", (tn_place){0});
    tn_net_add_place(net, "a b", (tn_place){0});
    tn_net_add_transition(net, "t", tn_timed_transition(1, 1));
    tn_parameters parameters = {0};
    insist(tn_net_finish(net, &error) == TN_OK && tn_parameters_set(&parameters, "n", 3), "no net");

    double value;
    tn_scope greatspn = {&parameters, &net->place_names, TN_WHOLE_DIVISION, (bool[]){true}};
    accepted(tn_expr_number(text, &greatspn, &value, &error));
    tn_arena arena = {0};
    tn_measure measure;
    if (accepted(tn_measure_parse(text, net, &parameters, &arena, &measure, &error)))
        accepted(tn_reward_rate(&measure, (tn_tokens[]){2, TN_MAX_TOKENS}, &value, &error));
    if (accepted(tn_measure_parse_sum(text, net, &greatspn, &arena, &measure, &error)))
        accepted(tn_reward_rate(&measure, (tn_tokens[]){2, 0}, &value, &error));
    accepted(tn_distribution_parse(text, net, &parameters, &arena, &(tn_distribution_request){0},
                                   &error));
    tn_arena_free(&arena);
    tn_parameters_free(&parameters);
    tn_net_destroy(net);
}

/* Up to the copy that SimGrid would be given. The second file is a profile. */
static void fuzz_platform(char *text, size_t size)
{
    put_files(text, size);
    tn_model model = {0};
    tn_platform platform = {.path = FIRST_FILE};
    accepted(tn_read_simgrid_platform(&platform, &model, NULL, &error));
    tn_model_free(&model);
}

static harness *chosen;

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer's */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    static const char *const names[] = {"file",       "loads",  "gantt", "progress", "options",
                                        "expression", "record", "table", "platform"};
    static harness *const harnesses[] = {fuzz_file,     fuzz_loads,   fuzz_gantt,
                                         fuzz_progress, fuzz_options, fuzz_expression,
                                         fuzz_record,   fuzz_table,   fuzz_platform};
    (void)argc, (void)argv;
    const char *name = getenv("HARNESS");
    uint32_t index = tn_keyword_index(name ? name : "file", names, TN_LENGTH(names));
    insist(index != TN_NONE, "unknown HARNESS");
    chosen = harnesses[index];
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = calloc(size + 1, 1);
    insist(text, "no memory");
    chosen(memcpy(text, bytes, size), size);
    free(text);
    return 0;
}
