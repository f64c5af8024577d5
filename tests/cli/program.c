/* The program itself, as a shell sees it. */
#include <jansson.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "check.h"

/* Runs the program, and checks its exit status and a part of each stream. "" asks for silence. */
static void check_run(const char *arguments, int status, const char *output, const char *errors)
{
    const char *paths[] = {scratch_path("stdout"), scratch_path("stderr")};
    char line[4096];
    snprintf(line, sizeof line, "\"${TASKNET:-build/tasknet}\" >%s 2>%s %s", paths[0], paths[1],
             arguments);
    int result = system(line); /* NOLINT(cert-env33-c): the shell is what is being tested against */
    check_near(WIFEXITED(result) ? WEXITSTATUS(result) : -1, status, 0, arguments, __FILE__,
               __LINE__);
    const char *expected[] = {output, errors};
    for (size_t i = 0; i < 2; i++) {
        char *text = file_text(paths[i]);
        check_text(text, expected[i], !*expected[i], __FILE__, __LINE__);
        free(text);
    }
}

TEST(program, results_go_to_standard_output)
{
    check_run("schedule nets/heft-example.xml", 0, "makespan 80,", "");
    check_run("info - --csv <nets/random-13.xml", 0, "\nedges,21\n", "");
    check_run("simulate --replications=9 nets/heft-example.xml --distribution deterministic "
              "--dispatch in-order --csv",
              0, "\nmean,80,80,80\n", "");
    check_run("compare nets/sky-survey.json --processors 1 --heuristics wl,heft --replications 9",
              0, "wl cannot be told apart from heft.", "");
    check_run("convert - - <nets/diamond.dot", 0, "<task id=\"split\"", "");
    check_run("compare --help", 0, "--heuristics A,B", "");
    check_run("--version", 0, "tasknet 0.", "");
}

TEST(program, a_file_and_the_result_can_share_standard_output)
{
    const char *both = "simulate nets/heft-example.xml --distribution deterministic --dispatch "
                       "in-order --replications 2 --csv --samples -";
    check_run(both, 0, "80\n80\n", "");
    check_run(both, 0, "\nmean,80,80,80\n", "");
}

TEST(program, mistakes_exit_with_2_and_a_hint)
{
    check_run("", 2, "", "Usage:");
    check_run("simualte x", 2, "", "did you mean simulate?");
    check_run("simulate x --replicatons 5", 2, "", "did you mean --replications?");
    check_run("simulate x --heuristic HETF", 2, "", "did you mean heft?");
    check_run("compare x --heuristics wl,round", 2, "", "did you mean round-robin?");
    check_run("simulate x --engine natve", 2, "", "did you mean native?");
    check_run("simulate x --engine steam", 2, "", "use simgrid or native");
    check_run("simulate x --distribution gama:0.3", 2, "", "did you mean gamma?");
    check_run("solve x --method markow", 2, "", "did you mean markov?");
    check_run("generate choleski", 2, "", "did you mean cholesky?");
    check_run("convert nets/six-tasks.xml - --to pmnl", 2, "", "did you mean pnml?");
    check_run("info x --deadline 5", 2, "", "info has no option --deadline");
    check_run("simulate x --seed --json", 2, "", "--seed needs a value");
    check_run("simulate", 2, "", "needs a model");
    check_run("simulate a b", 2, "", "unexpected argument 'b'");
    check_run("info no-such-file", 2, "", "tasknet: no-such-file: ");
    check_run("info nets/random-13.xml >/dev/full", 2, "", "No space left");
    check_run("simulate nets/random-13.xml --engine native --precision 1e-9", 3, "", "would take");
}

TEST(program, an_output_that_cannot_be_written_is_named)
{
    static const char *const full[] = {
        "--help",     "--version", "help solve", "solve --help", "info nets/diamond.dot",
        "generate lu"};
    char line[1024];
    for (size_t i = 0; i < sizeof full / sizeof full[0]; i++) {
        snprintf(line, sizeof line, "%s >/dev/full", full[i]);
        check_run(line, 2, "", "tasknet: standard output: cannot write: No space left");
    }
    check_run("--help >&-", 2, "", "standard output: cannot write: Bad file descriptor");
    static const char *const files[] = {"cdf", "plot", "report", "trace", "samples"};
    for (size_t i = 0; i < sizeof files / sizeof files[0]; i++) {
        snprintf(line, sizeof line, "simulate nets/diamond.dot --replications 9 --%s /dev/full",
                 files[i]);
        check_run(line, 2, "", "tasknet: /dev/full: cannot write: No space left");
    }
}

TEST(program, generate_writes_to_standard_output_or_a_file)
{
    check_run("generate fork-join --size 2 --speeds 1,4 --processors 3 --distribution gamma:0.5", 0,
              "<processor id=\"P2\" speed=\"4\"/>\n    <processor id=\"P3\"/>", "");
    check_run("generate fft --ccr 2 --network bus", 0, "kind=\"bus\"", "");
    check_run("generate lu --to dot --ccr 1 --size 1", 0, "[size=\"2000000000\"]", "cannot hold");
    check_run("generate lu /dev/null", 2, "", "give --to");
    check_run("generate lu --network bus", 2, "", "give --ccr");
    check_run("generate", 2, "", "needs a kind of graph");
}

TEST(program, calibrate_takes_every_word_up_to_the_next_option)
{
    const char *slow = scratch_file("slow.csv", "task,time,after\nsplit,11");
    char line[2048];
    /* The tasks take 2, 6, 4.5 and 1, but split becomes (2 + 11 + 11) / 3. */
    snprintf(line, sizeof line,
             "info nets/diamond.dot --calibrate nets/diamond.dot %s --csv --calibrate=%s", slow,
             slow);
    check_run(line, 0, "\nwork,19.5\n", "one record");
    snprintf(line, sizeof line, "convert nets/diamond.dot %s --calibrate %s", slow, slow);
    check_run(line, 2, "", "would overwrite");
}

TEST(program, json_parses_and_has_the_promised_keys)
{
    check_run("simulate nets/random-13.xml --replications 1 --details --json", 0, "{", "");
    json_t *root = json_load_file(scratch_path("stdout"), 0, NULL);
    json_t *ignored;
    double mean;
    CHECK_EQUAL(json_unpack(root,
                            "{s:o, s:o, s:o, s:o, s:{s:F, s:n, s:[nn], s:{s:F}, s:[[FF]]}, "
                            "s:{s:{s:F, s:o}}, s:[{s:o, s:F, s:F}]}",
                            "engine", &ignored, "seed", &ignored, "replications", &ignored,
                            "firings", &ignored, "completion", "mean", &mean, "sd", "ci",
                            "quantiles", "0.5", &mean, "cdf", &mean, &mean, "measures",
                            "utilization.P1", "mean", &mean, "ci", &ignored, "tasks", "id",
                            &ignored, "start", &mean, "finish", &mean),
                0);
    json_decref(root);
}
