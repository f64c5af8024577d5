#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "formats/reading.h"
#include "records.h"

#define SAMPLE "fuzz/seeds/dbt/"

TEST(dbt, adds_the_edges_of_tests_and_passes_through_what_did_not_run)
{
    tn_model model;
    REQUIRE_OK(read_path(&model, SAMPLE, NULL));
    CHECK_TEXT(test_warnings, "");
    CHECK_EQUAL(model.graph.tasks.count, 7);
    CHECK_EQUAL(model.recorded.makespan, 10); /* without the hook */
    CHECK_EQUAL(model.recorded.cores, 2);
    CHECK_EQUAL(model.recorded.date, 1712329981);
    CHECK(has_edge(&model, "seed.p.raw", "model.p.totals"));
    CHECK(has_edge(&model, "test.p.unique", "model.p.totals"));
    CHECK(!has_edge(&model, "test.p.related", "model.p.totals"));
    CHECK(has_edge(&model, "test.p.related", "unit_test.p.sums"));
    CHECK(has_edge(&model, "unit_test.p.sums", "model.p.joined"));
    CHECK_TEXT(kind_of(&model, "model.p.joined"), "table");
    CHECK_TEXT(kind_of(&model, "test.p.unique"), "test");
    const tn_task *tasks = model.graph.tasks.at;
    static const char *const order[] = {"model.p.dim", "seed.p.raw", "test.p.related",
                                        "test.p.unique", "model.p.totals"};
    for (size_t i = 1; i < TN_LENGTH(order); i++)
        CHECK(tasks[task_of(&model, order[i - 1])].priority >
              tasks[task_of(&model, order[i])].priority);
    tn_model_free(&model);
    CHECK_EQUAL(replay(SAMPLE "manifest.json"), 10);
    CHECK_EQUAL(replay(SAMPLE " --cores 1"), 13);
}

/* The sample's results, with one text replaced wherever it stands, and without their manifest. */
static const char *results_with(const char *old, const char *new)
{
    char *text = file_text(SAMPLE "run_results.json");
    const char *path = scratch_path("results.json");
    FILE *file = fopen(path, "w");
    REQUIRE(text && file && strstr(text, old));
    const char *rest = text;
    for (const char *found; (found = strstr(rest, old)); rest = found + strlen(old))
        fprintf(file, "%.*s%s", (int)(found - rest), rest, new);
    fputs(rest, file);
    fclose(file);
    free(text);
    return path;
}

#define WITH_GRAPH "info %s --graph " SAMPLE "manifest.json"

TEST(dbt, says_what_kind_of_run_it_was)
{
    const tn_result *info =
        answer_to(WITH_GRAPH, results_with("\"build\"", "\"build\", \"threads\": 8"));
    CHECK_EQUAL(number(info, "recorded/cores"), 8);
    info = answer_to(WITH_GRAPH, results_with("joined\", \"status\": \"success",
                                              "joined\", \"status\": \"skipped"));
    CHECK_TEXT(text_of(info, "recorded/state"), "failed");
    CHECK_CONTAINS(test_warnings, "only the 6 of 7 nodes");
    info = answer_to(WITH_GRAPH, results_with("p.totals", "p.renamed"));
    CHECK_TEXT(text_of(info, "recorded/state"), "mismatched");
    CHECK_CONTAINS(test_warnings, "lacks 1 of the 7 nodes");
}

TEST(dbt, refuses_what_has_no_times_or_no_edges)
{
    static const char *const cases[][3] = {
        {"\"build\"", "\"compile\"", "`dbt compile`, which only compiles"},
        {"\"build\"", "\"generate\"", "`dbt docs generate`"},
        {"\"build\"", "\"build\", \"empty\": true", "a dry run"},
        {"\"timing\"", "\"other\"", "no node ran"},
        {".p.", ".q.", "lacks 7 of the 7 nodes"},
        {"p.totals", "p.dim", ":9: 'model.p.dim' has two results"},
        {"execution_time", "time", ":5: this object needs \"execution_time\""},
        {"\"execution_time\": 4", "\"execution_time\": -4", "is negative"},
        {"\"results\"", "\"rows\"", "needs \"results\""},
        {"run-results", "catalog", "name run_results.json"}};
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][2], WITH_GRAPH, results_with(cases[i][0], cases[i][1]));
    CHECK_REFUSED(TN_EINPUT, "no manifest.json beside", "info %s", results_with("1.9.0", "1.9.1"));
    CHECK_REFUSED(TN_EINPUT, "no \"parent_map\"", "info " SAMPLE " --graph nets/sky-survey.json");
}
