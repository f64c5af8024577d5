/* PSPLIB and Patterson files. */
#include <stdlib.h>
#include <string.h>

#include "reading.h"

static uint32_t use_of(const tn_model *model, const char *task, const char *pool)
{
    tn_list uses = tn_profile_of(&model->graph, tn_names_find(&model->graph.names, task)).uses;
    for (uint32_t i = uses.first; i < uses.first + uses.count; i++)
        if (model->graph.uses.at[i].pool == tn_names_find(&model->machine.pool_names, pool))
            return model->graph.uses.at[i].amount;
    return 0;
}

TEST(formats_projects, both_formats_give_one_model)
{
    static const char *const files[][2] = {{"nets/small-project.sm", "PSPLIB"},
                                           {"fuzz/seeds/project.rcp", "Patterson"}};
    static const struct {
        const char *id;
        double time;
        uint32_t first, second;
    } tasks[] = {{"2", 3, 3, 0}, {"3", 2, 2, 2}, {"4", 4, 1, 2}, {"5", 1, 4, 1}};
    for (size_t i = 0; i < TN_LENGTH(files); i++) {
        tn_model model;
        REQUIRE_OK(read_path(&model, files[i][0], NULL));
        CHECK_TEXT(model.format, files[i][1]);
        REQUIRE(model.graph.tasks.count == 4 && model.machine.pool_sizes.count == 2);
        CHECK(model.graph.edges.count == 1 && packets_between(&model, "2", "5") == 0);
        CHECK(model.machine.processors.count == 1 && model.machine.processors.at[0].cores == 4);
        CHECK(model.machine.pool_sizes.at[0] == 4 && model.machine.pool_sizes.at[1] == 3);
        for (tn_task_id task = 0; task < TN_LENGTH(tasks); task++) {
            CHECK_TEXT(tn_name(&model.graph.names, task), tasks[task].id);
            CHECK_EQUAL(tn_task_work(&model, task), tasks[task].time);
            CHECK_EQUAL(use_of(&model, tasks[task].id, "R1"), tasks[task].first);
            CHECK_EQUAL(use_of(&model, tasks[task].id, "R2"), tasks[task].second);
        }
        CHECK_TEXT(test_warnings, "");
        tn_model_free(&model);
    }
}

TEST(formats_projects, patterson_is_told_from_stg)
{
    static const char *const cases[][2] = {
        {"1 3\n0 0 0\n1 5 1 0\n2 0 1 1\n", "STG"},
        {"1 3\n1 5 0\n", "STG"},
        {"1 3\n1 5 2\n7 1 1 1 0\n", "Patterson"},
        {"2 0\n\n7 1 2\n3 0\n", "Patterson"},
        {"\r\n 2\t1 \r\n\r\n0\r\n7 0 1\r\n 2\r\n3 0 0\r\n\x1A", "Patterson"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        tn_model model;
        REQUIRE_OK(read_text(&model, cases[i][0]));
        CHECK_TEXT(model.format, cases[i][1]);
        tn_model_free(&model);
    }
}

TEST(formats_projects, faults_in_patterson_are_named_with_their_line)
{
    static const refusal cases[] = {
        {"2 1\n5\n3 1 1 2\n", ":3: the file ends before a duration"},
        {"2 1\n5\n3 1 1 3\n1 1 0", ":3: a successor must be a whole number from 1 to 2, not 3"},
        {"2 1\n5\n3 1 1 2\n-1 1 0", ":4: expected a duration, but found '-1'"},
        {"2 1\n5\n3 1.5 0\n1 1 0", ":3: a demand must be a whole number"},
        {"1 1\n5\n3 1 0\n1 1 0", ":4: the file should end here, for 1 activities"},
        {"2 1\n5\n3 1 1 2\n1 1 1 1", ":4: the graph has a cycle"},
        {"2 1\n5\n3 1 0\n1 6 0", ":4: task '2' needs 6 of pool 'R1', which has 5"},
        {"1 1\n0\n3 1 0", ":3: task '1' needs 1 of pool 'R1', which has 0"},
        {"2 1\n5\n0 0 1 2\n0 0 0", "the graph has no tasks"},
        {"9999999 1\n5\n", ":1: the number of activities must be a whole number from 1 to 1000000"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

/* Reads the example, in which "OLD|NEW" has replaced a part by one as long. */
static tn_status read_edited(tn_model *model, const char *edit)
{
    char *text = file_text("nets/small-project.sm");
    size_t length = strcspn(edit, "|");
    char *part = text ? memmem(text, strlen(text), edit, length) : NULL;
    REQUIRE(part && strlen(edit) == 2 * length + 1);
    memcpy(part, edit + length + 1, length);
    tn_status status = read_text(model, text);
    free(text);
    return status;
}

TEST(formats_projects, what_psplib_has_beyond_pools_is_refused_by_name)
{
    static const refusal cases[] = {
        {"0   N|2   N", ":10: non-renewable resources are not supported"},
        {"0   D|1   D", ":11: doubly constrained resources are not supported"},
        {"3        1|3        3", ":21: job 3 has several modes"},
        {"1        4\n***|1        4\n2 4", ":16: several projects"},
        {"3        1|7        1", ":21: expected the row of job 3, but found 7"},
        {":  6|:  7", ":25: expected a job's number, but found '****"},
        {"2   R|1   R", ":29: expected the row of job 2, but found 0"},
        {"    4    3|    4     ", ":39: expected a resource's capacity"},
        {"REQUESTS|REQUEST ", ":25: 'REQUESTS/DURATIONS' should follow"},
    };
    check_refusals(read_edited, cases, TN_LENGTH(cases));
}

TEST(formats_projects, a_release_date_is_a_start_up)
{
    tn_model model;
    REQUIRE_OK(read_edited(&model, "4      0|4      9"));
    CHECK_EQUAL(model.machine.runtime.start_up, 9);
    tn_model_free(&model);
}
