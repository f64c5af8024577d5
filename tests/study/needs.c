/* Needs against the machine that the options make: what is refused, and what an import gives up. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "commands.h"

#define CONSTANT " --distribution deterministic --engine native --replications 2"

static double time_of(const char *path, const char *options)
{
    test_warnings[0] = '\0';
    return number(answer_to("simulate %s %s" CONSTANT, path, options), "completion/mean");
}

#define TASK(attributes) "<graph>\n<task id='a' mean='1' " attributes "/></graph>"
#define UNEVEN \
    "<machine><processor id='p' cores='8' memory='1'/><processor id='q' memory='9'/></machine>"
#define PROGRAM "<program><task id='a' mean='1'/></program>"

TEST(needs, what_can_never_run_is_refused_with_its_line)
{
    static const char *const cases[][3] = {
        {TASK("cores='4'"), "--cores 2",
         ":2: task 'a' needs 4 cores, but no processor has more than 2"},
        {TASK("cores='2'"), "--processors 2", ":2: task 'a' needs 2 cores"},
        {UNEVEN TASK("memory='10'"), "",
         ":2: task 'a' needs 10 bytes of memory, but no processor has more than 9"},
        {UNEVEN TASK("cores='2' memory='2'"), "", "no processor with enough cores has more than 1"},
        {UNEVEN TASK("cores='2' on='q'"), "",
         ":2: task 'a' needs 2 cores, but is on processor 'q'"},
        {TASK("uses='r'"), "", ":2: task 'a' uses the unknown pool 'r'"},
        {TASK("uses='r:3'"), "--pool r=2", ":2: task 'a' needs 3 of pool 'r', which has 2"},
        {TASK("uses='r'"), "--pool s=2", "no pool 's' to give a size: use r"},
        {TASK("uses='P1'"), "--pool P1=1 --cores 2", "'P1' names both a pool and a processor"},
        {TASK("cores='2'"), "--cores 2 --dispatch time-shared",
         "cannot take tasks of several cores"},
        {"<machine><runtime start-up='1'/></machine>" PROGRAM, "",
         "<runtime> is for a task graph, not for a program"},
        {"<machine><pool id='r' size='1'/></machine>" PROGRAM, "", "<pool> is for a task graph"},
        {PROGRAM, "--dispatch first-come", "--dispatch means nothing for a program"},
        {PROGRAM, "--now 1", "--now means nothing for a program"},
        {TASK("") "<arrivals rate='0.1'/>", "--now 1", "cannot take a job under way"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][2], "info %s %s", model_with(cases[i][0]), cases[i][1]);
}

TEST(needs, options_that_conflict_are_refused)
{
    static const char *const cases[][2] = {
        {"--cores 2 --processors 2", "give it or --processors, not both"},
        {"--cores 2 --speeds 1", "give it or --speeds, not both"},
        {"--memory 1GB", "give --cores too"},
        {"--stage", "give --bandwidth"},
        {"--stage --bandwidth 1 --network none", "give --bandwidth"},
        {"--cores 0", "from 1 to 1000000"},
        {"--pool r", "expected NAME=SIZE"},
        {"--pool r=0", "from 1 to"},
        {"--latency -1", "not negative"},
        {"--distribution pert:1:2", "MIN:MODE:MAX"},
        {"--distribution triangular:3:2:4", "must rise"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][1], "info %s %s", model_with(TASK("")), cases[i][0]);
}

TEST(needs, cores_keeps_an_only_processor_and_replaces_several)
{
    const char *tasks = "<graph><task id='a' mean='6' memory='2' on='p'/><task id='b' mean='6' "
                        "memory='2' on='p'/></graph>";
    char text[512];
    snprintf(text, sizeof text, "<machine><processor id='p' speed='2' memory='3'/></machine>%s",
             tasks);
    CHECK_EQUAL(time_of(model_with(text), "--cores 2"), 6);
    CHECK_EQUAL(time_of(model_with(text), "--cores 2 --memory 4"), 3);
    CHECK_TEXT(test_warnings, "");
    snprintf(text, sizeof text, "%s%s", UNEVEN, tasks);
    CHECK_EQUAL(time_of(model_with(text), "--cores 2"), 6);
    CHECK_CONTAINS(test_warnings, "its allocation is for another machine");
}

TEST(needs, an_import_takes_the_largest_processor_and_so_does_its_model_file)
{
    char *paths[] = {strdup(scratch_file(
                         "wide.csv", "task,time,after,cores,memory\na,10,,4,8GB\nb,10,,4,8GB\n")),
                     strdup(scratch_path("wide.xml"))};
    answer_to("convert %s --output %s", paths[0], paths[1]);
    for (size_t i = 0; i < TN_LENGTH(paths); i++) {
        CHECK_EQUAL(time_of(paths[i], ""), 10);
        CHECK_EQUAL(time_of(paths[i], "--cores 7"), 20);
        CHECK_EQUAL(time_of(paths[i], "--cores 8"), 10);
        CHECK_TEXT(test_warnings, "");
        CHECK_EQUAL(time_of(paths[i], "--cores 3"), 20);
        CHECK_CONTAINS(test_warnings, "more cores than a processor has take all that it has (2 in");
        CHECK_EQUAL(time_of(paths[i], "--cores 8 --memory 1GB"), 20);
        CHECK_CONTAINS(test_warnings, "more memory than a processor has");
        CHECK_EQUAL(time_of(paths[i], "--processors 2"), 10);
        CHECK_CONTAINS(test_warnings, "tasks that ask for several cores take one (2 in all)");
        CHECK_EQUAL(time_of(paths[i], "--cores 4 --dispatch time-shared"), 10);
        CHECK_CONTAINS(test_warnings, "several cores take one");
        free(paths[i]);
    }
}

TEST(needs, a_gantt_charts_processors_join_the_models_pools)
{
    char options[512];
    snprintf(options, sizeof options, "--pool r=1 --schedule %s",
             scratch_file("chart.csv", "a,p,0\nb,q,0\n"));
    CHECK_EQUAL(
        time_of(scratch_file("wide.csv", "task,time,cores,uses\na,1,4,r\nb,2,1,r\n"), options), 3);
    CHECK_CONTAINS(test_warnings, ":2: tasks that ask for several cores take one (1 in all)");
}

TEST(needs, staged_files_stay_in_a_written_model)
{
    const char *dax = scratch_file(
        "stage.dax", "<adag><job id='a' runtime='1'><uses file='in' link='input' size='1e9'/>"
                     "<uses file='out' link='output' size='1e9'/></job></adag>");
    const char *written = scratch_path("staged.xml");
    CHECK_EQUAL(time_of(dax, "--processors 2 --bandwidth 1MB/s"), 1);
    CHECK_CONTAINS(test_warnings, "2 GB of inputs that no task writes");
    CHECK_EQUAL(time_of(dax, "--processors 2 --bandwidth 1MB/s --stage"), 2001);
    CHECK_TEXT(test_warnings, "");

    answer_to("convert %s --output %s", dax, written);
    CHECK_EQUAL(time_of(written, "--bandwidth 1MB/s --stage"), 2001);
    answer_to("convert %s --speeds 1,2 --bandwidth 1MB/s --stage --output %s", dax, written);
    CHECK_EQUAL(time_of(written, ""), 2000.5);
    CHECK_EQUAL(time_of(written, "--stage"), 2000.5);
}

TEST(needs, a_latency_that_no_edge_meets_is_reported)
{
    const char *path = model_with(
        "<graph><task id='a' mean='1'/><task id='b' mean='1'/><edge from='a' to='b'/></graph>");
    CHECK_EQUAL(time_of(path, "--latency 5"), 2);
    CHECK_CONTAINS(test_warnings, "no edge carries data");
}

TEST(needs, other_formats_say_what_they_lose)
{
    answer_to("convert fuzz/seeds/runtime.xml --now 1 --output %s", scratch_path("lossy.json"));
    CHECK_CONTAINS(test_warnings, "pools, a runtime, failures, slowdowns, lags or progress\n");
    answer_to("convert fuzz/seeds/runtime.xml --output %s", scratch_path("lossy.dot"));
    CHECK_CONTAINS(test_warnings, "lags, kinds, tasks' cores, tasks' memory or external files\n");
}
