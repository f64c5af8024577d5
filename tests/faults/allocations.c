/* Whichever allocation fails, a command says so or is unharmed. `make sanitize` adds: no leak. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "allocator.h"
#include "base/memory.h"
#include "commands.h"
#include "predict/world.h"

/* A command with more allocations has so many of them refused, evenly spread. The variable
 * EVERY_ALLOCATION lifts this. */
enum { MOST_TRIALS = 30 };

#define BRIEFLY " --engine native --replications 4"

typedef struct {
    tn_status status;
    size_t allocations;
    char *answer; /* in every format */
    char *file;
} outcome;

static tn_status print_every_format(const tn_result *result, FILE *stream)
{
    TN_TRY(tn_result_write(result, TN_FORMAT_JSON, stream, &test_error));
    TN_TRY(tn_result_write(result, TN_FORMAT_CSV, stream, &test_error));
    return tn_result_write(result, TN_FORMAT_TEXT, stream, &test_error);
}

/* A line that ends in a space gets the path of a file to write. */
static outcome run_refusing(const char *line, size_t number)
{
    outcome o = {0};
    size_t size;
    FILE *stream = open_memstream(&o.answer, &size);
    REQUIRE(stream);
    const char *path = scratch_path("written");
    tn_result *result = NULL;
    refuse_allocation(number);
    o.status =
        try_command(&result, "%s%s --jobs 1", line, strchr(line, '\0')[-1] == ' ' ? path : "");
    if (o.status == TN_OK)
        o.status = print_every_format(result, stream);
    o.allocations = stop_counting_allocations();
    fclose(stream);
    o.file = file_text(path);
    check_that(result || !o.file, __FILE__, __LINE__, "%s: failed, but wrote its file", line);
    tn_result_destroy(result);
    remove(path);
    return o;
}

static bool is_harmless(const outcome *o, const outcome *whole)
{
    if (o->status != TN_OK)
        return o->status == TN_ENOMEM && strstr(test_error.message, "memory");
    return strcmp(o->answer, whole->answer) == 0 &&
           (!whole->file || (o->file && strcmp(o->file, whole->file) == 0));
}

static void check_survives(const char *line)
{
    outcome whole = run_refusing(line, 0);
    check_that(whole.status == TN_OK, __FILE__, __LINE__, "%s: %s", line, test_error.message);
    size_t step = getenv("EVERY_ALLOCATION") ? 1 : 1 + whole.allocations / MOST_TRIALS;
    size_t failures = 0;
    /* The first is of the options, which try_command does not check. */
    for (size_t number = 2; whole.status == TN_OK && number <= whole.allocations; number += step) {
        outcome o = run_refusing(line, number);
        check_that(is_harmless(&o, &whole), __FILE__, __LINE__, "%s: without allocation %zu: %s",
                   line, number, o.status == TN_OK ? "another answer" : test_error.message);
        failures += o.status == TN_ENOMEM;
        free(o.answer);
        free(o.file);
    }
    CHECK(failures > 0);
    free(whole.answer);
    free(whole.file);
    glob_t drafts;
    CHECK_EQUAL(glob(scratch_path("*.part"), 0, NULL, &drafts), GLOB_NOMATCH);
    globfree(&drafts);
}

#define CHECK_ALL_SURVIVE(...)                        \
    static const char *const lines[] = {__VA_ARGS__}; \
    for (size_t i = 0; i < TN_LENGTH(lines); i++)     \
    check_survives(lines[i])

TEST(allocations, of_each_reader)
{
    CHECK_ALL_SURVIVE(
        "info fuzz/seeds/laws.xml --set n=3", "info fuzz/seeds/inline.json",
        "info fuzz/seeds/specified.json", "info fuzz/seeds/chain.dax", "info fuzz/seeds/groups.dot",
        "info fuzz/seeds/outline.csv --days-per-week 5",
        "info fuzz/seeds/points.csv --columns task=CODE",
        "solve fuzz/seeds/labels.dot --calibrate fuzz/seeds/times.csv --at 1h,2h",
        "info fuzz/seeds/weights.dot", "info fuzz/seeds/files.dax", "info nets/diamond.stg",
        "info nets/release.csv", "info fuzz/seeds/pipe.pnml --states", "info fuzz/seeds/storm.pnml",
        "info fuzz/seeds/pages.pnml", "info fuzz/seeds/hosts.pnml", "info fuzz/seeds/prom.pnml",
        "info fuzz/seeds/pm4py.pnml", "info tests/formats/nets/untimed-pipe.xml --states",
        "info nets/repair.pnml", "info fuzz/seeds/densities.PNPRO", "info fuzz/seeds/pair.net",
        "info nets/powerpc-measured.xml", "info nets/small-project.sm --pool R1=5",
        "info fuzz/seeds/project.rcp --now 1", "info fuzz/seeds/needs.csv --cores 2",
        "info fuzz/seeds/runtime.xml --stage", "info fuzz/seeds/runtime.pnml",
        "info nets/lu-decomposition.xml --schedule nets/lu-decomposition.csv",
        "info nets/diamond.dot --calibrate nets/diamond.dot");
}

TEST(allocations, of_a_job_under_way)
{
    char line[512];
    snprintf(line, sizeof line, "info nets/small-project.sm --progress %s",
             scratch_file("progress.csv", "2,0,3\n5,3,\n"));
    check_survives(line);
}

TEST(allocations, of_a_platform)
{
    char line[512];
    scratch_file("slower.txt", "0 5e5\n");
    snprintf(line, sizeof line, "info nets/diamond.dot --cfg network/model:CM02 --platform %s",
             scratch_file("platform.xml",
                          "<platform version='4.1'><config><prop id='path' value='.'/></config>"
                          "<zone id='z' routing='Full'><host id='a' speed='1Gf'/><link id='l' "
                          "bandwidth='1MBps' bandwidth_file='slower.txt'/></zone></platform>"));
    check_survives(line);
}

TEST(allocations, of_each_record)
{
    CHECK_ALL_SURVIVE(
        "info fuzz/seeds/ninja", "info fuzz/seeds/ninja/build.ninja --build 1",
        "info fuzz/seeds/dbt", "info fuzz/seeds/features.snakemake.log",
        "info nets/records/snakemake-running.log",
        "info nets/records/snakemake-running.log --graph nets/records/snakemake.log",
        "info nets/records/snakemake.log --progress nets/records/snakemake-running.log",
        "info fuzz/seeds/ninja/.ninja_log --progress fuzz/seeds/ninja",
        "info fuzz/seeds/nextflow-trace.txt", "info fuzz/seeds/run.csv");
}

TEST(allocations, of_each_writer)
{
    CHECK_ALL_SURVIVE("convert fuzz/seeds/laws.xml --to model --output ",
                      "convert nets/diamond.dot --to dot --output ",
                      "convert nets/diamond.dot --to wfformat --output ",
                      "convert nets/diamond.dot --processors 2 --to pnml --output ",
                      "convert nets/diamond.dot --processors 2 --to pnpro --output ",
                      "convert fuzz/seeds/runtime.xml --to pnml --output ",
                      "convert nets/six-tasks.xml --to pnml --output ",
                      "convert nets/repair.pnml --to net-dot --output ",
                      "convert fuzz/seeds/densities.PNPRO --to pnpro --output ",
                      "schedule nets/diamond.dot --speeds 1,2 --output ");
}

TEST(allocations, of_simulation)
{
    CHECK_ALL_SURVIVE(
        "simulate fuzz/seeds/laws.xml --details --at 5" BRIEFLY " --cdf ",
        "simulate nets/diamond.dot --processors 2" BRIEFLY " --samples ",
        "simulate nets/diamond.dot --variance-reduction --engine native --replications 256",
        "simulate nets/diamond.dot --processors 2 --heuristic online --bandwidth 1GB/s" BRIEFLY,
        "simulate nets/diamond.dot --processors 2 --heuristic seetf" BRIEFLY,
        "simulate nets/six-tasks.xml" BRIEFLY, "simulate nets/all-constructs.xml" BRIEFLY,
        "simulate nets/mm1k.pnml --measure P{#jobs>1} --time 2" BRIEFLY,
        "simulate nets/mm1k.pnml --events 1024",
        "simulate nets/priority-tasks.xml --engine native --events 1024",
        "simulate nets/four-chains.xml --engine native --events 1024",
        "simulate nets/fork-join-stream.xml --engine native --events 1024",
        "compare nets/diamond.dot --speeds 1,2 --bandwidth 1GB/s" BRIEFLY,
        "sweep nets/diamond.dot --vary processors=1:2 --vary dispatch=priority,in-order" BRIEFLY);
}

TEST(allocations, of_the_search)
{
    CHECK_ALL_SURVIVE("optimize nets/diamond.dot --speeds 1,2 --heuristic heft --budget 300" BRIEFLY
                      " --output ",
                      "optimize nets/small-project.sm --distribution deterministic --heuristic "
                      "min-min --budget 30" BRIEFLY);
}

TEST(allocations, of_a_forecast)
{
    record_run((world){.width = 3, .cores = 2, .time = 9, .per_task = 1, .task_sd = 0.2}, 0);
    record_run((world){.width = 3, .cores = 2, .time = 9, .per_task = 1, .task_sd = 0.2}, 1);
    record_run((world){.width = 4, .cores = 2, .time = 9, .per_task = 1, .task_sd = 0.2}, 2);
    char line[1024];
    snprintf(line, sizeof line, "predict %s%s --times history --now 1" BRIEFLY " --report ",
             run_path(0), history_of(0, 3));
    check_survives(line);
    snprintf(line, sizeof line, "predict %s --processors 2" BRIEFLY " --output ", run_path(0));
    check_survives(line);
}

TEST(allocations, of_pictures)
{
    CHECK_ALL_SURVIVE("simulate nets/diamond.dot --processors 2" BRIEFLY " --report ",
                      "simulate nets/diamond.dot --processors 2" BRIEFLY " --trace ",
                      "schedule nets/diamond.dot --processors 2 --plot ",
                      "schedule fuzz/seeds/runtime.xml --now 1 --plot ",
                      "simulate fuzz/seeds/runtime.xml --now 1 --quantiles 0.8" BRIEFLY " --trace ",
                      "compare nets/diamond.dot --processors 2 --heuristics online,heft" BRIEFLY
                      " --report ",
                      "validate nets/mm1k.pnml --until #jobs>2 --at 1" BRIEFLY " --report ",
                      "sweep nets/mm1k.pnml --method markov --vary K=1:2 --report ");
}

TEST(allocations, of_each_method)
{
    CHECK_ALL_SURVIVE(
        "solve nets/diamond.dot --processors 2 --details --cdf ",
        "solve nets/diamond.dot --now 1 --details",
        "validate nets/diamond.dot --now 1 --engine native --replications 100",
        "solve nets/mm1k.pnml --measure 2X{serve}+E{#jobs}",
        "solve tests/formats/nets/source.PNPRO --measure D{#line}", "solve nets/mm1k.pnml --time 1",
        "solve nets/mm1k.pnml --until #jobs>2",
        "solve tests/formats/nets/prom-times.pnml --until #done>0", "solve fuzz/seeds/storm.pnml",
        "solve nets/six-tasks.xml --method operational --no-check",
        "solve nets/six-tasks.xml --method decomposition --no-check",
        "solve nets/all-constructs.xml --method reduction --no-check",
        "solve nets/fork-join-stream.xml --method reduction --no-check",
        "solve nets/diamond.stg --method convolution --no-check",
        "solve nets/priority-tasks.xml --method fixed-point --no-check --groups T1,T2/T3/T4/T5",
        "solve nets/diamond.stg --distribution deterministic --processors 1",
        "solve nets/four-chains.xml --method mva",
        "solve nets/four-chains.xml --method lisc --no-check",
        "solve nets/four-chains.xml --method ldsc --no-check --faster bottleneck",
        "validate nets/diamond.stg --method markov --engine native --replications 100");
}

static tn_status generate_refusing(const char *kind, size_t number, size_t *allocations)
{
    tn_model *model;
    refuse_allocation(number);
    tn_status status = tn_generate(kind, NULL, &model, &test_error);
    *allocations = stop_counting_allocations();
    tn_model_destroy(model);
    return status;
}

TEST(allocations, of_generated_graphs_and_options)
{
    static const char *const kinds[] = {"lu", "fft", "divide-and-conquer", "layered"};
    for (size_t i = 0; i < TN_LENGTH(kinds); i++) {
        size_t all;
        REQUIRE_OK(generate_refusing(kinds[i], 0, &all));
        for (size_t number = 1; number <= all; number++)
            CHECK_FAILS(generate_refusing(kinds[i], number, &(size_t){0}), TN_ENOMEM, "memory");
    }
    refuse_allocation(1);
    tn_options *options = tn_options_create();
    stop_counting_allocations();
    CHECK(!options);
}
