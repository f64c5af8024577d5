/* What the readers keep of a task beside its time. */
#include "model/kinds.h"
#include "reading.h"

static void check_profile(tn_model *model, tn_task_id task, const char *kind, uint32_t cores,
                          double memory, double bytes, double external_bytes)
{
    tn_task_profile profile = tn_profile_of(&model->graph, task);
    CHECK_TEXT(tn_kind_name(&model->graph, task, &model->arena), kind);
    CHECK_EQUAL(profile.cores, cores);
    CHECK_EQUAL(profile.memory, memory);
    CHECK_EQUAL(profile.bytes, bytes);
    CHECK_EQUAL(profile.external_bytes, external_bytes);
}

/* a reads x (1 byte) and writes y (20); b_2 reads both and writes z (300). Frees the model. */
static void check_pair(tn_model *model)
{
    check_profile(model, 0, "align", 4, 2e6, 21, 1);
    check_profile(model, 1, "b", 1, 0, 321, 301);
    CHECK_TEXT(test_warnings, "");
    tn_model_free(model);
}

#define SPECIFIED                                                                                  \
    "{'schemaVersion': '1.5', 'workflow': {'specification': {'tasks': ["                           \
    "{'id': 'a', 'inputFiles': ['x'], 'outputFiles': ['y']},"                                      \
    "{'id': 'b_2', 'parents': ['a'], 'inputFiles': ['x', 'y'], 'outputFiles': ['z']}], 'files': [" \
    "{'id': 'x', 'sizeInBytes': 1}, {'id': 'y', 'sizeInBytes': 20}, {'id': 'z', 'sizeInBytes': "   \
    "300}]},"                                                                                      \
    "'execution': {'tasks': [{'id': 'b_2', 'runtimeInSeconds': 1}, {'id': 'a', "                   \
    "'runtimeInSeconds': 1,"                                                                       \
    "'coreCount': 3.5, 'memoryInBytes': 2e6, 'command': {'program': 'align'}}]}}}"

TEST(formats_profiles, workflows_keep_kinds_cores_memory_and_bytes)
{
    static const char *const texts[] = {
        SPECIFIED,
        "{'schemaVersion': '1.3', 'workflow': {'tasks': [{'name': 'a', 'category': 'align', "
        "'runtime': 1, 'cores': 4, 'memory': 2000, 'files': [{'name': 'x', 'link': 'input', "
        "'size': 1},"
        "{'name': 'y', 'link': 'output', 'size': 20}]}, {'name': 'b_2', 'runtime': 1, 'parents': "
        "['a'],"
        "'files': [{'name': 'x', 'link': 'input'}, {'name': 'y', 'link': 'input'},"
        "{'name': 'z', 'link': 'output', 'size': 300}]}]}}",
        "<adag><job id='a' name='align' runtime='1' cores='4'>"
        "<profile namespace='pegasus' key='memory'>2</profile><uses file='x' link='input' "
        "size='1'/>"
        "<uses file='x' link='input' size='1'/><uses file='y' link='output' size='20'/></job>"
        "<job id='b_2' runtime='1'><uses file='x' link='input'/><uses file='y' link='input'/>"
        "<uses file='z' link='output' size='300'/></job><child ref='b_2'><parent "
        "ref='a'/></child></adag>",
    };
    for (size_t i = 0; i < TN_LENGTH(texts); i++) {
        tn_model model;
        REQUIRE_OK(read_json(&model, texts[i]));
        check_pair(&model);
    }
}

TEST(formats_profiles, written_wfformat_keeps_them)
{
    tn_model model;
    REQUIRE_OK(read_json(&model, SPECIFIED));
    const char *path = scratch_path("written.json");
    FILE *stream = fopen(path, "w");
    REQUIRE(stream);
    tn_write_wfformat(&model, 1, NULL, stream);
    fclose(stream);
    tn_model_free(&model);
    REQUIRE_OK(read_path(&model, path, NULL));
    check_pair(&model);
}

TEST(formats_profiles, a_memory_that_is_no_size_costs_a_warning)
{
    tn_model model;
    REQUIRE_OK(read_text(
        &model,
        "<adag><job id='a'><profile namespace='pegasus' key='memory'> 2 GiB </profile></job>\n"
        "<job id='b' runtime='0'><profile namespace='pegasus' "
        "key='memory'>lots</profile></job></adag>"));
    check_profile(&model, 0, "a", 1, 0x1p31, 0, 0);
    check_profile(&model, 1, "b", 1, 0, 0, 0);
    CHECK(tn_profile_of(&model.graph, 0).is_untimed && !tn_profile_of(&model.graph, 1).is_untimed);
    CHECK_CONTAINS(test_warnings, ":2: tasks whose memory is negative, or no size, need none");
    tn_model_free(&model);
}

TEST(formats_profiles, a_table_has_a_column_for_each)
{
    tn_model model;
    REQUIRE_OK(read_path(&model, "fuzz/seeds/needs.csv", NULL));
    check_profile(&model, 0, "map", 4, 1.5e9, 100, 0);
    check_profile(&model, 1, "sort", 1, 0x1p29, 2000, 0);
    CHECK_EQUAL(packets_between(&model, "a", "b"), 100);
    const tn_task_profile *profiles = model.graph.profiles.at;
    CHECK(profiles[0].fail == 0.05 && profiles[0].retries == 2);
    CHECK(profiles[1].fail == 0.1 && profiles[1].retries == TN_UNLIMITED_RETRIES);
    tn_model_free(&model);

    REQUIRE_OK(read_text(
        &model, "task;time;after;bytes;mem_mb;cpus;threads\na;1;;5;0,5;2;9\nb;1;a;7;1,5 GB\n"));
    check_profile(&model, 0, "a", 2, 5e5, 5, 0);
    check_profile(&model, 1, "b", 1, 1.5e9, 12, 0);
    CHECK_CONTAINS(test_warnings, "not used: 'threads'");
    tn_model_free(&model);
}

#define MODEL(content) "<tasknet version='1'>" content "</tasknet>"
#define TASK(attributes) MODEL("<graph>\n<task id='a' " attributes "/></graph>")
#define ON(machine) \
    MODEL("<machine>" machine "</machine><graph><task id='a' mean='1' bytes='1e9'/></graph>")

TEST(formats_profiles, uses_are_a_list_with_amounts)
{
    tn_model model;
    REQUIRE_OK(read_text(
        &model, MODEL("<parameter name='n' value='2'/><graph><task id='a' mean='1' "
                      "uses=' p, q : max(n, 1);r:n+1 s:0'/></graph><machine><pool id='r' size='3'/>"
                      "<pool id='q' size='3'/><pool id='p' size='3'/></machine>")));
    REQUIRE(tn_profile_of(&model.graph, 0).uses.count == 3);
    for (uint32_t i = 0; i < 3; i++)
        CHECK(model.graph.uses.at[i].pool == 2 - i && model.graph.uses.at[i].amount == i + 1);
    tn_model_free(&model);
}

TEST(formats_profiles, three_points_are_inherited_one_by_one)
{
    static const struct {
        tn_family family;
        double min, mode, max;
    } expected[] = {{TN_TRIANGULAR, 1, 2, 6},
                    {TN_TRIANGULAR, 2, 4, 12},
                    {TN_TRIANGULAR, 1, 2, 9},
                    {TN_PERT, 1, 2, 6},
                    {TN_TRIANGULAR, 1, 5, 6}};
    tn_model model;
    REQUIRE_OK(read_text(
        &model,
        MODEL("<machine><processor id='p'/><processor id='q'/></machine>"
              "<graph distribution='triangular' min='1' mode='2' max='6'><task id='a'/><task "
              "id='b' mean='6'/>"
              "<task id='c' max='9'/><task id='d' distribution='pert'/><task id='e' mode='2 5'/>"
              "<task id='f' distribution='uniform'/></graph>")));
    for (tn_task_id task = 0; task < TN_LENGTH(expected); task++) {
        const tn_law *law = tn_task_law(&model, task, 1);
        double mean = tn_task_mean(&model, task, 1);
        CHECK_EQUAL(law->family, expected[task].family);
        CHECK_NEAR(mean * tn_three_points_of(law).min, expected[task].min, 1e-12);
        CHECK_NEAR(mean * tn_three_points_of(law).mode, expected[task].mode, 1e-12);
        CHECK_NEAR(mean * tn_three_points_of(law).max, expected[task].max, 1e-12);
    }
    CHECK(tn_task_law(&model, 5, 0)->family == TN_UNIFORM && tn_task_mean(&model, 5, 0) == 3.5);
    tn_model_free(&model);
}

TEST(formats_profiles, faults_are_named_with_their_line)
{
    static const refusal cases[] = {
        {TASK("mean='1' cores='1.5'"), ":2: cores 1.5 must be a whole number from 1"},
        {TASK("mean='1' memory='-1'"), ":2: memory -1 is negative"},
        {TASK("mean='1' fail='1'"), ":2: task 'a': fail 1 must be from 0 to 0.99999"},
        {TASK("mean='1' fail='-0.1'"), ":2: task 'a': fail -0.1"},
        {TASK("mean='1' retries='-1'"), ":2: retries -1 must be a whole number"},
        {TASK("mean='1' uses='r:0.5'"), ":2: task 'a': its use of 'r' must be a whole number"},
        {TASK("mean='1' uses='r:'"), ":2: uses 'r:'"},
        {TASK("mean='1' uses=':1'"), ":2: '' cannot name a pool"},
        {TASK("mean='1' uses='r r'"), ":2: task 'a' names the pool 'r' twice"},
        {TASK("min='1' mode='7' max='6'"), ":2: task 'a': min 1, mode 7 and max 6 must rise"},
        {TASK("distribution='pert' min='1' max='6'"),
         ":2: task 'a': the pert distribution needs min, mode"},
        {TASK("mode='1'"), ":2: task 'a': it needs both min and max"},
        {TASK("mean='2' min='1' mode='2' max='6'"),
         ":2: task 'a': min, mode and max give the mean 2.5"},
        {TASK("distribution='uniform' min='1' mode='2' max='6'"),
         ":2: the uniform distribution has no mode"},
        {MODEL("<graph><kind id='map'/>\n<task id='a' mean='1' kind='mop'/></graph>"),
         ":2: task 'a': unknown kind 'mop': use map"},
        {MODEL("<graph><kind id='k'/>\n<kind id='k'/></graph>"),
         ":2: there are two kinds named 'k'"},
        {MODEL("\n<graph slowdown='2000'/>"),
         ":2: slowdown: the lognormal distribution needs a cv from 0 to 1000"},
        {MODEL("<graph><task id='a' mean='1'/><task id='b' mean='1'/>\n<edge from='a' to='b' "
               "lag='1e200'/></graph>"),
         ":2: the lag from 'a' to 'b' takes longer than 1e+100"},
        {ON("\n<pool id='r' size='0'/>"), ":2: size 0 must be a whole number from 1"},
        {ON("<pool id='r' size='1'/>\n<pool id='r' size='1'/>"),
         ":2: there are two pools named 'r'"},
        {ON("\n<pool id='a b' size='1'/>"), ":2: 'a b' cannot name a pool"},
        {ON("\n<pool id='max-running' size='1'/>"), ":2: 'max-running' cannot name a pool"},
        {ON("<processor id='p'/>\n<pool id='p' size='1'/>"),
         ":2: 'p' names both a pool and a processor"},
        {ON("<pool id='p' size='1'/>\n<resource id='p'/>"),
         ":2: 'p' names both a pool and a resource"},
        {ON("<processor id='max-running'/><runtime max-running='1'/>"), "cannot name a processor"},
        {ON("\n<processor id='p' memory='0'/>"), ":2: processor 'p': memory must be positive"},
        {ON("<processor id='p' memory='1e-320'/>"), "less memory than"},
        {ON("<runtime/>\n<runtime/>"), ":2: <machine> holds a second <runtime>"},
        {ON("<runtime start-up='1e101'/>"), "the start-up takes longer than"},
        {ON("<runtime per-byte='1e99'/>"), ":1: task 'a' takes longer than"},
        {ON("\n<network min='1' max='2'/>"), ":2: <network> has no mean"},
        {"task,time,memory\na,1,4 apples", ":2: memory '4 apples' is not a size"},
        {"task,time,memory\na,1,lots", ":2: memory 'lots' is not a number"},
        {"task,time,cores\na,1,-2", ":2: cores -2 is negative"},
        {"task,time,fail\na,1,5", ":2: task 'a': fail 5 must be"},
        {"task,time,fail\na,1,1 in 5x", ":2: fail '1 in 5' is not a number"},
        {"task,time,retries\na,1,0.5", ":2: retries 0.5 must be a whole number"},
        {"task,time,uses\na,1,gpu:2", ":2: task 'a' uses the unknown pool 'gpu'"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}
