/* Task graphs as DOT and WfFormat. */
#include <float.h>
#include <stdlib.h>

#include "commands.h"
#include "random_model.h"
#include "reading.h"

static void check_copy(const tn_model *model, const char *path)
{
    const tn_graph *graph = &model->graph;
    tn_model copy;
    REQUIRE_OK(read_path(&copy, path, NULL));
    CHECK_TEXT(test_warnings, "");
    REQUIRE(copy.graph.tasks.count == graph->tasks.count);
    CHECK_EQUAL(copy.graph.edges.count, graph->edges.count);
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        double work = tn_task_work(model, task);
        CHECK_TEXT(tn_name(&copy.graph.names, task), tn_name(&graph->names, task));
        CHECK_NEAR(tn_task_work(&copy, task), work, *copy.format == 'D' ? work * DBL_EPSILON : 0);
    }
    for (size_t i = 0; i < graph->edges.count; i++) {
        tn_edge edge = graph->edges.at[i];
        CHECK_EQUAL(packets_between(&copy, tn_name(&graph->names, edge.from),
                                    tn_name(&graph->names, edge.to)),
                    edge.packets * model->machine.network.packet_size);
    }
    tn_model_free(&copy);
}

static void check_round_trips(tn_model *model)
{
    const char *paths[] = {scratch_path("copy.dot"), scratch_path("copy.json")};
    FILE *dot = fopen(paths[0], "w");
    FILE *json = fopen(paths[1], "w");
    REQUIRE(dot && json);
    tn_write_graph_dot(model, 1, 0, dot);
    tn_write_wfformat(model, 1, NULL, json);
    fclose(dot);
    fclose(json);
    check_copy(model, paths[0]);
    check_copy(model, paths[1]);
    tn_model_free(model);
}

TEST(graph_writers, random_graphs_read_back)
{
    for (uint64_t seed = 0; seed < 50; seed++) {
        tn_model model;
        random_model(&model, random_options(seed), seed);
        model.machine.network.packet_size = (double)(1 + seed % 3);
        check_round_trips(&model);
    }
}

TEST(graph_writers, names_stay_text)
{
    static const char *const names[] = {"<script>", "=1+1", "a\"];b", "c\\",  "\\\"\n\"", "%3",
                                        "node",     "&lt;", "任务 é", "size", "x\\\ny",   "/*"};
    tn_model model;
    REQUIRE_OK(tn_model_init(&model, "\"names\\", &test_error));
    for (uint32_t i = 0; i < TN_LENGTH(names); i++) {
        REQUIRE_OK(tn_graph_add_task(&model.graph, names[i], &(double){i}, 1,
                                     (tn_task){.laws = TN_GRAPH_LAW}, NULL, &test_error));
        if (i > 0)
            REQUIRE_OK(
                tn_graph_add_edge(&model.graph, (tn_edge){i - 1, i, i, 0}, NULL, &test_error));
    }
    REQUIRE_OK(tn_graph_finish(&model.graph, NULL, &test_error));
    check_round_trips(&model);
}

static const char *format_for(const char *model, const char *name, const char *options)
{
    test_warnings[0] = '\0';
    return tn_result_text(member(
        answer_to("convert %s --output %s %s", model, scratch_path(name), options), "format"));
}

TEST(graph_writers, the_name_and_the_model_choose_the_format)
{
    CHECK_TEXT(format_for("nets/diamond.stg", "a.gv", ""), "dot");
    CHECK_TEXT(test_warnings, "");
    CHECK_TEXT(format_for("nets/diamond.stg", "a.dot", "--to net-dot"), "net-dot");
    CHECK_TEXT(format_for("nets/mm1k.pnml", "a.dot", ""), "net-dot");
    CHECK_TEXT(format_for("nets/release.csv", "a.json", ""), "wfformat");
    CHECK_CONTAINS(test_warnings, "WfFormat cannot hold distributions\n");
    format_for("nets/random-13.xml", "a.dot", "");
    CHECK_TEXT(test_warnings, "DOT cannot hold processors, a network, an allocation or a mean for "
                              "each processor (it has their average)\n");
    CHECK_REFUSED(TN_EINPUT, "only a task graph", "convert nets/mm1k.pnml --output %s",
                  scratch_path("a.json"));
}
