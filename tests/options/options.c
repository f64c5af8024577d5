#include "commands.h"
#include "options/values.h"

TEST(options, bandwidths_have_their_units)
{
    static const struct {
        const char *text;
        double bytes;
    } cases[] = {{"125MB/s", 125e6}, {"1Gbps", 125e6}, {"1 Gbit/s", 125e6}, {"2KiB/s", 2048},
                 {"3kBps", 3000},    {"1.5e6", 1.5e6}, {"10B/s", 10},       {"1GiB", 0x1p30}};
    double bytes;
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        REQUIRE_OK(tn_read_bytes(cases[i].text, true, &bytes, &test_error));
        CHECK_EQUAL(bytes, cases[i].bytes);
    }
    CHECK_FAILS(tn_read_bytes("125mb/s", true, &bytes, &test_error), TN_EINPUT, "B is a byte");
}

TEST(options, bad_values_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"--replications 0", "--replications 0: expected a whole number"},
        {"--replications 1.5", "whole number"},
        {"--seed -1", "whole number"},
        {"--precision 5", "with its % sign"},
        {"--confidence 100%", "between 0 and 1"},
        {"--at 1,,2", "item 2"},
        {"--deadline nan", "not negative"},
        {"--speeds 1,0", "must be positive"},
        {"--speeds 1,2 --processors 3", "lists 2 processors"},
        {"--processors 4", "has a time for each of 6 processors"},
        {"--engine fast", "simgrid or native"},
        {"--heuristic best", "heft"},
        {"--set n", "NAME=VALUE"},
        {"--set n=1", "'n'"},
        {"--json --csv", "not both"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][1], "simulate nets/random-13.xml %s", cases[i][0]);
}

TEST(options, they_change_the_machine)
{
    const char *path = model_with(
        "<graph distribution='deterministic'><task id='a' mean='4'/><task id='b' mean='2'/>"
        "<task id='c' mean='1'/><edge from='a' to='c' packets='6'/></graph>");
    const tn_result *info = answer_to("info %s", path);
    CHECK(number(info, "work") == 7 && number(info, "critical_path") == 5 &&
          number(info, "edges") == 1);
    CHECK_EQUAL(number(answer_to("schedule %s --bandwidth 2B/s", path), "makespan"), 8);
    CHECK_EQUAL(number(answer_to("schedule %s --speeds 2", path), "makespan"), 3.5);
    CHECK_EQUAL(number(answer_to("info %s --processors 1", path), "bounds/lower"), 7);
    CHECK_TEXT(test_warnings, "");
    answer_to("info %s --network p2p", path);
    CHECK_CONTAINS(test_warnings, "transfers take no time");
}
