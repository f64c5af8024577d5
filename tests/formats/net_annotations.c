/* The times and weights that ProM and pm4py write into PNML. */
#include <math.h>
#include <stdio.h>

#include "commands.h"
#include "reading.h"

#define PROPERTY(key, value) "<property key='" key "'>" value "</property>"
#define TOOL(properties) \
    "<toolspecific tool='StochasticPetriNet' version='0.2'>" properties "</toolspecific>"
#define NODE(id, content) "<transition id='" id "'>" content "</transition>"
#define TIMED(id, type, parameters, weight)                                                    \
    NODE(id, TOOL(PROPERTY("distributionType", type)                                           \
                      PROPERTY("distributionParameters", parameters) PROPERTY("priority", "0") \
                          PROPERTY("invisible", "false") PROPERTY("weight", weight)))
#define IMMEDIATE(id, priority, weight)                                                    \
    NODE(id, TOOL(PROPERTY("distributionType", "IMMEDIATE") PROPERTY("priority", priority) \
                      PROPERTY("invisible", "true") PROPERTY("weight", weight)))
#define FULL(id) "<place id='" id "'><initialMarking><text>1</text></initialMarking></place>"
#define EMPTY(id) "<place id='" id "'/>"
#define ARC(source, target) "<arc source='" source "' target='" target "'/>"
#define STEP(from, transition, to) ARC(from, transition) ARC(transition, to)
#define PROM(body) "<pnml><net id='n' type='grammar/ptnet'>\n" body "</net></pnml>"
#define PM4PY(body) "<pnml><net id='n' type='grammar/pnmlcoremodel'>\n" body "</net></pnml>"
#define POLICY(name) TOOL(PROPERTY("timeUnit", "hours") PROPERTY("executionPolicy", name))
#define ONE_STEP(type, parameters) \
    FULL("a") EMPTY("b") TIMED("t", type, parameters, "1") STEP("a", "t", "b")

static const tn_result *simulated(const char *text)
{
    return answer_to("simulate %s --until deadlock --replications 20000",
                     scratch_file("net", text));
}

static double solved_mean(const char *text)
{
    return number(answer_to("solve %s --until deadlock", scratch_file("net", text)),
                  "completion/mean");
}

/* 3/4 of the cases take 4, and the others 20 to 60, or for pm4py 20 to 80. */
TEST(net_annotations, the_tool_is_named_and_can_be_chosen)
{
    static const char run[] = "simulate tests/formats/nets/prom-times.pnml --until #done>0%s";
    CHECK_AGREES(answer_to(run, ""), "completion", 13);
    CHECK_CONTAINS(test_warnings, "times are read as ProM writes them");
    test_warnings[0] = '\0';
    CHECK_AGREES(answer_to(run, " --timing prom"), "completion", 13);
    const tn_result *exact =
        answer_to("solve tests/formats/nets/prom-times.pnml --until #done>0 --timing prom");
    CHECK_NEAR(number(exact, "completion/mean"), 13, 1e-12);
    CHECK_NEAR(number(exact, "completion/sd"), sqrt(0.75 * 16 + 0.25 * (1600 + 1600. / 12) - 169),
               1e-12);
    CHECK_AGREES(answer_to(run, " --timing pm4py"), "completion", 15.5);
    CHECK_TEXT(test_warnings, "");
    CHECK_AGREES(answer_to(run, " --timing ignore"), "completion", 1.5);

    CHECK_NEAR(solved_mean(PROM(ONE_STEP("EXPONENTIAL", "4"))), 4, 1e-12);
    CHECK_NEAR(solved_mean(PM4PY(POLICY("race (enabling memory)") ONE_STEP("EXPONENTIAL", "4"))), 4,
               1e-12);
    CHECK_NEAR(solved_mean(PM4PY(ONE_STEP("EXPONENTIAL", "4"))), 0.25, 1e-12);
    CHECK_CONTAINS(test_warnings, "times are read as pm4py writes them");
}

TEST(net_annotations, times_keep_their_unit)
{
    static const char run[] = "solve %s --until deadlock --deadline 90min";
    const tn_result *result = answer_to(
        run, scratch_file("net", PROM(POLICY("race (age memory)") ONE_STEP("EXPONENTIAL", "3"))));
    CHECK_TEXT(text_of(result, "unit"), "h");
    CHECK_NEAR(number(result, "completion/deadline/probability"), 1 - exp(-0.5), 1e-10);
    answer_to("info %s", scratch_file("net", PROM(TOOL(PROPERTY("timeUnit", "years"))
                                                      ONE_STEP("EXPONENTIAL", "3"))));
    CHECK_CONTAINS(test_warnings, "all times are in years");
}

/* The moments are those in the manuals of Apache Commons Math and SciPy. */
TEST(net_annotations, each_distribution_has_its_moments)
{
    const struct {
        const char *text;
        double mean, sd;
    } cases[] = {
        {PROM(ONE_STEP("DETERMINISTIC", "2.5E0")), 2.5, 0},
        {PROM(ONE_STEP("normal", " 10.0; 2.0;")), 10, 2},
        {PROM(ONE_STEP("NORMAL", "10;0")), 10, 0},
        {PROM(ONE_STEP("UNIFORM", "2;6")), 4, 4 / sqrt(12)},
        {PROM(ONE_STEP("LOGNORMAL", "1;0.5")), exp(1.125), exp(1.125) * sqrt(expm1(0.25))},
        {PROM(ONE_STEP("GAMMA", "4;3")), 12, 6},
        {PROM(ONE_STEP("HISTOGRAM", "1;1;4")), 2, sqrt(2)},
        {PROM(ONE_STEP("GAUSSIAN_KERNEL", "1.0;3.0")), 2, 1},
        {PROM(ONE_STEP("GAUSSIAN_KERNEL", "0.0;0.0")), 0, 0},
        {PROM(ONE_STEP("DETERMINISTIC", "0.0")), 0, 0},
        {PM4PY(ONE_STEP("UNIFORM", "2;6")), 5, 6 / sqrt(12)},
        {PM4PY(ONE_STEP("UNIFORM", "-2;6")), 2, 4 / sqrt(12)},
        {PM4PY(ONE_STEP("LOGNORMAL", "0.5;-1e-9;2")), 2 * exp(0.125),
         2 * exp(0.125) * sqrt(expm1(0.25))},
        {PROM(ONE_STEP("GAMMA", "4;5;3")), 17, 6},
        {PM4PY(ONE_STEP("EXPONENTIAL", "UNDEFINED")), 0, 0},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        const tn_result *result = simulated(cases[i].text);
        check_near(number(result, "completion/mean"), cases[i].mean,
                   4 * cases[i].sd / sqrt(20000) + 1e-12, cases[i].text, __FILE__, __LINE__);
        check_near(number(result, "completion/sd"), cases[i].sd, 0.05 * cases[i].sd + 1e-9,
                   cases[i].text, __FILE__, __LINE__);
    }
    CHECK_CONTAINS(test_warnings, "without ProM's smoothing");
}

/* clang-format off */
#define CHOICE(second) FULL("a") EMPTY("b") TIMED("s", "DETERMINISTIC", "2", "1") second \
    STEP("a", "s", "b") STEP("a", "t", "b")
#define SIDE_BY_SIDE FULL("a") FULL("b") EMPTY("c") TIMED("s", "DETERMINISTIC", "2", "1") \
    TIMED("t", "DETERMINISTIC", "3", "1") STEP("a", "s", "c") STEP("b", "t", "c")
/* `pause` takes the token of `t` after 1, and `resume` returns it after 1 more. */
#define INTERRUPTED FULL("a") FULL("once") EMPTY("b") EMPTY("c") TIMED("t", "DETERMINISTIC", "3", "1") \
    TIMED("pause", "DETERMINISTIC", "1", "1") TIMED("resume", "DETERMINISTIC", "1", "1") \
    STEP("a", "t", "c") STEP("a", "pause", "b") ARC("once", "pause") STEP("b", "resume", "a")

TEST(net_annotations, each_execution_policy)
{
    static const struct {
        const char *text;
        double mean;
    } cases[] = {
        {PROM(CHOICE(TIMED("t", "DETERMINISTIC", "6", "3"))), 2},
        {PROM(POLICY("global preselection") CHOICE(TIMED("t", "DETERMINISTIC", "6", "3"))), 5},
        {PM4PY(CHOICE(TIMED("t", "DETERMINISTIC", "6", "3"))), 5},
        {PM4PY(CHOICE(TIMED("t", "DETERMINISTIC", "6", "0"))), 2},
        {PROM(POLICY("global preselection") CHOICE(IMMEDIATE("t", "0", "3"))), 0},
        {PM4PY(CHOICE(IMMEDIATE("t", "1", "3"))), 0.5},
        {PM4PY(CHOICE(NODE("t", ""))), 1},
        {PROM(CHOICE(NODE("t", "<toolspecific tool='ProM' activity='$invisible$'/>"))), 0},
        {PROM(SIDE_BY_SIDE), 3},
        {PROM(POLICY("race (resampling)") SIDE_BY_SIDE), 5},
        {PM4PY(SIDE_BY_SIDE), 5},
        {PROM(POLICY("race (enabling memory)") INTERRUPTED), 5},
        {PROM(POLICY("race (age memory)") INTERRUPTED), 4},
    };
    /* clang-format on */
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        const tn_result *result = simulated(cases[i].text);
        check_near(number(result, "completion/mean"), cases[i].mean,
                   4 * standard_error(result, "completion") + 1e-12, cases[i].text, __FILE__,
                   __LINE__);
    }
}

TEST(net_annotations, priorities_and_weights_choose_among_immediate_transitions)
{
    /* clang-format off */
#define FORK(first, second) PROM(FULL("a") EMPTY("b") EMPTY("c") first second \
    TIMED("w", "EXPONENTIAL", "8", "1") STEP("a", "s", "b") STEP("a", "t", "c") STEP("b", "w", "c"))
    /* clang-format on */
    CHECK_NEAR(solved_mean(FORK(IMMEDIATE("s", "1", "1"), IMMEDIATE("t", "1", "3"))), 2, 1e-12);
    CHECK_NEAR(solved_mean(FORK(IMMEDIATE("s", "2", "1"), IMMEDIATE("t", "1", "3"))), 8, 1e-12);
    CHECK_NEAR(solved_mean(FORK(IMMEDIATE("s", "1", "0"), IMMEDIATE("t", "1", "3"))), 0, 1e-12);
    CHECK_NEAR(solved_mean(FORK(IMMEDIATE("s", "1", "0"), IMMEDIATE("t", "1", "0"))), 4, 1e-12);
}

TEST(net_annotations, labels_name_the_transitions_that_they_tell_apart)
{
#define LABELLED(id, label)                                                                     \
    NODE(id, "<name><text>" label "</text></name>" TOOL(PROPERTY("distributionType", "IMMEDIAT" \
                                                                                     "E")))
    tn_model model;
    REQUIRE_OK(read_text(&model, PROM(EMPTY("start") EMPTY("end") LABELLED("n1", "tau")
                                          LABELLED("n2", "pay") LABELLED("n3", "tau")
                                              STEP("start", "n2", "end"))));
    CHECK_TEXT(model.format, "ProM PNML");
    CHECK_TEXT(tn_transition_name(model.net, 0), "n1");
    CHECK_TEXT(tn_transition_name(model.net, 1), "pay");
    CHECK_TEXT(tn_transition_name(model.net, 2), "n3");
    CHECK(model.net->places.at[0].initial == 1 && model.net->places.at[1].initial == 0);
    CHECK_CONTAINS(test_warnings, "each place that nothing fills gets one");
    tn_model_free(&model);
}

TEST(net_annotations, a_converted_net_keeps_its_policy)
{
    const char *copy = scratch_path("copy.pnml");
    answer_to(
        "convert %s --output %s",
        scratch_file("net", PM4PY(EMPTY("turn") CHOICE(TIMED("t", "EXPONENTIAL", "0.1", "3")))),
        copy);
    CHECK_AGREES(answer_to("simulate %s --until deadlock", copy), "completion", 8);
}

TEST(net_annotations, what_cannot_be_read_is_refused)
{
    static const refusal cases[] = {
        {PROM(ONE_STEP("BETA", "1;2")),
         ":2: transition 't', by ProM's rules (see --timing): the distributionType 'BETA'"},
        {PROM(ONE_STEP("UNDEFINED", "")), "the distributionType 'UNDEFINED'"},
        {PROM(ONE_STEP("UNIFORM", "1")), "UNIFORM takes the numbers 'low;high'"},
        {PROM(ONE_STEP("EXPONENTIAL", "1,5")), "not '1,5'"},
        {PROM(ONE_STEP("NORMAL", "1;NaN")), "not '1;NaN'"},
        {PROM(ONE_STEP("EXPONENTIAL", "")), "takes the numbers 'mean'"},
        {PROM(ONE_STEP("UNIFORM", "3;1")), "a spread of 0 or more"},
        {PROM(ONE_STEP("HISTOGRAM", "1;x")), "expected a number"},
        {PM4PY(ONE_STEP("EXPONENTIAL", "0")), "a positive mean"},
        {PM4PY(ONE_STEP("GAMMA", "2;-1;3")), "begins below 0"},
        {PROM(CHOICE(NODE("t", ""))), "it has no distributionType"},
        {PROM(CHOICE(IMMEDIATE("t", "1", "-1"))), "its weight '-1'"},
        {PROM(CHOICE(NODE("t", TOOL(PROPERTY("rate", "2"))))), "gives timing ('rate')"},
        {PROM(POLICY("lottery") ONE_STEP("EXPONENTIAL", "1")), "the executionPolicy 'lottery'"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}
