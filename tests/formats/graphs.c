/* DOT, STG and tables of tasks. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "reading.h"

static tn_task_id task_named(const tn_model *model, const char *id)
{
    tn_task_id task = tn_names_find(&model->graph.names, id);
    REQUIRE(task != TN_NONE);
    return task;
}

static double work_of(const tn_model *model, const char *id)
{
    return tn_task_work(model, task_named(model, id));
}

/* Tasks 1, 2 and 3 take 1.5, 2 and 3. Both others wait for 1, and 3 for 2 as well. */
static void check_triangle(const char *text, const char *format, double bytes, const char *warning)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, text));
    CHECK_TEXT(model.format, format);
    CHECK(model.graph.tasks.count == 3 && model.graph.edges.count == 3);
    CHECK(work_of(&model, "1") == 1.5 && work_of(&model, "2") == 2 && work_of(&model, "3") == 3);
    CHECK_EQUAL(packets_between(&model, "1", "2"), bytes);
    CHECK_EQUAL(packets_between(&model, "1", "3"), bytes);
    CHECK_EQUAL(packets_between(&model, "2", "3"), 0);
    check_text(test_warnings, warning, !*warning, __FILE__, __LINE__);
    tn_model_free(&model);
}

#define DOT_TRIANGLE                                                                            \
    "/* x */ Strict DiGraph \"g\" { # y\r\n rankdir=LR; node [SIZE=3e+9]; 3; 1 [size=\"1.\" + " \
    "\"5e9\" label=<<b>1</b>>]\n subgraph s { \"2\" [size=2e9] } 1:n -> {2 3} [size=7] 2->3 }"

TEST(dot, the_language_and_its_dialects_are_read)
{
    check_triangle(DOT_TRIANGLE, "DOT", 7, "");
    check_triangle("strict digraph { 1 [size=1.5e9]; 2 [size=2e9]; 3 [size=3e9]; 1 -> 2 -> 3;\n"
                   "edge [size=7]; 1 -> 3; 1 -> 2 [size=7] }",
                   "DOT", 7, "");
    check_triangle("// daggen\ndigraph G {\n 1 [size=\"1500000000\", alpha=\"0.1\"]\n"
                   " 1 -> 2 [size =\"7\"]\n 1 -> 3 [size =\"7\"]\n 1 -> 3 [size =\"7\"]\n"
                   " 2 [size=\"2.0e+09\"]\n 2 -> 3\n 3 [size=\"3e9\"]\n}\n",
                   "DOT", 7, "input:6: repeated edges count once (1 in all)");
    check_triangle("digraph { 1 [size=1.5e9]; 2 [size=2e9]; 3 [size=3e9];\n"
                   "1 -> 2 -> 3; 1 -> 3 [size=\"-1\"] }",
                   "DOT", 0, "input:2: negative sizes of edges count as 0");
}

TEST(dot, flops_are_divided_by_the_reference_speed)
{
    tn_model model;
    REQUIRE_OK(tn_model_init(&model, "nets/diamond.dot", &test_error));
    REQUIRE_OK(tn_read_model(&model, &(tn_reading){.reference_speed = 4e9}, &test_error));
    CHECK_EQUAL(work_of(&model, "left"), 1.5);
    tn_model_free(&model);
}

TEST(dot, a_fault_gives_its_line_and_does_not_touch_the_next_file)
{
    static const refusal cases[] = {
        {"digraph {\na -> b\nb -> a\n\nc\n}", "input:3: the graph has a cycle"},
        {"digraph {\na\n\na [size=big]\n}", "input:4: size 'big' is not a number"},
        {"digraph {\n\"a\nb\" -> ;\n}", "input:3: malformed DOT: unexpected ';'"},
        {"digraph {\n{ a -- b } }", "input:2: malformed DOT: unexpected '--'"},
        {"digraph {\na [label=\"x]\n}", "input:2: a quote is never closed"},
        {"digraph {\na [label=<x]\n}", "input:2: a '<' is never closed"},
        {"digraph {\n/* a\n}", "input:2: a comment is never closed"},
        {"digraph {\na-b }", "input:2: unexpected '-'"},
        {"digraph {\n{ a -> b\n", "input:2: the file ends before"},
        {"digraph { a }\ndigraph { b }", "input:2: unexpected 'digraph' after the graph"},
        {"graph { a -- b }", "undirected"},
        {"digraph {}", "no tasks"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        check_refusals(read_text, &cases[i], 1);
        check_triangle(DOT_TRIANGLE, "DOT", 7, "");
    }
}

/* A graph whose body is `first` and then `second`, each so many times with its number. */
static tn_status read_repeated(const char *first, const char *between, const char *second,
                               int count, size_t *edges)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream);
    fputs("digraph { ", stream);
    for (int i = 0; i < 2 * count; i++)
        fprintf(stream, "%s n%d %s ", i == count ? between : "", i, i < count ? first : second);
    fputs("}", stream);
    fclose(stream);
    tn_model model;
    tn_status status = read_text(&model, text);
    *edges = model.graph.edges.count;
    tn_model_free(&model);
    free(text);
    return status;
}

TEST(dot, shapes_that_would_exhaust_graphviz_are_refused)
{
    size_t edges;
    CHECK_FAILS(read_repeated("{", "", "}", 20000, &edges), TN_ELIMIT, "levels of braces");
    CHECK_FAILS(read_repeated("->", "", "", 20000, &edges), TN_ELIMIT, "arrows in one statement");
    CHECK_FAILS(read_repeated(",", "a ->", ",", 2000, &edges), TN_ELIMIT, "between groups");
    REQUIRE_OK(read_repeated("->", "", "", 2000, &edges));
    CHECK_EQUAL(edges, 2000);
    REQUIRE_OK(read_repeated("-> {", "", "}", 31, &edges));
    REQUIRE_OK(read_repeated("-> last", "", "-> {last}", 3000, &edges));
    CHECK_EQUAL(edges, 6000);
}

static void *count_good_reads(void *count)
{
    for (int i = 0; i < 200; i++) {
        tn_model model;
        *(int *)count += tn_model_init(&model, "nets/diamond.dot", NULL) == TN_OK &&
                         tn_read_model(&model, &(tn_reading){0}, NULL) == TN_OK &&
                         model.graph.edges.count == 4;
        tn_model_free(&model);
    }
    return NULL;
}

TEST(dot, threads_may_read_at_once)
{
    int counts[2] = {0};
    pthread_t other;
    REQUIRE(pthread_create(&other, NULL, count_good_reads, &counts[0]) == 0);
    count_good_reads(&counts[1]);
    pthread_join(other, NULL);
    CHECK_EQUAL(counts[0] + counts[1], 400);
}

#define STG_ROWS "0 0 0\n1 1.5 1 0\n2 2 1 1\n3 3 2 1 2\n4 0 1 3\n"

TEST(stg, every_variant_gives_the_same_graph)
{
    check_triangle("  3\n" STG_ROWS "# CP Length : 6.5\n", "STG", 0, "");
    check_triangle("5\r\n" STG_ROWS, "STG", 0, "");
    check_triangle(STG_ROWS, "STG", 0, "");
    check_triangle("3 2\n1 1.5 0\n2 2 1 1\n3 3 2 1 2\n4 0 1 3", "STG", 0, "give --processors 2");
    check_triangle("3\n0 0 0\n1 1.5 1\n0 0\n2 2 1\n1 7\n3 3 2\n1 7\n2 0\n4 0 1\n3 0\n", "STG", 7,
                   "");
    check_triangle("3\n0 0 0\n1 1.5 1 0 5\n2 2 1 1 7\n3 3 2 1 7 2 0\n4 0 1 3 0\n", "STG", 7,
                   "input:3: the dummy tasks are dropped");
}

TEST(stg, faults_give_their_line)
{
    static const refusal cases[] = {
        {"4\n0 0 0\n1 1 1 0\n2 1 1 1\n3 1 1 2\n",
         "input:5: the first line says 4 tasks, but there are 3"},
        {"2\n0 0 0\n1 1 1 0\n2 1 1 0 1\n", "input:4: task 2 has 1 predecessors, but 2 numbers"},
        {"2\n1 1 0\n2 1 1 9\n", "input:3: unknown task '9'"},
        {"2\n1 1 0\n2 1,5 1 1\n", "input:3: '1,5' is not a number"},
        {"2\n1 1 0\n2 1 1e9\n1 1\n", "input:4: expected a predecessor of task 2"},
        {"2\n1 1 0\n2 1 0.5\n", "input:3: the count of predecessors must be a whole number"},
        {"2\n1 1 0\n1 1 0\n", "input:3: task '1' was already given"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

TEST(task_table, it_is_read_as_people_type_it)
{
    check_triangle("task,time,predecessors\n3,3,\"1,2\"\n1,1.5\n2,2,1", "CSV", 0, "");
    check_triangle("2024\n;;\nDepends on;Task ID;Duration (s);Bytes\n-;1;1,5;7\n\n1;2;2\n1, 2;3;3",
                   "CSV", 7, "");
    check_triangle("Graph, first draft\nname\tmean\tafter\n1\t1.5\tnone\n2\t2\t1;\n3\t3\t1 | 2",
                   "CSV", 0, "");
    check_triangle("task,time,after\n1,1.5\n2,2,1\n3,3,1 2\nTotal,6.5", "CSV", 0,
                   "input:5: this row is the total");
    check_triangle("ID,Task name,Runtime,Parents,Owner\n1,a,1.5,,x\n2,b,2,1\n3,c,3,1  2", "CSV", 0,
                   "input:1: these columns are not used: 'Task name', 'Owner'\n");
}

TEST(task_table, optional_columns_give_laws_and_an_allocation)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, "task,time,predecessors,cv,sd,distribution,processor,priority\n"
                                 "mix dough,4,,0.5,,,cook,2\nheat,8,,,2,Gamma,oven\n"
                                 "bake,1,mix dough; heat,,,,oven,-1\n"));
    CHECK_EQUAL(model.graph.edges.count, 2);
    CHECK(tn_task_law(&model, 0, 0)->family == TN_TWO_MOMENT &&
          tn_task_law(&model, 0, 0)->cv == 0.5);
    CHECK(tn_task_law(&model, 1, 0)->family == TN_GAMMA && tn_task_law(&model, 1, 0)->cv == 0.25);
    CHECK_EQUAL(tn_task_law(&model, 2, 0)->family, TN_EXPONENTIAL);
    CHECK_EQUAL(model.machine.processors.count, 2);
    CHECK_TEXT(tn_name(&model.machine.names, model.graph.tasks.at[2].on), "oven");
    CHECK(model.graph.tasks.at[0].priority == 2 && model.graph.tasks.at[2].priority == -1);
    tn_model_free(&model);
}

TEST(task_table, faults_give_their_line)
{
    static const refusal cases[] = {
        {"task,time,after\na,1\nb,1,a x", "input:3: task 'b' has the unknown predecessor 'x'"},
        {"task,time,after\na,1\nb,1,5,a", "input:3: the row has 4 cells"},
        {"task,time,after\na,\"1,250\"", "input:2: time '1,250' is ambiguous"},
        {"task;time;bytes\na;1;40.000", "input:2: bytes '40.000' is ambiguous"},
        {"task;time;bytes\na;1;40 000", "no mark between thousands"},
        {"task,time,after\n,(s)", "input:2: time '(s)' is not a number"},
        {"task,time,after\na,3 ages", "input:2: time '3 ages' is not a number"},
        {"task,time,after\na", "input:2: task 'a' has no time"},
        {"task,time,after\na,1,a", "input:2: the graph has a cycle"},
        {"task,after\na", "input:1: the header needs a column 'time'"},
        {"task,time,duration\na,1,2", "'time' and 'duration' mean the same"},
        {"task,time,cv,sd\na,1,1,1", "input:2: task 'a': give only one of sd and cv"},
        {"task,time,distribution\na,1,gamma", "input:2: task 'a': "},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}
