#include "fit/calibrate.h"

#include <stdlib.h>

#include "formats/reading.h"
#include "model/kinds.h"

static tn_status calibrate(tn_model *model, const char *text, const char *first, const char *second)
{
    const char *runs[] = {scratch_file("first", first), scratch_file("second", second)};
    tn_reading reading = {.listener = &test_listener};
    REQUIRE_OK(tn_model_init(model, scratch_file("model", text), &test_error));
    REQUIRE_OK(tn_read_model(model, &reading, &test_error));
    return tn_calibrate(model, &reading, runs, 2, &test_error);
}

TEST(calibrate, a_stem_has_no_numbers_at_its_end)
{
    static const char *const cases[][2] = {{"mProject_ID0000004", "mProject"},
                                           {"gemm_2_1_0", "gemm"},
                                           {"sol2sanger", "sol2sanger"},
                                           {"GRID7", "GRID"},
                                           {"ID00012", "ID00012"},
                                           {"17", "17"},
                                           {"étape 3", "étape"}};
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        char *stem = tn_stem(cases[i][0]);
        CHECK_TEXT(stem, cases[i][1]);
        free(stem);
    }
}

TEST(calibrate, each_kind_takes_its_recorded_times)
{
    tn_model model;
    REQUIRE_OK(calibrate(
        &model, "task,time,after\nmap_1,9\nmap_2,1\nID7,9\nsum,9\nplot,9",
        "<adag><job id='ID1' name='map' runtime='1'/><job id='ID2' name='map' runtime='-1'/>"
        "<job id='ID3' name='map'/><job id='ID7' name='sort' runtime='10'/></adag>",
        "{\"schemaVersion\": \"1.4\", \"workflow\": {\"tasks\": ["
        "{\"name\": \"a\", \"category\": \"map\", \"command\": {\"program\": \"sh\"}, \"runtime\": "
        "1},"
        "{\"name\": \"b\", \"command\": {\"program\": \"sort\"}, \"runtime\": 30},"
        "{\"name\": \"map_ID3\", \"command\": {\"program\": \"cd x; y\"}, \"runtime\": 4},"
        "{\"name\": \"sum\", \"runtime\": 5}]}}"));
    /* map has 1, 1 and 4; sort has 10 and 30. */
    static const double means[] = {2, 2, 20, 5, 9};
    static const double cvs[] = {M_SQRT1_2, M_SQRT1_2, 0.5, 0, 1};
    for (tn_task_id task = 0; task < TN_LENGTH(means); task++) {
        CHECK_EQUAL(tn_task_work(&model, task), means[task]);
        CHECK_NEAR(tn_task_law(&model, task, 0)->cv, cvs[task], 1e-15);
        CHECK_EQUAL(tn_task_law(&model, task, 0)->family, task < 4 ? TN_EMPIRICAL : TN_EXPONENTIAL);
    }
    CHECK_CONTAINS(test_warnings, "no record keep their times: any of kind plot (1 in all)");
    CHECK_CONTAINS(test_warnings, "one record take a constant time: any of kind sum (1 in all)");
    tn_model_free(&model);
}

TEST(calibrate, means_on_unrelated_processors_keep_their_ratio)
{
    tn_model model;
    REQUIRE_OK(calibrate(&model,
                         "<tasknet version='1'><machine><processor id='p'/><processor id='q'/>"
                         "</machine><graph><task id='a' mean='1 3'/></graph></tasknet>",
                         "digraph { a [size=6e9] }", "digraph { a [size=10e9] }"));
    CHECK(tn_task_mean(&model, 0, 0) == 4 && tn_task_mean(&model, 0, 1) == 12);
    tn_model_free(&model);
}

TEST(calibrate, runs_of_another_workflow_are_refused)
{
    tn_model model;
    CHECK_FAILS(calibrate(&model, "task,time\na,1", "task,time\nb,1", "task,time\nb,2"), TN_EINPUT,
                "no time for any kind of task in it, such as 'a'");
    tn_model_free(&model);
}
