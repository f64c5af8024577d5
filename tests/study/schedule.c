#include <stdlib.h>

#include "commands.h"
#include "heuristics/heuristic.h"
#include "options/options.h"
#include "random_model.h"

#define AT_MEAN_TIMES "--distribution deterministic --dispatch in-order --replications 2"

TEST(schedule, heft_plans_the_published_lengths_and_runs_take_as_long)
{
    static const char *const files[] = {"nets/heft-example.xml", "nets/peft-example.xml"};
    static const double lengths[] = {80, 133};
    for (size_t i = 0; i < 2; i++) {
        CHECK_EQUAL(number(answer_to("schedule %s", files[i]), "makespan"), lengths[i]);
        CHECK_EQUAL(number(answer_to("simulate %s " AT_MEAN_TIMES, files[i]), "completion/mean"),
                    lengths[i]);
        CHECK_EQUAL(number(answer_to("simulate %s --engine native " AT_MEAN_TIMES, files[i]),
                           "completion/mean"),
                    lengths[i]);
    }
}

TEST(schedule, an_in_order_run_takes_as_long_as_heft_reckons)
{
    const tn_heuristic *heft;
    REQUIRE_OK(tn_heuristic_find("heft", &heft, &test_error));
    tn_options options = *tn_options_or_defaults(NULL);
    options.heuristic = "heft";
    options.engine = TN_ENGINE_NATIVE;
    options.replications = 1;
    for (uint64_t seed = 0; seed < 300; seed++) {
        random_model_options shape = random_options(seed);
        shape.network = seed % 2 ? TN_NETWORK_P2P : TN_NETWORK_NONE;
        shape.law = TN_CONSTANT_LAW;
        shape.dispatch = TN_DISPATCH_IN_ORDER;
        tn_model model;
        random_model(&model, shape, seed);
        tn_plan plan = {.allocation = tn_allocation_create(shape.tasks, &model.arena)};
        REQUIRE_OK(heft->plan(&model, &(tn_rng){0}, &plan, &test_error));
        tn_result *run;
        REQUIRE_OK(tn_simulate(&model, &options, &run, &test_error));
        CHECK_NEAR(number(run, "completion/mean"), plan.makespan, 1e-12 * plan.makespan);
        tn_result_destroy(run);
        tn_model_free(&model);
    }
}

TEST(schedule, its_chart_and_its_model_file_replay)
{
    const char *machine = "nets/sky-survey.json --speeds 1,1,2,4 --bandwidth 125MB/s";
    const tn_heuristic *heuristic;
    for (size_t i = 0; (heuristic = tn_heuristic_at(i)); i++) {
        if (!heuristic->plan)
            continue;
        const char *planned = scratch_path("planned.xml");
        const tn_result *plan =
            answer_to("schedule %s --heuristic %s --output %s", machine, heuristic->name, planned);
        char *csv = printed(plan, TN_FORMAT_CSV);
        const char *chart = scratch_file("chart.csv", csv);
        free(csv);
        CHECK_NEAR(number(answer_to("simulate %s --engine native " AT_MEAN_TIMES, planned),
                          "completion/mean"),
                   number(plan, "makespan"), 1e-9);
        CHECK_NEAR(number(answer_to("schedule %s --schedule %s", machine, chart), "makespan"),
                   number(plan, "makespan"), 1e-9);
    }
}

TEST(schedule, names_stay_text_in_csv_and_json)
{
    const char *path =
        model_with("<machine><processor id='@P, 1'/></machine><graph>"
                   "<task id='=1+1' mean='2'/><task id='say \"h\xc3\xa9\"' mean='1'/></graph>");
    const tn_result *plan = answer_to("schedule %s", path);
    char *csv = printed(plan, TN_FORMAT_CSV);
    CHECK_TEXT(csv, "task,processor,start,finish,priority\n'=1+1,\"'@P, 1\",0,2,2\n\"say "
                    "\"\"h\xc3\xa9\"\"\",\"'@P, 1\",2,3,1\n");
    CHECK_EQUAL(number(answer_to("schedule %s --schedule %s", path, scratch_file("odd.csv", csv)),
                       "tasks/1/start"),
                2);
    char *json = printed(plan, TN_FORMAT_JSON);
    CHECK_CONTAINS(json, "\"id\": \"say \\\"h\xc3\xa9\\\"\"");
    free(csv);
    free(json);
}
