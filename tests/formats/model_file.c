#include <math.h>
#include <string.h>

#include "reading.h"

#define FILE_OF(sections) "<tasknet version='1'>\n" sections "</tasknet>"
#define PROCESSORS "<processor id='P'/><processor id='Q' speed='2'/>"
#define GRAPH(attributes, body) \
    FILE_OF("<machine>" PROCESSORS "</machine><graph " attributes ">\n" body "</graph>")
#define TASK(inherited, own) GRAPH(inherited, "<task id='a' " own "/>")
#define MACHINE(body) FILE_OF("<machine>\n" body "</machine><graph><task id='a' mean='1'/></graph>")
#define LINK(attributes) MACHINE(PROCESSORS "<network kind='p2p'><link " attributes "/></network>")
#define A_AND_B "<task id='a' mean='1'/><task id='b' mean='1'/>"

TEST(formats_model, order_and_letter_case_are_free)
{
    tn_model model;
    REQUIRE_OK(read_text(
        &model,
        FILE_OF("<Graph Dispatch=' In-Order '><EDGE from='a' to='b' packets='3'/>"
                "<task ID='b' mean='4 5' on='Q' priority='-2'/><task id='a' mean='6'/></Graph>"
                "<Machine><network kind='BUS' packet-time='9' packet-size='8' cv='0.5'>"
                "<link from='Q' to='P' packet-time='7'/></network>"
                "<processor id='P' cores='4'/><processor id='Q' speed='2'/></Machine>")));
    CHECK_EQUAL(model.graph.dispatch, TN_DISPATCH_IN_ORDER);
    CHECK_EQUAL(packets_between(&model, "a", "b"), 3);
    CHECK_EQUAL(tn_task_mean(&model, 0, 1), 5);
    CHECK_EQUAL(tn_task_mean(&model, 1, 1), 3);
    CHECK_EQUAL(model.graph.tasks.at[0].on, 1);
    CHECK_EQUAL(model.graph.tasks.at[0].priority, -2);
    CHECK_EQUAL(model.graph.tasks.at[1].on, TN_NONE);
    CHECK_EQUAL(model.machine.processors.at[0].cores, 4);
    CHECK_EQUAL(model.machine.network.kind, TN_NETWORK_BUS);
    CHECK_EQUAL(model.machine.network.packet_size, 8);
    CHECK_EQUAL(tn_cost_of_route(&model.machine, 0, 1).packet_time, 9);
    CHECK_EQUAL(tn_cost_of_route(&model.machine, 1, 0).packet_time, 7);
    CHECK_EQUAL(tn_model_transfer_law(&model).family, TN_TWO_MOMENT);
    tn_model_free(&model);
}

TEST(formats_model, between_links_both_ways)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, LINK("between=' Q  P ' packet-time='3'")));
    CHECK_EQUAL(tn_cost_of_route(&model.machine, 0, 1).packet_time, 3);
    CHECK_EQUAL(tn_cost_of_route(&model.machine, 1, 0).packet_time, 3);
    tn_model_free(&model);
}

TEST(formats_model, an_override_reaches_later_parameters)
{
    tn_parameters overrides = {0};
    tn_model model;
    REQUIRE(tn_parameters_set(&overrides, "minutes", 2));
    REQUIRE_OK(read_path(&model, "nets/video-encode.xml", &overrides));
    CHECK_EQUAL(packets_between(&model, "fetch", "split"), 120);
    CHECK_EQUAL(tn_task_mean(&model, tn_names_find(&model.graph.names, "audio"), 1), 6);
    CHECK_EQUAL(model.parameters.values.at[0], 2);
    tn_model_free(&model);

    CHECK_FAILS(read_path(&model, "nets/sky-survey.json", &overrides), TN_EINPUT,
                "no parameter 'minutes'");
    tn_model_free(&model);
    tn_parameters_free(&overrides);
}

TEST(formats_model, spreads_become_laws)
{
    /* The mean and the sd on P, then on Q, which is twice as fast. */
    const double root12 = sqrt(12);
    const struct {
        const char *text;
        tn_family family;
        double times[2][2];
    } cases[] = {
        {TASK("", "mean='4'"), TN_EXPONENTIAL, {{4, 4}, {2, 2}}},
        {TASK("", "mean='1 + 3' cv='2'"), TN_TWO_MOMENT, {{4, 8}, {2, 4}}},
        {TASK("", "mean='max(1, 4) 2*3' cv='0'"), TN_DETERMINISTIC, {{4, 0}, {6, 0}}},
        {TASK("distribution='exponential'", "mean='4' cv='.5'"), TN_TWO_MOMENT, {{4, 2}, {2, 1}}},
        {TASK("distribution='gamma' sd='1'", "mean='4'"), TN_GAMMA, {{4, 1}, {2, 0.5}}},
        {TASK("distribution='gamma' sd='1'", "mean='4 8'"), TN_GAMMA, {{4, 1}, {8, 1}}},
        {TASK("distribution='gamma' sd='1'", "mean='0'"), TN_DETERMINISTIC, {{0, 0}, {0, 0}}},
        {TASK("distribution='gamma' sd='1'", "mean='4' cv='2'"), TN_GAMMA, {{4, 8}, {2, 4}}},
        {TASK("distribution='normal'", "mean='40' sd='1 3'"), TN_NORMAL, {{40, 1}, {20, 3}}},
        {TASK("cv='.5 2'", "mean='4' distribution='weibull'"), TN_WEIBULL, {{4, 2}, {2, 4}}},
        {TASK("cv='.5'", "mean='4' distribution='Erlang'"), TN_ERLANG, {{4, 2}, {2, 1}}},
        {TASK("cv='.5'", "mean='4' distribution='exponential'"), TN_EXPONENTIAL, {{4, 4}, {2, 2}}},
        {TASK("", "min='2' max='6'"), TN_UNIFORM, {{4, 4 / root12}, {2, 2 / root12}}},
        {TASK("min='2'", "max='6 8'"), TN_UNIFORM, {{4, 4 / root12}, {5, 6 / root12}}},
        {TASK("", "values='1 7'"), TN_EMPIRICAL, {{4, 3}, {2, 1.5}}},
        {TASK("values='1 7'", "mean='8'"), TN_EMPIRICAL, {{8, 6}, {4, 3}}},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        tn_model model;
        REQUIRE_OK(read_text(&model, cases[i].text));
        for (tn_processor_id on = 0; on < 2; on++) {
            const tn_law *law = tn_task_law(&model, 0, on);
            CHECK_EQUAL(law->family, cases[i].family);
            CHECK_NEAR(tn_task_mean(&model, 0, on), cases[i].times[on][0], 1e-12);
            CHECK_NEAR(tn_task_mean(&model, 0, on) * law->cv, cases[i].times[on][1], 1e-12);
        }
        tn_model_free(&model);
    }
}

TEST(formats_model, transfers_follow_the_graph_and_not_its_tasks)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, TASK("distribution='gamma' sd='1'", "mean='1'")));
    CHECK_EQUAL(tn_model_transfer_law(&model).family, TN_DETERMINISTIC);
    tn_model_free(&model);
    REQUIRE_OK(read_text(&model, TASK("", "mean='1' cv='0'")));
    CHECK_EQUAL(tn_model_transfer_law(&model).family, TN_EXPONENTIAL);
    tn_model_free(&model);
}

TEST(formats_model, inexact_laws_warn_once)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, GRAPH("distribution='normal' sd='1'", A_AND_B)));
    CHECK_CONTAINS(test_warnings, ":3: a normal time");
    CHECK(strchr(test_warnings, '\n') == strrchr(test_warnings, '\n'));
    tn_model_free(&model);
}

TEST(formats_model, faults_are_named_with_their_line)
{
    static const refusal cases[] = {
        {"<tasknet version='2' new='1'/>", ":1: version 2 needs a newer"},
        {"<tasknet/>", ":1: <tasknet> needs the attribute 'version'"},
        {FILE_OF(""), ":1: the model has no <graph>"},
        {FILE_OF("<graph/>"), ":2: the graph has no tasks"},
        {FILE_OF("<graph>" A_AND_B "</graph>\n<graph/>"), ":3: <tasknet> holds a second <graph>"},
        {FILE_OF("<parameter name='a-b' value='1'/>"), ":2: 'a-b' cannot name"},
        {FILE_OF("<parameter name='a' value='1'/><parameter name='a' value='1'/>"),
         "two parameters"},
        {GRAPH("", "<tusk/>"), ":3: unknown element <tusk> in <graph>: use task, edge or kind"},
        {GRAPH("", "<task id='a' mean='1'><task/></task>"), ":3: unknown element <task> in <task>"},
        {GRAPH("", "\n oops\n\n" A_AND_B), ":4: stray text 'oops'"},
        {GRAPH("", "\r\n oops\r\n\r\n" A_AND_B), ":4: stray text 'oops'"},
        {GRAPH("", A_AND_B "\n<edge from='a' to='c'/>"), ":4: unknown task 'c'"},
        {GRAPH("", A_AND_B "\n" A_AND_B), ":4: task 'a' was already given on line 3"},
        {GRAPH("", A_AND_B "<edge from='a' to='b'/>\n<edge from='b' to='a'/>"),
         ":4: the graph has a cycle of 2 tasks: a -> b -> a"},
        {GRAPH("", "<edge from='a' to='b' packets='-1'/>"), ":3: packets -1 is negative"},
        {GRAPH("dispatch='fifo'", ""), ":2: unknown dispatch 'fifo'"},
        {TASK("", "maen='1'"), ":3: unknown attribute 'maen' of <task>"},
        {TASK("", "mean='1' MEAN='2'"), ":3: the attribute 'mean' is given twice"},
        {TASK("", ""), ":3: task 'a': it needs a mean"},
        {TASK("", "mean=''"), ":3: mean ''"},
        {TASK("", "mean='1,5'"), ":3: mean '1,5'"},
        {TASK("", "mean='1/0'"), ":3: mean '1/0'"},
        {TASK("", "mean='NaN'"), ":3: mean 'NaN'"},
        {TASK("", "mean='1 2 3'"), ":3: mean lists 3 numbers, but the machine has 2"},
        {TASK("", "mean='1' on='R'"), ":3: task 'a': unknown processor 'R'"},
        {TASK("", "mean='1' sd='1'"), ":3: task 'a': sd needs a distribution"},
        {TASK("", "mean='1' sd='1' cv='1'"), ":3: give only one"},
        {TASK("", "mean='1' distribution='gamma'"), "needs a spread"},
        {TASK("", "mean='1' distribution='exponential' cv='2'"), "has cv 1, not 2"},
        {TASK("", "mean='0' distribution='gamma' sd='2'"), "mean 0 cannot"},
        {TASK("", "distribution='gamma' min='1' max='2'"), "does not take min and max"},
        {TASK("", "min='1'"), "both min and max"},
        {TASK("", "min='3' max='2'"), "min 3 is above max 2"},
        {TASK("", "mean='1' min='1' max='2'"), "not halfway"},
        {MACHINE("<processor id='P' cores='1.5'/>"), ":3: processor 'P': cores 1.5"},
        {MACHINE("<network packet-size='0'/>"), ":3: packet-size 0"},
        {LINK("between='P' packet-time='1'"), ":3: between 'P' must name two"},
        {LINK("between='P R' packet-time='1'"), ":3: unknown processor 'R'"},
        {LINK("between='P P' packet-time='1'"), ":3: a link joins 'P' to itself"},
        {LINK("between='P Q' to='P' packet-time='1'"), ":3: <link> needs either"},
        {LINK("between='P Q'"), ":3: <link> needs the attribute 'packet-time'"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}
