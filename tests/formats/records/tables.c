/* Nextflow's trace, and tables with starts and finishes. */
#include "commands.h"
#include "formats/reading.h"
#include "records.h"

#define TRACE "fuzz/seeds/nextflow-trace.txt"

TEST(records, nextflow_gives_times_by_kind)
{
    tn_model model;
    REQUIRE_OK(read_path(&model, TRACE, NULL));
    CHECK_EQUAL(model.recorded.state, TN_RUN_TIMES_ONLY);
    CHECK_CONTAINS(test_warnings, "0 failed, 1 were aborted");
    CHECK_EQUAL(model.graph.tasks.count, 4);
    CHECK_EQUAL(tn_task_work(&model, task_of(&model, "RNA:INDEX")), 4 * 3600 + 41 * 60 + 9);
    CHECK_NEAR(tn_task_work(&model, task_of(&model, "RNA:REPORT")), 0.066, 1e-15);
    tn_task_id retried = task_of(&model, "RNA:ALIGN (s1)");
    CHECK_EQUAL(model.recorded.failures[retried], 1);
    CHECK_EQUAL(tn_profile_of(&model.graph, retried).memory, 2147483648.0);
    CHECK_TEXT(kind_of(&model, "RNA:ALIGN (s1)"), "RNA:ALIGN");
    CHECK_NEAR(model.recorded.makespan, 101.5, 1e-6);
    CHECK_EQUAL(model.recorded.cores, 4);
    tn_model_free(&model);

    const char *plan =
        scratch_file("plan.csv", "task,time,kind,after\na,1,RNA:ALIGN,\nb,1,RNA:ALIGN,a\n");
    CHECK_EQUAL(number(answer_to("info %s --calibrate " TRACE, plan), "critical_path"), 2 * 70);
    const char *raw = scratch_file("raw", "task_id,process,tag,realtime\n1,a,x,1500\n2,a,x,500\n");
    CHECK_EQUAL(number(answer_to("info %s", raw), "work"), 2);

    static const refusal cases[] = {
        {"name\tstatus\trealtime\na\tCOMPLETED\t3 ages\n", ":2: realtime '3 ages' is not a number"},
        {"name\tstatus\trealtime\na\tFAILED\t3s\n", "the run failed"},
        {"name\tstatus\trealtime\na\tDONE\t3s\n", "unknown status 'DONE'"},
        {"name\tstatus\trealtime\tsubmit\na\tCACHED\t3s\t4/5/2024\n", "is not a date"},
        {"name\tstatus\trealtime\n", "no task has completed"}};
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

TEST(records, a_table_is_replayed_in_the_order_of_its_starts)
{
    const char *path =
        scratch_file("run.csv", "task,start,end,host\nc,11,12,x\nb,10,11,x\na,10,15,y\n");
    const tn_result *info = answer_to("info %s", path);
    CHECK_EQUAL(number(info, "recorded/makespan"), 5);
    CHECK_EQUAL(number(info, "recorded/cores"), 2);
    CHECK_EQUAL(replay("%s", path), 5); /* 6 in the order of the rows */
    info = answer_to("info %s", scratch_file("run.csv", "task,start,end,after\na,0,2\nb,1,3,a\n"));
    CHECK_TEXT(text_of(info, "recorded/state"), "mismatched");
}

TEST(records, a_table_with_blanks_is_under_way)
{
    CHECK_EQUAL(replay("fuzz/seeds/run.csv"), 12 + 30 + 10);
    CHECK_CONTAINS(test_warnings, "2 of 4 tasks have finished");
    static const refusal cases[] = {
        {"task,start,finish\na,2,1\n", ":2: the task has a finish, but starts after it"},
        {"task,start,finish\na,,1\n", "no start"},
        {"task,start,finish\na,1,\n", "no task has a finish"},
        {"task,start,finish\na,1,2024-04-05\n", "all be numbers, or all be dates"},
        {"task,start,finish\na,04/05/2024,\n", "neither a number nor a date"},
        {"task,start,after\na,1,\n", "needs a column 'time'"}};
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

TEST(records, a_table_with_its_own_times_keeps_its_model)
{
    const char *path = scratch_file("run.csv", "task,time,start,finish\na,2,0,2\nb,3,2,5\n");
    CHECK_EQUAL(number(answer_to("info %s", path), "recorded/makespan"), 5);
    CHECK_EQUAL(replay("%s", path), 3);
    path = scratch_file("plan.csv",
                        "task;time;start;finish\na;2,5;1.5;Monday\nb;3,5;2024-04-05;2024-04-08\n");
    CHECK(!member(answer_to("info %s", path), "recorded"));
    CHECK_CONTAINS(test_warnings, "'start' and 'finish' are not used");
    CHECK_EQUAL(replay("%s", path), 3.5);
}

TEST(records, simulate_says_what_it_assumes)
{
    replay("nets/records/snakemake.log");
    CHECK_TEXT(test_warnings, "");
    answer_to("simulate nets/records/snakemake.log --engine native --replications 2");
    CHECK_CONTAINS(test_warnings, "assumes exponential times");
    CHECK_REFUSED(TN_EINPUT, "--build is for", "info nets/diamond.dot --build 1");
    CHECK_REFUSED(TN_EINPUT, "--graph is for", "info nets/diamond.dot --graph nets/diamond.dot");
    CHECK_REFUSED(TN_EIO, "holds no record", "info %s", fresh_folder());
}
