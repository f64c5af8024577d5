#include "reading.h"

/* a writes x (10 bytes) and y (20); b reads both, and writes z (5 GB); c reads y and z. */
static void check_chain(tn_model *model, const char *format)
{
    CHECK_TEXT(model->format, format);
    REQUIRE(model->graph.tasks.count == 3);
    CHECK_EQUAL(model->graph.edges.count, 2); /* y makes no edge from a to c */
    CHECK_EQUAL(packets_between(model, "a", "b"), 30);
    CHECK_EQUAL(packets_between(model, "b", "c"), 5e9);
    CHECK_EQUAL(tn_task_work(model, tn_names_find(&model->graph.names, "a")), 1.5);
    CHECK_EQUAL(tn_task_work(model, tn_names_find(&model->graph.names, "b")), 2);
    CHECK_EQUAL(tn_task_work(model, tn_names_find(&model->graph.names, "c")), 3);
    CHECK(model->machine.unlimited && model->machine.network.kind == TN_NETWORK_NONE);
    CHECK_TEXT(test_warnings, "");
    tn_model_free(model);
}

#define INLINE(version, tasks, runtime, size)                                                  \
    "{'schemaVersion': '" version "', 'workflow': {'" tasks "': ["                             \
    "{'name': 'c', 'id': 'ID3', '" runtime "': 3, 'parents': ['b'], 'files': ["                \
    " {'name': 'y', 'link': 'input'}, {'name': 'd/z', 'link': 'input'}]},"                     \
    "{'name': 'a', '" runtime "': 1.5, 'cores': 1.0, 'parents': [], 'files': ["                \
    " {'name': 'x', 'link': 'output', '" size "': 10}, {'name': 'y', 'link': 'OUTPUT', '" size \
    "': 20}]},"                                                                                \
    "{'name': 'b', '" runtime "': 2, 'parents': ['a'], 'children': null, 'files': ["           \
    " {'name': 'y', 'link': 'input'}, {'name': 'x', 'link': 'input'},"                         \
    " {'name': 'x', 'link': 'input'},"                                                         \
    " {'path': 'd/', 'name': 'z', 'link': 'output', '" size "': 5000000000}]}]}}"

#define SPECIFIED(version)                                                              \
    "{'workflow': {'specification': {'metrics': {}, 'tasks': ["                         \
    "{'id': 'a', 'name': 'same', 'children': ['b'], 'outputFiles': ['x', 'y']},"        \
    "{'id': 'b', 'name': 'same', 'parents': ['a'], 'children': ['c'],"                  \
    " 'inputFiles': ['x', 'y'], 'outputFiles': ['z']},"                                 \
    "{'id': 'c', 'inputFiles': ['y', 'z']}], 'files': [{'id': 'x', 'sizeInBytes': 10}," \
    "{'id': 'y', 'sizeInBytes': 20}, {'id': 'z', 'sizeInBytes': 5e9}]},"                \
    "'execution': {'tasks': [{'id': 'c', 'runtimeInSeconds': 3},"                       \
    "{'id': 'a', 'runtimeInSeconds': 1.5}, {'id': 'b', 'runtimeInSeconds': 2}]}},"      \
    "'schemaVersion': '" version "'}"

TEST(formats_workflows, every_version_of_wfformat_gives_one_graph)
{
    static const char *const cases[][2] = {
        {INLINE("1.2", "jobs", "runtime", "size"), "WfFormat 1.2"},
        {INLINE("1.3", "tasks", "runtime", "size"), "WfFormat 1.3"},
        {INLINE("1.4", "tasks", "runtimeInSeconds", "sizeInBytes"), "WfFormat 1.4"},
        {SPECIFIED("1.5"), "WfFormat 1.5"},
        {SPECIFIED("1.6"), "WfFormat 1.6"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        tn_model model;
        REQUIRE_OK(read_json(&model, cases[i][0]));
        check_chain(&model, cases[i][1]);
    }
}

TEST(formats_workflows, dax_gives_times_and_sizes_in_many_ways)
{
    tn_model model;
    REQUIRE_OK(read_text(
        &model,
        "<adag xmlns='urn:dax' version='3.6' jobCount='9'><!-- <job id='no'/> -->"
        "<child ref='b'><parent ref='a'/></child>"
        "<file name='y'><metadata key='size'>20</metadata></file>"
        "<transformation name='t'><uses name='z' link='output' size='1'/></transformation>"
        "<job id='a' runtime='1.5'><argument>-i <file name='q'/> text</argument>"
        " <metadata key='time'>noon</metadata>"
        " <uses file='x' link='output' size='10'/><uses name='y' link='output'/></job>"
        "<dax id='b'><metadata key='time'>60</metadata>"
        " <profile namespace='env' key='runtime'>9</profile>"
        " <profile namespace='pegasus' key='runtime'> 2 </profile>"
        " <uses name='x' link='input'/><uses name='y' link='input'/>"
        " <uses name='z' link='inout'><metadata key='size'>5000000000</metadata></uses></dax>"
        "<dag id='c'><metadata key='time'>3</metadata>"
        " <uses name='y' link='input'/><uses name='z' link='input'/></dag>"
        "<child ref='c'><parent ref='b'/></child></adag>"));
    check_chain(&model, "DAX 3.6");
}

TEST(formats_workflows, each_oddity_gets_one_warning_with_its_count)
{
    tn_model model;
    REQUIRE_OK(read_text(
        &model,
        "<adag>\n<job id='a' runtime='-1' cores='4'><uses file='x' link='output' size='7'/>\n"
        "<uses file='y' link='output' size='-5'/><uses file='z' link='output'/></job>\n"
        "<job id='b' runtime='-2'><uses file='x' link='input' size='9'/>\n"
        "<uses file='y' link='input'/><uses file='z' link='input'/></job>\n"
        "<job id='c'><uses file='x' link='output' size='100'/></job>\n"
        "<child ref='b'><parent ref='a'/><parent ref='a'/><parent ref='c'/></child></adag>"));
    CHECK_EQUAL(packets_between(&model, "a", "b"), 7);
    CHECK_EQUAL(packets_between(&model, "c", "b"), 100);
    CHECK_EQUAL(tn_task_work(&model, 0), 0);
    CHECK_CONTAINS(test_warnings, ":6: tasks without a runtime take no time (1 in all)");
    CHECK_CONTAINS(test_warnings, ":2: negative runtimes count as 0 (2 in all)");
    CHECK_CONTAINS(test_warnings, ":3: negative file sizes count as 0 (1 in all)");
    CHECK_CONTAINS(test_warnings, "have no size (1 in all)");
    CHECK_CONTAINS(test_warnings, "the reader's differs (2 in all)");
    CHECK_CONTAINS(test_warnings, ":7: repeated edges count once (1 in all)");
    tn_model_free(&model);
}

/* The first line holds all that could mislead a walk of the text. */
#define TASKS(tasks, runs)                                                    \
    "{'x': ['\\'],:{', {'y': '\\\\'}], 'schemaVersion': '1.5', 'workflow':\n" \
    "{'specification': {'tasks': [\n" tasks "]},\n'execution': {'tasks': [" runs "]}}}"

TEST(formats_workflows, faults_are_named_with_their_line)
{
    static const refusal cases[] = {
        {"{\n'a': }", ":2: malformed JSON"},
        {"{'a': 1,\n'a': 2}", ":2: malformed JSON: duplicate"},
        {"{}", ":1: this JSON is not WfFormat"},
        {"{\n'schemaVersion': '2.0'}", ":2: WfFormat 2.0 is not supported"},
        {"{'schemaVersion': '1.4',\n'workflow': {}}", ":2: this object needs \"tasks\""},
        {TASKS("{'id': 'a'},\n{'id': 'b', 'parents': ['a',\n'c']}", ""), ":5: unknown task 'c'"},
        {TASKS("{'id': 'a'},\n{'id': 'a'}", ""), ":4: task 'a' was already given on line 3"},
        {TASKS("{'id': 'a', 'parents': ['b']},\n{'id': 'b', 'parents': ['a']}", ""),
         ":4: the graph has a cycle"},
        {TASKS("{'id':\n7}", ""), ":4: \"id\" must be a string, not a number"},
        {TASKS("{'id': 'a'},\n[]", ""), ":4: an item of \"tasks\" must be an object"},
        {TASKS("{'id': 'a'}", "{'id': 'b'}"), ":4: unknown task 'b'"},
        {TASKS("{'id': 'a'}", "{'id': 'a'},\n{'id': 'a'}"),
         ":5: \"execution\" lists task 'a' twice"},
        {TASKS("{'id': 'a'}", "{'id': 'a',\n'runtimeInSeconds': '1'}"), ":5: \"runtimeInSeconds\""},
        {"<adag>\n<job/></adag>", ":2: <job> needs the attribute 'id'"},
        {"<adag>\n<job id='a' runtime='1,5'/></adag>", ":2: runtime '1,5' is not a number"},
        {"<adag><job id='a'/>\n<child ref='b'/></adag>", ":2: unknown task 'b'"},
        {"<adag><job id='a'>\n<uses file='x' link='in'/></job></adag>",
         ":2: file 'x': unknown link"},
    };
    check_refusals(read_json, cases, TN_LENGTH(cases));
}
