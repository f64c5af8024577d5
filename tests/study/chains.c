/* Closed networks, from the file to the answer. */

#include "base/memory.h"
#include "commands.h"

#define TWO_DEVICES "<machine><resource id='A' kind='sharing'/><resource id='B'/></machine>"
#define CHAINS(text) TWO_DEVICES "<chains>" text "</chains>"

/* Several customers in a chain, a delay, a device that a chain skips, and one that nobody visits.
 */
#define MIXED                                                                                    \
    "<machine><resource id='Think' kind='delay'/><resource id='CPU' kind='sharing'/>"            \
    "<resource id='Disk'/><resource id='Tape'/></machine><chains>"                               \
    "<chain id='X' population='2' demand='5 1 2 0'/><chain id='Y' population='3' demand='0 3 2 " \
    "0'/>"                                                                                       \
    "<chain id='Z' demand='0 4 0 0'/></chains>"

#define MEASURED \
    CHAINS("<chain id='C' population='4' demand='0 2'/><load resource='A' demand='3 1.5 1'/>")

static double throughput(const char *path, const char *options)
{
    return number(answer_to("solve %s %s", path, options), "measures/throughput/mean");
}

static void check_mva_against_markov(const char *path, const char *options)
{
    const tn_result *exact =
        member(answer_to("solve %s --method markov %s", path, options), "measures");
    const tn_result *mva = member(answer_to("solve %s --method mva %s", path, options), "measures");
    REQUIRE(tn_result_count(mva) == tn_result_count(exact));
    for (size_t i = 0; i < tn_result_count(exact); i++) {
        const tn_result *measure = tn_result_at(exact, i);
        CHECK_NEAR(number(tn_result_get(mva, tn_result_key(measure)), "mean"),
                   number(measure, "mean"), 1e-8 * number(measure, "mean"));
    }
}

TEST(chains, mva_gives_every_measure_of_the_markov_chain)
{
    static const char *const models[] = {MIXED, MEASURED};
    for (size_t i = 0; i < TN_LENGTH(models); i++) {
        check_mva_against_markov(model_with(models[i]), "");
        check_mva_against_markov(model_with(models[i]),
                                 "--population-factor 2 --faster bottleneck=3");
    }
}

TEST(chains, both_engines_agree_with_mva)
{
    static const char *const models[] = {MIXED, MEASURED};
    for (size_t i = 0; i < 2 * TN_LENGTH(models); i++) {
        const char *path = model_with(models[i / 2]);
        const tn_result *exact = answer_to("solve %s", path);
        const tn_result *run =
            answer_to("simulate %s --events 30000 --engine %s", path, i % 2 ? "native" : "simgrid");
        CHECK_AGREES(run, "measures/throughput", number(exact, "measures/throughput/mean"));
        CHECK_AGREES(run, "measures/response", number(exact, "measures/response/mean"));
    }
}

TEST(chains, a_net_in_a_file_keeps_the_throughput)
{
    const char *path = model_with(MIXED);
    const char *const nets[] = {scratch_path("net.pnml"), scratch_path("net.pnpro")};
    for (size_t i = 0; i < TN_LENGTH(nets); i++) {
        answer_to("convert %s --output %s", path, nets[i]);
        CHECK_NEAR(number(answer_to("solve %s", nets[i]), "measures/throughput.cycle/mean"),
                   throughput(path, ""), 1e-9);
    }
}

/* K equal devices of demand D give N / (D (N + K - 1)), and so does the approximation. */
TEST(chains, a_large_population_gets_an_approximation_that_says_so)
{
    const tn_result *r =
        answer_to("solve %s", model_with(CHAINS("<chain id='C' population='1e5' demand='2 2'/>"
                                                "<chain id='D' population='1e5' demand='2 2'/>")));
    CHECK_EQUAL(number(r, "exact"), 0);
    CHECK_CONTAINS(text_of(r, "how"), "too large");
    CHECK_NEAR(number(r, "measures/throughput/mean"), 2e5 / (2 * (2e5 + 1)), 1e-12);
    CHECK_REFUSED(TN_ELIMIT, "not 200000", "solve %s --method ldsc --no-check",
                  scratch_path("model.xml"));
}

TEST(chains, ldsc_on_segregated_networks)
{
    const char *path =
        model_with(CHAINS("<chain id='C' demand='2 0'/><chain id='D' demand='0 4'/>"));
    CHECK_NEAR(throughput(path, "--method ldsc --no-check"), 0.75, 1e-14);
    CHECK_NEAR(throughput(path, "--method ldsc --no-check --faster B"), 1, 1e-14);
    path = model_with(
        "<machine><resource id='A'/><resource id='B'/><resource id='C'/></machine><chains>"
        "<chain id='X' demand='1 1 0'/><chain id='Y' demand='0 0 1'/></chains>");
    CHECK_NEAR(throughput(path, "--method mva"), 1.5, 1e-14);
    CHECK_NEAR(throughput(path, "--method ldsc --no-check"), 1, 1e-14);
}

TEST(chains, one_chain_is_its_own_counterpart_at_any_population)
{
    const char *path =
        model_with("<machine><resource id='T' kind='delay'/><resource id='A'/></machine>"
                   "<chains><chain id='C' population='3' demand='10 1'/></chains>");
    double exact = throughput(path, "--population-factor 4");
    CHECK_NEAR(throughput(path, "--population-factor 4 --method lisc --no-check"), exact, 1e-13);
    CHECK_NEAR(throughput(path, "--population-factor 4 --method ldsc --no-check"), exact, 1e-13);
}

static const char *monitored(const char *table)
{
    scratch_file("monitor.csv", table);
    return model_with(CHAINS("<chain id='C' population='4' demand='0 2'/><load resource='A' "
                             "file='monitor.csv' visits='2'/>"));
}

TEST(chains, a_monitors_table_gives_the_demands)
{
    double expected = throughput(model_with(MEASURED), "");
    const char *path =
        monitored("Resource;Completions;Busy;Queue\nA;0;9;0\nA;4;2;3\nB;1;7;1\nA;1;2,5;1\n"
                  "A;4;3;2\nA;3;3,5;1\nA;0;0;4\n");
    CHECK_NEAR(throughput(path, ""), expected, 1e-14);
    CHECK_NEAR(
        number(answer_to("solve %s --method ldsc --no-check", path), "measures/demand.A.2/mean"),
        1.5, 0);
}

TEST(chains, bad_tables_are_refused)
{
    static const char *const cases[][2] = {
        {"queue,busy\n1,1\n", "monitor.csv:1: the header needs one column 'completions'"},
        {"queue,busy,completions\n", "nothing was measured at 'A'"},
        {"queue,busy,completions\n1,1,1\n3,1,1\n", "no busy time at a queue of 2"},
        {"queue,busy,completions\n1,1,0\n", "no completions at a queue of 1"},
        {"queue,busy,completions\n0,1,1\n", ":2: nothing completes at a queue of 0"},
        {"queue,busy,completions\n1.5,1,1\n", ":2: queue 1.5 must be a whole number"},
        {"queue,busy,completions\n1,-1,1\n", ":2: busy -1 is negative"},
        {"queue,busy,completions\n1,1,1,5\n", ":2: the row has 4 cells"},
        {"queue,busy,completions,resource\n1,1,1,a\n", ":2: unknown resource 'a'"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][1], "info %s", monitored(cases[i][0]));
}

TEST(chains, bad_networks_are_refused)
{
    static const char *const cases[][2] = {
        {"<chains/>", "a machine of <resource>s"},
        {CHAINS(""), "has no <chain>"},
        {CHAINS("<chain id='C'/>"), "'C' has no demand"},
        {CHAINS("<chain id='C' demand='1'/>"), "lists 1 numbers"},
        {CHAINS("<chain id='C' demand='1 1e200'/>"), "must lie between"},
        {CHAINS("<chain id='C' population='0.5' demand='1 1'/>"), "whole number"},
        {CHAINS("<chain id='C' demand='1 1'/><chain id='C' demand='1 1'/>"), "two chains named"},
        {CHAINS("<chain id='C' demand='1 1'/><chain id='D' demand='1 2'/>"), "'B' is fcfs"},
        {CHAINS("<chain id='C' demand='1 1'/><load resource='A' demand='1'/>"), "must be 0"},
        {CHAINS("<chain id='C'/><chain id='D'/><load resource='A' demand='1'/>"), "one chain"},
        {CHAINS("<chain id='C'/><load resource='A' demand='1 0'/>"), "must lie between"},
        {CHAINS("<chain id='C'/><load resource='A'/>"), "either 'demand' or 'file'"},
        {CHAINS("<chain id='C'/><load resource='Z' demand='1'/>"), "unknown resource 'Z'"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][1], "info %s", model_with(cases[i][0]));
}

TEST(chains, bad_questions_are_refused)
{
    static const char *const cases[][2] = {
        {"--faster D9", "the resource D1, D2 or D3"},
        {"--faster D1=0", "expected a factor"},
        {"--population-factor 1e9", "more than 1000000000 customers"},
        {"--method mva --time 1", "for the long run"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][1], "solve nets/four-chains.xml %s", cases[i][0]);
}
