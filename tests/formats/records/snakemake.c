#include <stdlib.h>

#include "commands.h"
#include "formats/reading.h"
#include "records.h"

#define WHOLE "nets/records/snakemake.log"
#define RUNNING "nets/records/snakemake-running.log"

#define HEAD "Building DAG of jobs...\nProvided cores: 2\n"
#define AT(time) "[Fri Apr  5 " time " 2024]\n"
#define BEGIN_A AT("15:00:00") "rule a:\n    output: x\n    jobid: 1\n\n"
#define END_A AT("15:00:10") "Finished job 1.\n1 of 2 steps (50%) done\n"

/* A real log of 7.21, with a message, a checkpoint, a pipe and a retry. */
TEST(snakemake, reads_needs_and_edges)
{
    tn_model model;
    REQUIRE_OK(read_path(&model, "fuzz/seeds/features.snakemake.log", NULL));
    CHECK_TEXT(test_warnings, "");
    CHECK_EQUAL(model.graph.tasks.count, 14); /* the two ends of the pipe are one */
    CHECK_EQUAL(model.recorded.makespan, 6);
    CHECK_EQUAL(model.recorded.cores, 4);
    CHECK_EQUAL(model.machine.processors.at[0].memory, 1500e6);
    tn_task_profile align = tn_profile_of(&model.graph, task_of(&model, "align[s=a]"));
    CHECK(align.cores == 2 && align.memory == 600e6);
    CHECK_TEXT(pool_of(&model, "align[s=a]"), "gpu");
    CHECK_TEXT(kind_of(&model, "align[s=a]"), "align");
    CHECK(has_edge(&model, "align[s=a]", "st/a.txt") && has_edge(&model, "st/a.txt", "report"));
    CHECK(has_edge(&model, "split", "part[i=1]") && has_edge(&model, "cons", "all"));
    CHECK_EQUAL(tn_profile_of(&model.graph, task_of(&model, "cons")).cores, 2);
    CHECK_EQUAL(model.recorded.failures[task_of(&model, "flaky")], 1);
    CHECK_EQUAL(tn_task_work(&model, task_of(&model, "flaky")), 1);
    tn_model_free(&model);
    CHECK_EQUAL(number(answer_to("info " WHOLE), "recorded/makespan"), 27);
    CHECK_EQUAL(replay(WHOLE), 27);
    CHECK_EQUAL(replay(WHOLE " --cores 1"), number(answer_to("info " WHOLE), "work"));
}

TEST(snakemake, reads_old_and_new_wording)
{
    static const char *const logs[] = {
        "Building DAG of jobs...\r\nProvided cluster nodes: 2\r\nJob "
        "counts:\r\n\tcount\tjobs\r\n\t1\ta\r\n\t1\tb\r\n\t2\r\n" BEGIN_A END_A
            AT("15:00:10") "rule b:\r\n    input: x\r\n    jobid: 0\r\n    threads: 8\r\n" AT(
                "15:00:15") "Finished job 0.\r\n",
        "host: h\n" HEAD AT("15:00:00") "localrule a:\n    output: x (send to storage)\n    jobid: "
                                        "1\n" AT("15:00:10") "Finished jobid: 1 (Rule: a)\n" AT(
                                            "15:00:10") "Job 0: Writing\nReason: Input files "
                                                        "updated by another job: x (retrieve from "
                                                        "storage)\n" AT("15:00:15") "Finished "
                                                                                    "jobid: 0 "
                                                                                    "(Rule: b)\n2 "
                                                                                    "of 2 steps "
                                                                                    "(100%) done\n",
        /* Summer time ends. */
        HEAD AT("02:59:50") "rule a:\n    output: d/\n    jobid: 1\n" AT(
            "02:00:00") "Finished job 1.\n" AT("02:00:00") "rule b:\n    input: d/x\n    jobid: "
                                                           "0\n" AT("02:00:05") "Finished job "
                                                                                "0.\n"};
    for (size_t i = 0; i < TN_LENGTH(logs); i++) {
        tn_model model;
        REQUIRE_OK(read_text(&model, logs[i]));
        CHECK_TEXT(test_warnings, "");
        CHECK_EQUAL(model.recorded.makespan, 15);
        CHECK_EQUAL(model.recorded.cores, 2);
        REQUIRE(model.graph.edges.count == 1);
        CHECK_TEXT(kind_of(&model, tn_name(&model.graph.names, 1)), "b");
        tn_model_free(&model);
    }
}

TEST(snakemake, names_what_is_not_a_whole_run)
{
    static const struct {
        const char *text;
        tn_run_state state;
        const char *warning;
    } cases[] = {{HEAD BEGIN_A END_A "Exiting because a job execution failed.\n", TN_RUN_FAILED,
                  "only the 1 of 2 jobs"},
                 {HEAD BEGIN_A END_A, TN_RUN_UNDER_WAY, "the 1 jobs that have not begun"},
                 {BEGIN_A END_A "Finished job 7.\n", TN_RUN_FRAGMENT, "lacks the starts of 1 jobs"},
                 {HEAD AT("15:00:00") "Job 1: Working\n" AT("15:00:01") "Finished job 1.\n",
                  TN_RUN_TIMES_ONLY, "hides the files of 1 jobs"}};
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        tn_model model;
        REQUIRE_OK(read_text(&model, cases[i].text));
        CHECK_EQUAL(model.recorded.state, cases[i].state);
        CHECK_CONTAINS(test_warnings, cases[i].warning);
        tn_model_free(&model);
    }
    static const refusal refused[] = {
        {"Building DAG of jobs...\n" BEGIN_A "This was a dry-run (flag -n).\n",
         "it is of a dry run"},
        {"Building DAG of jobs...\n" BEGIN_A, "as in a dry run"},
        {"Building DAG of jobs...\nNothing to be done.\n", "nothing to be done"},
        {HEAD BEGIN_A "Shutting down, this might take some time.\n", "the run failed"},
        {HEAD BEGIN_A, "no job has ended"},
        {HEAD "rule a:\n    jobid: 1\n\nFinished job 1.\n", "does not say when jobs began"}};
    check_refusals(read_text, refused, TN_LENGTH(refused));
    CHECK_REFUSED(TN_ELIMIT, "more than 1000000 jobs", "info %s",
                  scratch_file("log", HEAD BEGIN_A END_A "1 of 9999999 steps (0%) done\n"));
}

/* The run that was copied half way took 29 s in the end. */
TEST(snakemake, takes_the_rest_of_a_run_from_a_whole_one)
{
    CHECK_NEAR(replay(RUNNING " --graph " WHOLE), 29, 0.08 * 29);
    CHECK_EQUAL(replay(WHOLE " --progress " RUNNING), replay(RUNNING " --graph " WHOLE));
    CHECK_EQUAL(number(answer_to("info " RUNNING), "tasks"), 18);
    CHECK_REFUSED(TN_EINPUT, "does not match this run",
                  "info " RUNNING " --graph fuzz/seeds/features.snakemake.log");
    CHECK_REFUSED(TN_EINPUT, "this is another job", "info nets/diamond.dot --progress " RUNNING);

    const char *folder = fresh_folder();
    char *logs[] = {file_text(WHOLE), file_text(RUNNING)};
    REQUIRE(logs[0] && logs[1]);
    write_in(folder, "3.snakemake.log", "Building DAG of jobs...\nNothing to be done.\n");
    CHECK_REFUSED(TN_EINPUT, "nothing to be done", "info %s", folder);
    write_in(folder, "1.snakemake.log", logs[0]);
    CHECK_TEXT(text_of(answer_to("info %s", folder), "recorded/state"), "complete");
    write_in(folder, "2.snakemake.log", logs[1]);
    const tn_result *info = answer_to("info %s", folder);
    CHECK_TEXT(text_of(info, "recorded/state"), "under-way");
    CHECK_EQUAL(number(info, "edges"), 21);
    free(logs[0]);
    free(logs[1]);
}
