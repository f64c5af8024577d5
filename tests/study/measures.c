/* Totals, sums and distributions, against closed forms. */
#include <math.h>
#include <stdio.h>

#include "commands.h"

/* It starts up, fails at rate 1/2, and is mended at rate 1. */
#define MACHINE "tests/formats/nets/own-measure.PNPRO"
#define OURS(body) "<toolspecific tool='tasknet' version='1'>" body "</toolspecific>"
#define PLACE(id, tokens) "<place id='" id "'>" OURS("<tokens initial='" tokens "'/>") "</place>"
#define TIMED(id, attributes) \
    "<transition id='" id "'>" OURS("<timed " attributes "/>") "</transition>"
#define ARC(source, target) "<arc source='" source "' target='" target "'/>"

/* Each of 3 tokens dies at rate 1. */
static const char deaths[] = "<pnml><net>" PLACE("alive", "3") PLACE("dead", "0")
    TIMED("die", "servers='infinite'") ARC("alive", "die") ARC("die", "dead") "</net></pnml>";

static const char births[] =
    "<pnml><net>" PLACE("born", "0") TIMED("bear", "rate='2'") ARC("bear", "born") "</net></pnml>";

/* The solver's value of the measure m, and the simulation's on both engines. */
static void check_measure(const char *net, const char *question, double truth)
{
    check_near(number(answer_to("solve %s %s", net, question), "measures/m/mean"), truth,
               1e-9 * fabs(truth), question, __FILE__, __LINE__);
    CHECK_AGREES(answer_to("simulate %s %s --engine native --replications 20000", net, question),
                 "measures/m", truth);
    CHECK_AGREES(answer_to("simulate %s %s --engine simgrid --replications 300", net, question),
                 "measures/m", truth);
}

static double uptime(double time)
{
    return 2 * time / 3 + (1 - exp(-1.5 * time)) / 4.5;
}

TEST(measures, a_reward_accumulates_up_to_a_time)
{
    check_measure(MACHINE, "--time 2 --measure m=C{#up}", uptime(2));
    check_measure(MACHINE, "--time 2 --measure m=N{fail}", uptime(2) / 2);
    check_measure(MACHINE, "--time 2 --measure m=3C{#up}-10*N{fail}+C{1}", 2 - 2 * uptime(2));
    for (int power = -6; power <= 12; power += 3) { /* by uniformization, and by squaring */
        double time = pow(10, power);
        CHECK_NEAR(number(answer_to("solve " MACHINE " --time %g --measure m=C{#up}", time),
                          "measures/m/mean"),
                   uptime(time), 1e-9 * time);
    }
}

TEST(measures, a_reward_goes_on_after_a_deadlock)
{
    const char *net = scratch_file("deaths", deaths);
    check_measure(net, "--time 5 --measure m=C{#dead}", 3 * (5 - (1 - exp(-5))));
    CHECK_NEAR(
        number(answer_to("solve %s --time 1000 --measure m=C{#alive}", net), "measures/m/mean"), 3,
        1e-9);
}

TEST(measures, a_reward_accumulates_until_a_goal)
{
    check_measure(scratch_file("deaths", deaths),
                  "--until #alive==1 --measure m=C{#alive^2}+2N{die}", 9. / 3 + 4. / 2 + 2 * 2);
    CHECK(!isfinite(tn_result_number(member(
        answer_to("solve %s --until #alive==4 --measure m=C{1}", scratch_file("deaths", deaths)),
        "measures/m/mean"))));
}

/* Nothing happens for 2, and then the one task runs for a mean of 1. */
TEST(measures, a_total_covers_a_start_up)
{
    const char *job = model_with("<machine><processor id='p'/><runtime "
                                 "start-up='2'/></machine><graph><task id='a' mean='1'/></graph>");
    check_measure(job, "--time 3 --measure m=C{1+#run_a}", 3 + 1 - exp(-1));
    check_measure(job, "--measure m=C{1+#run_a}+N{task_a}", 3 + 1 + 1);
    check_measure(job, "--time 3 --measure m=2X{task_a}+E{1}", 1 + 2 * (1 - exp(-1)) / 3);
    CHECK_REFUSED(TN_EINPUT, "on its own", "solve %s --time 3 --measure m=X{task_a}+E{#run_a}",
                  job);
}

TEST(measures, throughputs_and_rewards_add_up)
{
    static const char sum[] = "--measure m=6X{fail}-1.5e0P{#up}+E{#down}";
    CHECK_NEAR(number(answer_to("solve " MACHINE " %s", sum), "measures/m/mean"), 2 - 1 + 1. / 3,
               1e-12);
    CHECK_AGREES(answer_to("simulate " MACHINE " %s --events 100000", sum), "measures/m", 4. / 3);
    double up = 2. / 3 + exp(-3) / 3;
    check_measure(MACHINE, "--time 2 --measure m=4X{fail}+P{#up}", uptime(2) + up);
}

typedef struct {
    char text[32];
} path;

static path share(int tokens)
{
    path p;
    snprintf(p.text, sizeof p.text, "measures/m.%d", tokens);
    return p;
}

TEST(measures, the_tokens_of_a_queue_are_geometric)
{
    static const char question[] = "nets/mm1k.pnml --set K=4 --measure m=D{#jobs}";
    const tn_result *exact = answer_to("solve %s", question);
    const tn_result *estimate = answer_to("simulate %s --events 200000", question);
    double mean = 0;
    for (int jobs = 0; jobs <= 4; jobs++) {
        double truth = pow(0.8, jobs) * 0.2 / (1 - pow(0.8, 5));
        CHECK_NEAR(number(member(exact, share(jobs).text), "mean"), truth, 1e-12);
        CHECK_AGREES(estimate, share(jobs).text, truth);
        mean += jobs * truth;
    }
    CHECK_NEAR(number(exact, "measures/m/mean"), mean, 1e-12);
    CHECK(!member(exact, "measures/m.5") && !member(exact, "measures/m.more"));
    CHECK_NEAR(number(answer_to("solve nets/mm1k.pnml --set K=4 --measure m=D{#jobs,K-1}"),
                      "measures/m.more/mean"),
               pow(0.8, 4) * 0.2 / (1 - pow(0.8, 5)), 1e-12);
}

TEST(measures, the_survivors_at_a_time_are_binomial)
{
    const tn_result *result =
        answer_to("solve %s --time 1 --measure m=D{#alive}", scratch_file("deaths", deaths));
    for (int alive = 0; alive <= 3; alive++)
        CHECK_NEAR(number(member(result, share(alive).text), "mean"),
                   (alive % 3 ? 3 : 1) * exp(-alive) * pow(1 - exp(-1), 3 - alive), 1e-12);
    CHECK(!member(result, "measures/m.4") && !member(result, "measures/m.more"));
}

TEST(measures, an_unbounded_place_has_a_remainder)
{
    const tn_result *result =
        answer_to("simulate %s --time 50 --replications 4000 --measure m=D{#born}",
                  scratch_file("births", births));
    double below = 0;
    for (int born = 0; born <= 100; born++)
        below += exp(born * log(100) - 100 - lgamma(born + 1));
    CHECK_AGREES(result, "measures/m.100", exp(100 * log(100) - 100 - lgamma(101)));
    CHECK_AGREES(result, "measures/m.more", 1 - below);
}

TEST(measures, what_cannot_be_meant_is_refused)
{
    static const char *const cases[][2] = {
        {"m=C{#up}", "give --time or --until"},
        {"m=C{#up}+E{#up}", "cannot be added"},
        {"m=1-P{#up}", "write NAME="},
        {"m=2+3P{#up}", "write NAME="},
        {"m=P{#up}+", "write NAME="},
        {"m=EX{fail}", "write NAME="},
        {"m=E{#up}+D{#up}", "write NAME="},
        {"m=k*E{#up}", "unknown parameter 'k'"},
        {"m=D{#up+#down}", "write D{#place}"},
        {"m=D{#up,1.5}", "a whole number"},
        {"m=D{#up} --measure m.1=E{1}", "two measures named 'm.1'"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][1], "solve " MACHINE " --measure %s", cases[i][0]);
}
