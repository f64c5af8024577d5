/* Each feature of a runtime, from its file or option to a closed form, on both engines. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "commands.h"

typedef struct {
    const char *model, *options;
    double mean, sd;
} closed_form;

#define FOUR(attributes)                                                                  \
    "<graph><task id='a' mean='1' " attributes "/><task id='b' mean='1' " attributes "/>" \
    "<task id='c' mean='1' " attributes "/><task id='d' mean='1' " attributes "/></graph>"
#define CONSTANT(attributes, content) \
    "<graph distribution='deterministic' " attributes ">" content "</graph>"

/* The sd of a sample of 4,000 is within 10% of the truth for any kurtosis below 11. */
static void check_closed_forms(const closed_form *cases, size_t count)
{
    static const char *const engines[] = {"native", "simgrid"};
    for (const closed_form *c = cases; c < cases + count; c++) {
        for (size_t i = 0; i < TN_LENGTH(engines); i++) {
            const tn_result *r =
                answer_to("simulate %s %s --engine %s --jobs 1 --replications %d",
                          model_with(c->model), c->options, engines[i], c->sd > 0 ? 4000 : 2);
            check_near(number(r, "completion/mean"), c->mean, 1e-9 + 4 * c->sd / sqrt(4000),
                       c->model, __FILE__, __LINE__);
            check_near(number(r, "completion/sd"), c->sd, 1e-9 + 0.1 * c->sd, c->model, __FILE__,
                       __LINE__);
        }
    }
}

/* Two at a time, the first three of four exponential tasks end at rate 2, and the last at rate 1.
 */
TEST(runtimes, each_need_lets_two_tasks_run_at_once)
{
    const closed_form cases[] = {
        {FOUR("cores='2'"), "--cores 4", 2.5, sqrt(1.75)},
        {FOUR("memory='2e9'"), "--cores 8 --memory 5GB", 2.5, sqrt(1.75)},
        {"<machine><processor id='p' cores='4' memory='2'/></machine>" FOUR("memory='1'"), "", 2.5,
         sqrt(1.75)},
        {"<machine><pool id='seats' size='7'/></machine>" FOUR("uses='seats:3'"), "", 2.5,
         sqrt(1.75)},
        {FOUR("uses='seats'"), "--pool seats=1 --pool seats=2", 2.5, sqrt(1.75)},
        {"<machine><runtime max-running='2'/></machine>" FOUR(""), "", 2.5, sqrt(1.75)},
    };
    check_closed_forms(cases, TN_LENGTH(cases));
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_NEAR(number(answer_to("solve %s %s", model_with(cases[i].model), cases[i].options),
                          "completion/mean"),
                   2.5, 1e-9);
}

/* On one core, c outranks b, but b has waited longer; and the job ends 10 after b does. */
#define LATECOMER                                                                            \
    CONSTANT("", "<task id='a' mean='1' on='p' priority='3'/><task id='b' mean='1' on='p'/>" \
                 "<task id='c' mean='1' on='p' priority='2'/><task id='d' mean='0' on='p'/>" \
                 "<edge from='a' to='c'/><edge from='b' to='d' lag='10'/>")

/* b must wait for a's seat. c could pass it. */
#define BLOCKED                                                                                    \
    CONSTANT(                                                                                      \
        "", "<task id='a' mean='2' on='p' uses='seat'/><task id='b' mean='1' on='p' uses='seat'/>" \
            "<task id='c' mean='5' on='p'/>")
#define ONE_PROCESSOR "<machine><processor id='p'/></machine>"

TEST(runtimes, dispatch_decides_who_may_pass)
{
    static const closed_form cases[] = {
        {ONE_PROCESSOR LATECOMER, "", 13, 0},
        {ONE_PROCESSOR LATECOMER, "--dispatch first-come", 12, 0},
        {ONE_PROCESSOR BLOCKED, "--cores 3 --pool seat=1", 5, 0},
        {ONE_PROCESSOR BLOCKED, "--cores 3 --pool seat=1 --dispatch first-come", 5, 0},
        {ONE_PROCESSOR BLOCKED, "--cores 3 --pool seat=1 --dispatch in-order", 7, 0},
    };
    check_closed_forms(cases, TN_LENGTH(cases));
}

#define CHAIN(graph, second, edge)                                         \
    CONSTANT(graph, "<task id='a' mean='1'/><task id='b' mean='2' " second \
                    "/><edge from='a' to='b' " edge "/>")

TEST(runtimes, constant_waits_add_up)
{
    static const closed_form cases[] = {
        {"<machine><runtime start-up='5'/></machine>" CHAIN("", "", ""), "", 8, 0},
        {"<machine><runtime per-task='0.5' per-byte='1e-9'/></machine>" FOUR("bytes='2e9'"),
         "--distribution deterministic", 4 * 2.5 + 1, 0},
        {CHAIN("", "", "lag='4'"), "--cores 1", 7, 0},
        {CHAIN("", "", "packets='6' lag='4'"), "--latency 0.5 --bandwidth 2", 3 + 4 + 0.5 + 3, 0},
        {"<machine><network kind='p2p' latency='2'/></machine>" CHAIN("", "", "packets='6'"), "", 5,
         0},
        {CHAIN("", "external-bytes='8'", ""), "--bandwidth 2 --latency 1 --stage", 3 + 1 + 4, 0},
        {CHAIN("", "external-bytes='8'", ""), "--bandwidth 2 --speeds 2,2 --stage", 1.5 + 4, 0},
        {CHAIN("", "external-bytes='8'", ""), "--bandwidth 2 --speeds 1,4 --stage", 0.75 + 4, 0},
    };
    check_closed_forms(cases, TN_LENGTH(cases));
}

/* Attempts are geometric. With one retry, a job that succeeds needed it in 1 case of 5. */
TEST(runtimes, failures_and_slowdowns_spread_constant_times)
{
    static const closed_form cases[] = {
        {CONSTANT("", "<task id='a' mean='3' fail='0.25'/>"), "", 4, 2},
        {CONSTANT("", "<task id='a' mean='3' fail='0.25' retries='1'/>"), "", 3.6, 1.2},
        {CHAIN("slowdown='0.3'", "", ""), "", 3, 0.9},
        {CONSTANT("",
                  "<task id='a' mean='1' kind='k'/><task id='b' mean='2' kind='k'/><task id='c' "
                  "mean='4'/>"
                  "<edge from='a' to='b'/><edge from='b' to='c'/><kind id='k' slowdown='0.3'/>"),
         "", 7, 0.9},
    };
    check_closed_forms(cases, TN_LENGTH(cases));
}

/* PERT has the variance (mean - min)(max - mean) / 7. */
TEST(runtimes, three_points_give_their_moments)
{
    const closed_form cases[] = {
        {"<graph><task id='a' min='2' mode='4' max='12'/></graph>", "", 5, sqrt(3)},
        {"<graph><task id='a' distribution='triangular' min='2' mode='4' max='12'/></graph>", "", 6,
         sqrt(84. / 18)},
        {"<graph min='2' mode='4' max='12'><task id='a' mean='10'/></graph>", "", 10, sqrt(12)},
        {"<graph><task id='a' mean='10'/></graph>", "--distribution pert:2:4:12", 10, sqrt(12)},
    };
    check_closed_forms(cases, TN_LENGTH(cases));
}

TEST(runtimes, a_running_task_is_drawn_given_its_age)
{
    char running[512];
    char halfway[512];
    snprintf(running, sizeof running, "--now 6 --progress %s",
             scratch_file("running.csv", "a,0,\n"));
    snprintf(halfway, sizeof halfway, "--progress %s", scratch_file("halfway.csv", "a,1,7\n"));
    const closed_form cases[] = {
        {"<graph><task id='a' min='0' max='10'/></graph>", running, 8, 4 / sqrt(12)},
        {FOUR(""), running, 6 + 25. / 12, sqrt(205. / 144)},
        {CHAIN("", "", "lag='4'"), halfway, 13, 0},
        {CHAIN("", "", ""), "--now 20", 23, 0},
    };
    check_closed_forms(cases, TN_LENGTH(cases));
}

TEST(runtimes, a_sweep_varies_cores_memory_pools_and_latency)
{
    static const struct {
        const char *options, *name;
        double value, first, second;
    } cases[] = {
        {"--vary cores=2,4 --pool r=4", "cores", 2, 4, 2},
        {"--vary memory=2kB,4kB --cores 8 --pool r=4", "memory", 2000, 2, 1},
        {"--vary pool.r=1:2", "pool.r", 1, 4, 2},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        const tn_result *r =
            answer_to("sweep %s %s --distribution deterministic --engine native --replications 2",
                      model_with(FOUR("cores='2' memory='1000' uses='r'")), cases[i].options);
        CHECK_EQUAL(number(member(r, "points/0/values"), cases[i].name), cases[i].value);
        CHECK_EQUAL(number(r, "points/0/completion/mean"), cases[i].first);
        CHECK_EQUAL(number(r, "points/1/completion/mean"), cases[i].second);
    }
    const tn_result *r = answer_to("sweep %s --vary latency=0,2 --engine native --replications 2",
                                   model_with(CHAIN("", "", "packets='1'")));
    CHECK(number(r, "points/0/completion/mean") == 3 && number(r, "points/1/completion/mean") == 5);
}
