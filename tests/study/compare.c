#include <math.h>

#include "commands.h"

TEST(compare, gaps_are_paired_and_ranked)
{
    const tn_result *r = answer_to("compare nets/random-13.xml --engine native --heuristics "
                                   "round-robin,file,heft --replications 20000");
    CHECK_TEXT(text_of(r, "results/0/heuristic"), "heft");
    CHECK_EQUAL(number(r, "results/0/gap/ci/1"), 0);
    for (size_t i = 1; i < 3; i++) {
        const tn_result *entry = tn_result_at(member(r, "results"), i);
        const tn_result *alone = answer_to(
            "simulate nets/random-13.xml --engine native --replications 20000 --heuristic %s",
            text_of(entry, "heuristic"));
        CHECK_NEAR(number(entry, "completion/mean"), number(alone, "completion/mean"), 1e-9);
        CHECK_NEAR(number(entry, "gap/mean"),
                   number(alone, "completion/mean") - number(r, "results/0/completion/mean"), 1e-9);
        CHECK(standard_error(entry, "gap") <
              0.9 * hypot(standard_error(entry, "completion"),
                          standard_error(r, "results/0/completion")));
    }
    CHECK_EQUAL(tn_result_count(member(r, "results/0/ties")), 0);
}

TEST(compare, on_one_processor_nothing_can_be_told_apart)
{
    const tn_result *r =
        answer_to("compare nets/sky-survey.json --processors 1 --engine native --replications 300");
    CHECK_EQUAL(tn_result_count(member(r, "results/0/ties")),
                tn_result_count(member(r, "results")) - 1);
}

/* LTF puts a constant task of 1 or 9 on either processor: mean 5, standard deviation 4. */
TEST(compare, a_random_heuristic_is_judged_over_its_allocations)
{
    const char *path =
        model_with("<machine><processor id='A'/><processor id='B'/></machine>"
                   "<graph distribution='deterministic'><task id='a' mean='1 9'/></graph>");
    const tn_result *r =
        answer_to("compare %s --heuristics ltf,heft --replications 1600 --engine native", path);
    CHECK_AGREES(r, "results/1/completion", 5);
    CHECK_NEAR(standard_error(r, "results/1/gap"), 4 / sqrt(1600), 0.002);
    CHECK_EQUAL(standard_error(r, "results/0/completion"), 0);
}

TEST(compare, both_engines_give_the_same_means)
{
    const tn_result *simgrid = answer_to(
        "compare nets/sky-survey.json --speeds 1,1,2,4 --bandwidth 125MB/s --replications 60");
    const tn_result *native =
        answer_to("compare nets/sky-survey.json --speeds 1,1,2,4 --bandwidth 1Gbps "
                  "--replications 60 --engine native");
    REQUIRE(tn_result_count(member(native, "results")) >= 8);
    for (size_t i = 0; i < tn_result_count(member(native, "results")); i++)
        CHECK_NEAR(number(tn_result_at(member(simgrid, "results"), i), "completion/mean"),
                   number(tn_result_at(member(native, "results"), i), "completion/mean"), 1e-9);
}

TEST(compare, a_heuristic_that_cannot_take_the_model_is_left_out_unless_named)
{
    const char *run = "compare nets/six-tasks.xml --engine native --replications 5";
    CHECK(tn_result_count(member(answer_to("%s", run), "results")) >= 18);
    CHECK_CONTAINS(test_warnings, "online is left out");
    CHECK_REFUSED(TN_EINPUT, "time-shared", "%s --heuristics heft,online", run);
}

TEST(compare, it_asks_for_a_machine)
{
    CHECK_REFUSED(TN_EINPUT, "--processors", "compare nets/sky-survey.json");
    CHECK_REFUSED(TN_EINPUT, "named twice", "compare nets/random-13.xml --heuristics heft,HEFT");
}
