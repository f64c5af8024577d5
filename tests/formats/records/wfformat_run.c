#include "formats/reading.h"
#include "formats/records/timestamp.h"

/* The seconds are from GNU date. */
TEST(records, timestamps)
{
    static const char *const same[] = {
        "2024-04-05T15:13:47Z",      "2024-04-05 15:13:47",       "20240405T151347+0000",
        "2024-04-05T05:13:47-10:00", "2024-04-05T20:43:47+05:30", "2024-04-05 17:13:47 +02",
        "04-05-24T15:13:47Z",        "Fri Apr  5 15:13:47 2024",  "Fri Apr 05 15:13:47 2024"};
    for (size_t i = 0; i < TN_LENGTH(same); i++)
        CHECK_EQUAL(tn_parse_timestamp(same[i]), 1712330027);
    CHECK_NEAR(tn_parse_timestamp("2024-04-05T15:13:47.250001Z"), 1712330027.250001, 3e-7);
    CHECK_EQUAL(tn_parse_timestamp("2024-04-05 15:13"), 1712329980);
    CHECK_EQUAL(tn_parse_timestamp("2024-02-29"), 1709164800);

    static const char *const none[] = {NULL,         "",           "12",
                                       "2023-02-29", "2024-13-01", "2024-04-05T24:00:00",
                                       "05/04/2024", "Fri Apr",    "2024-04-05T15:13:47 CEST"};
    for (size_t i = 0; i < TN_LENGTH(none); i++)
        CHECK(isnan(tn_parse_timestamp(none[i])));
}

#define SPECIFIED(execution)                                                   \
    "{'schemaVersion':'1.5','runtimeSystem':{'name':'Pegasus'},'workflow':{"   \
    "'specification':{'tasks':[{'id':'a'}]},'execution':{" execution "'tasks'" \
    ":[{'id':'a','runtimeInSeconds':2}]}}}"

TEST(records, wfformat_keeps_its_run_and_gets_no_machine)
{
    static const char *const files[] = {
        SPECIFIED(
            "'makespanInSeconds':7.5,'executedAt':'20240405T151347+0000','machines':["
            "{'nodeName':'m','cpu':{'coreCount':4}},{'nodeName':'n','cpu':{'coreCount':8}}],"),
        "{'schemaVersion':'1.2','wms':{'name':'Pegasus'},'workflow':{'makespan':7.5,"
        "'executedAt':'04-05-24T15:13:47Z','jobs':[{'name':'a','runtime':2}],'machines':["
        "{'nodeName':'m','cpu':{'count':4}},{'nodeName':'n','cpu':{'count':8}}]}}"};
    for (size_t i = 0; i < TN_LENGTH(files); i++) {
        tn_model model;
        REQUIRE_OK(read_json(&model, files[i]));
        CHECK_TEXT(model.recorded.tool, "Pegasus");
        CHECK_EQUAL(model.recorded.makespan, 7.5);
        CHECK_EQUAL(model.recorded.date, 1712330027);
        CHECK_EQUAL(model.recorded.cores, 12);
        REQUIRE(model.recorded.machine_count == 2);
        CHECK_TEXT(model.recorded.machines[1], "n");
        CHECK(model.machine.unlimited);
        tn_model_free(&model);
    }
}

TEST(records, wfformat_needs_only_a_makespan)
{
    static const char *const models[] = {SPECIFIED(""), SPECIFIED("'makespanInSeconds':0,"),
                                         SPECIFIED("'makespanInSeconds':'long',")};
    tn_model model;
    for (size_t i = 0; i < TN_LENGTH(models); i++) {
        REQUIRE_OK(read_json(&model, models[i]));
        CHECK(!model.recorded.tool);
        tn_model_free(&model);
    }
    REQUIRE_OK(read_json(&model, SPECIFIED("'makespanInSeconds':3,'executedAt':5,'machines':7,")));
    CHECK(model.recorded.tool && isnan(model.recorded.date) && model.recorded.cores == 0);
    tn_model_free(&model);
}
