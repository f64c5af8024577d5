/* Graphs as other tools write them: with weights, with labels alone, or with files for edges. */
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "reading.h"

#define EXACTLY "--distribution deterministic --replications 2 --engine native"

static const tn_result *info_of(const char *text)
{
    test_warnings[0] = '\0';
    return answer_to("info %s", scratch_file("graph", text));
}

static double critical_path_of_json(const char *text)
{
    tn_model model;
    REQUIRE_OK(read_json(&model, text));
    tn_model_free(&model);
    return number(answer_to("info %s", scratch_path("input")), "critical_path");
}

TEST(tool_graphs, weights_are_times)
{
    const char *path = scratch_file(
        "weight.dot", "digraph g { a [Weight=2]; b [Weight=3]; a -> b [Weight=1]; c [Weight=4];\n"
                      "a -> c [Weight=2]; d [Weight=2]; b -> d [Weight=2]; c -> d [Weight=1]; }");
    const tn_result *info = answer_to("info %s", path);
    CHECK(number(info, "work") == 11 && number(info, "critical_path") == 8);
    CHECK_EQUAL(number(answer_to("simulate %s " EXACTLY, path), "completion/mean"),
                2 + 2 + 4 + 1 + 2);
    info = info_of("digraph { a [size=1e9 weight=heavy]; b [size=2e9]; a -> b [weight=100] }");
    CHECK(number(info, "work") == 3 && number(info, "packets") == 0);
    info = info_of("digraph { a [duration=\"2min\"]; b [Time=\"30 s\"]; a -> b [weight=100] }");
    CHECK(number(info, "work") == 150 && number(info, "packets") == 0);
    static const refusal cases[] = {
        {"digraph { a [Weight=1]\nb [Weight=x] }", ":2: weight 'x' is not a number"},
        {"digraph { a [Weight=1]\na -> b [Weight=-1] }", ":2: the weight -1 is negative"},
        {"digraph { a [time=1]\nb [time=\"1h\"] }", ":2: time '1h': some times have a unit"}};
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

#define SNAKEMAKE                                                              \
    "digraph snakemake_dag {\n node[shape=box];\n 0[label = \"all\"];\n"       \
    " 1[label = \"align\\nsample: x\"];\n 2[label = \"align\\nsample: y\"];\n" \
    " 3[label = \"report\"];\n 1 -> 3\n 2 -> 3\n 3 -> 0\n}\n"

TEST(tool_graphs, one_without_times_is_described_but_never_run)
{
    const char *path = scratch_file("dag.dot", "Building DAG of jobs...\n" SNAKEMAKE);
    const tn_result *info = answer_to("info %s", path);
    CHECK(number(info, "tasks") == 4 && number(info, "edges") == 3);
    CHECK_CONTAINS(test_warnings, ":2: the text above the graph is passed over");
    CHECK_CONTAINS(test_warnings, ":4: tasks without a runtime");
    static const char *const commands[] = {"simulate", "solve",    "validate",
                                           "compare",  "schedule", "optimize"};
    for (size_t i = 0; i < TN_LENGTH(commands); i++)
        CHECK_REFUSED(TN_EINPUT, "no task has a time: give --calibrate", "%s %s --processors 2",
                      commands[i], path);
    CHECK_REFUSED(TN_EINPUT, "no task has a time", "sweep %s --vary cores=1,2", path);
    CHECK_REFUSED(TN_EINPUT, "no task has a time", "simulate %s",
                  scratch_file("dax", "<adag><job id='a'/></adag>"));
}

static double joined(const char *graph, const char *times)
{
    test_warnings[0] = '\0';
    return number(answer_to("info %s --calibrate %s", scratch_file("dag.dot", graph),
                            scratch_file("times", times)),
                  "critical_path");
}

#define TRACE                                                                              \
    "task_id\tname\tstatus\tduration\trealtime\n1\talign (s1)\tCOMPLETED\t1m 12s\t1m 2s\n" \
    "2\talign (s2)\tCOMPLETED\t1h 2m\t1h 1m\n3\treport\tCOMPLETED\t900ms\t500ms\n"

TEST(tool_graphs, labels_join_a_graph_to_its_times)
{
    CHECK_EQUAL(joined(SNAKEMAKE, "task,time\nall,0\nalign,60\nreport,5\n"), 65);
    CHECK_EQUAL(joined(SNAKEMAKE, "rule,seconds\nalign,50\nalign,70\nalign,NA\nreport,5\n"), 65);
    CHECK_CONTAINS(test_warnings, "no record and no runtime take no time: any of kind all");
    CHECK_EQUAL(joined(SNAKEMAKE, "id,name,time\n0,align,60\n1,report,5\n"), 65);
    CHECK_EQUAL(joined(SNAKEMAKE, "kind,time\nalign,60\n"), 60);

    CHECK_EQUAL(number(info_of("Run of Monday\n" TRACE), "work"), 3722.5);
    CHECK_EQUAL(
        joined("digraph dag { v0 [shape=point,label=\"\",xlabel=\"Channel.of\"]; v1 [label=align];"
               "v2 [shape=point]; v3 [label=report]; v0 -> v1 -> v2 -> v3 [label=reads] }",
               TRACE),
        (62 + 3660) / 2.0 + 0.5);
    CHECK(!strstr(test_warnings, "no record"));

    static const char steps[] = "task_id,duration\nstep1,1\nstep2,10\ng.step3,100\n";
    CHECK_EQUAL(
        joined("digraph { step1 [label=step1]; \"g.step3\" [label=step1]; step1 -> \"g.step3\" }",
               steps),
        101);
    CHECK_EQUAL(joined("digraph { step1; step2 }", steps), 10);
    CHECK_EQUAL(
        joined("digraph { 0 [label=<<b>step2</b><br/>x>]; 1 [label=\"{step1|y}\"]; 0 -> 1 }",
               steps),
        11);
}

#define WRITES(file) "<uses file='" file "' link='output' size='100'/>"
#define READS(file) "<uses file='" file "' link='input' size='100'/>"
#define JOB(id, time, files) "<job id='" id "' runtime='" time "'>" files "</job>\n"

TEST(tool_graphs, files_give_the_edges_where_none_is_declared)
{
    const tn_result *info =
        info_of("<adag>" JOB("use", "3", READS("x")) JOB("make", "2", WRITES("x")) "</adag>");
    CHECK(number(info, "critical_path") == 5 && number(info, "packets") == 100);
    CHECK_CONTAINS(test_warnings, "it declares no edge, so its files give them");
    CHECK_EQUAL(
        critical_path_of_json(
            "{'schemaVersion': '1.5', 'workflow': {'specification': {'tasks': ["
            "{'id': 'make', 'parents': [], 'outputFiles': ['x']}, {'id': 'use', 'inputFiles': "
            "['x']}],"
            "'files': [{'id': 'x', 'sizeInBytes': 100}]}, 'execution': {'tasks': ["
            "{'id': 'make', 'runtimeInSeconds': 2}, {'id': 'use', 'runtimeInSeconds': 3}]}}}"),
        5);
    CHECK_CONTAINS(test_warnings, "its files give them");
    info = info_of("<adag>" JOB("a", "1", READS("log") WRITES("log"))
                       JOB("b", "2", READS("log") WRITES("log")) "</adag>");
    CHECK(number(info, "critical_path") == 3 && number(info, "edges") == 1);
}

/* A chain in which each task also reads the file of the task three before it. */
static void read_chain(int tasks, int broken_before)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream);
    fputs("<adag>", stream);
    for (int i = 0; i < tasks; i++) {
        fprintf(stream, JOB("t%d", "1", WRITES("f%d") READS("f%d")), i, i, i - 3);
        if (i > 0 && i != broken_before)
            fprintf(stream, "<child ref='t%d'><parent ref='t%d'/></child>", i, i - 1);
    }
    fputs("</adag>", stream);
    fclose(stream);
    info_of(text);
    free(text);
}

TEST(tool_graphs, an_order_that_only_files_imply_gets_a_warning)
{
    read_chain(200, 0);
    CHECK_TEXT(test_warnings, "");
    read_chain(200, 130);
    CHECK_CONTAINS(test_warnings,
                   ":131: task 't130' reads the file 'f127', but no edges make it wait "
                   "for its writer 't127' (3 in all)");
}

TEST(tool_graphs, an_executables_profiles_hold_for_its_jobs)
{
#define EXECUTABLE(attributes, time)                                              \
    "<executable " attributes "><profile namespace='pegasus' key='runtime'>" time \
    "</profile></executable>"
    CHECK_EQUAL(
        number(info_of("<adag>" EXECUTABLE(
                   "name='f'", "100") "<job id='a' name='f'/><job id='b' name='f'/></adag>"),
               "work"),
        200);
    CHECK_EQUAL(number(info_of("<adag>" EXECUTABLE("name='f' version='1'", "100") EXECUTABLE(
                           "name='f' version='2'", "20") "<job id='a' name='f' version='2'/><job "
                                                         "id='b' name='f' runtime='3'/></adag>"),
                       "work"),
                23);
}

TEST(tool_graphs, old_wfformat_is_read)
{
#define JOBS                                                                                     \
    "'workflow': {'jobs': [{'name': 'a', 'runtime': 2}, {'name': 'b', 'runtime': 3, 'parents': " \
    "['a']}]}}"
    CHECK_EQUAL(critical_path_of_json("{'schemaVersion': '1.0', " JOBS), 5);
    CHECK_EQUAL(critical_path_of_json("{'schemaVersion': 1.1, " JOBS), 5);
    CHECK_EQUAL(critical_path_of_json("{'schemaVersion': '1.5', " JOBS), 5);
}

TEST(tool_graphs, imported_needs_hold)
{
    tn_model model;
    REQUIRE_OK(read_json(
        &model, "{'schemaVersion': '1.5', 'workflow': {'specification': {'tasks': [{'id': 'a'}, "
                "{'id': 'b'}]},"
                "'execution': {'tasks': [{'id': 'a', 'runtimeInSeconds': 10, 'coreCount': 4},"
                "{'id': 'b', 'runtimeInSeconds': 10, 'coreCount': 4}]}}}"));
    tn_model_free(&model);
    CHECK_EQUAL(number(answer_to("simulate %s --cores 4 " EXACTLY, scratch_path("input")),
                       "completion/mean"),
                20);

    REQUIRE_OK(read_text(&model, "4 1\n5\n0 0 2 2 3\n3 2 1 4\n5 1 1 4\n0 0 0\n"));
    CHECK(model.machine.pool_sizes.count == 1 && model.machine.pool_sizes.at[0] == 5);
    tn_model_free(&model);
    const tn_result *info = answer_to("info %s", scratch_path("input"));
    CHECK(number(info, "tasks") == 2 && number(info, "work") == 8 &&
          number(info, "critical_path") == 5);
}

TEST(tool_graphs, written_wfformat_warns_of_what_its_schema_forbids)
{
    const char *output = scratch_path("out.json");
    answer_to("convert %s --output %s",
              scratch_file("in", "task,time,after,bytes\nA-1_b.c#,1,,7\nb,1,A-1_b.c#\n"), output);
    CHECK_TEXT(test_warnings, "");
    answer_to("convert %s --output %s",
              scratch_file("in", "task,time,after,bytes\nmix it,1,,0.5\n\u00E9,1,mix it\n"),
              output);
    CHECK_CONTAINS(test_warnings, "may refuse 'mix it' (2 in all)");
    CHECK_CONTAINS(test_warnings, "only whole bytes");
}
