#include "reading.h"

#define TASKS                                                                              \
    "<graph><task id='a' mean='1'/><task id='=b' mean='1'/><task id='c;\"1\",' mean='0'/>" \
    "<edge from='a' to='=b'/></graph></tasknet>"
#define MACHINE "<machine><processor id='P'/><processor id='Q'/></machine>"
#define C "\"c;\"\"1\"\",\""

static tn_status read_chart(tn_model *model, const char *chart)
{
    REQUIRE_OK(read_text(model, "<tasknet version='1'>" MACHINE TASKS));
    return tn_read_gantt(model, scratch_file("chart", chart), &test_listener, &test_error);
}

TEST(formats_gantt, every_way_of_saving_gives_one_allocation)
{
    /* c takes no time, so it goes before b, which starts with it. */
    static const char *const charts[] = {
        "task,processor,start,finish,priority\na,Q,0,1,3\n'=b,P,1.5,2.5,2\n" C ",P,1.5,1.5,1\n",
        "=b,P,1.5\n" C ",P,1.5\na,Q,0",
        "\xEF\xBB\xBFPlan, final;;\r\n;;\r\nStart;TASK;Processor\r\n1,5;=b;P\r\n\r\n0;a;Q\r\n1,5;" C
        ";P",
        "Plan, final\na;Q;0,0\n=b;P;1,5\n" C ";P;1,5\n",
        "sep=;\ntask;processor;start;;\na;Q;0;;\n=b;P;1,125;;\n" C ";P;1,125;;\n",
        "task\tprocessor\tstart\ra\tQ\t0\r=b\tP\t1,5\r" C "\tP\t1,5\r",
        " task , processor , start\n \"a\" , Q , 0\n=b,P,\"1,5\"\n" C ",P,\"1,5\"\n",
        "a,Q,0\n=b,P,0.3\n" C ",P,0.30000000000000004\n",
    };
    for (size_t i = 0; i < TN_LENGTH(charts); i++) {
        tn_model model;
        REQUIRE_OK(read_chart(&model, charts[i]));
        const tn_task *task = model.graph.tasks.at;
        CHECK(task[0].on == 1 && task[1].on == 0 && task[2].on == 0);
        CHECK(task[0].priority > task[2].priority && task[2].priority > task[1].priority);
        tn_model_free(&model);
    }
}

TEST(formats_gantt, a_model_without_a_machine_takes_the_charts)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, "<tasknet version='1'><machine><network kind='p2p' "
                                 "packet-time='2'/></machine>" TASKS));
    const char *chart = scratch_file("chart", "=b,left,0\na,right,0\n" C ",left,5");
    REQUIRE_OK(tn_read_gantt(&model, chart, NULL, &test_error));
    CHECK(!model.machine.unlimited);
    CHECK_EQUAL(model.machine.processors.count, 2);
    CHECK_TEXT(tn_name(&model.machine.names, model.graph.tasks.at[0].on), "right");
    CHECK_EQUAL(tn_cost_of_route(&model.machine, 0, 1).packet_time, 2);
    CHECK(model.graph.tasks.at[1].priority > model.graph.tasks.at[0].priority); /* by row */
    tn_model_free(&model);
}

TEST(formats_gantt, the_example_fits_its_model)
{
    tn_model model;
    REQUIRE_OK(read_path(&model, "nets/lu-decomposition.xml", NULL));
    REQUIRE_OK(tn_read_gantt(&model, "nets/lu-decomposition.csv", NULL, &test_error));
    CHECK_EQUAL(model.graph.tasks.at[tn_names_find(&model.graph.names, "pivot5")].on, 1);
    tn_model_free(&model);
}

TEST(formats_gantt, faults_are_named_with_their_line)
{
    static const refusal cases[] = {
        {"a,P,0\n=b,P,1\n", ":2: the chart ends without a row for task 'c;"},
        {"a,P,0\n\na,P,1\n", ":3: task 'a' was already given on line 1"},
        {"x,P,0\n", ":1: unknown task 'x'"},
        {"\"two\nlines\"\na,R,0\n", ":3: unknown processor 'R'"},
        {"a,P,2\n=b,P,1\n" C ",P,0", ":2: task '=b' starts at 1, before its predecessor 'a'"},
        {"a,P,soon\n", ":1: start 'soon' is not a number"},
        {"a,P,-1\n", ":1: start -1 is negative"},
        {"a,P,\"1,250\"\n", ":1: start '1,250' is ambiguous"},
        {"a;P;0,5\n=b;P;1.250\n", ":2: start '1.250' is ambiguous"},
        {"task,processor,start\na,P,0,5\n", ":2: the row has 4 cells"},
        {"task,processor,when\n", ":1: the header needs one column 'start'"},
        {"a,P,0\n\"b,P,0\n", ":2: a quote is never closed"},
        {"\"a\"b,P,0\n", ":1: a cell goes on"},
        {"hello\n", ":1: expected the columns"},
    };
    check_refusals(read_chart, cases, TN_LENGTH(cases));
}
