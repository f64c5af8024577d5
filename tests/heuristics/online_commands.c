/* The online policy through the commands, against closed forms. */
#include "commands.h"

/* a takes B, where it has rate 2, and b takes A. If a ends first (2/3), c follows it on B, and the
 * larger of rates 2 and 1 takes 7/6; otherwise c takes A, with the same result. */
TEST(heuristics, online_is_solved_and_simulated)
{
    const char *path =
        model_with("<machine><processor id='A'/><processor id='B' speed='2'/></machine><graph>"
                   "<task id='a' mean='1'/><task id='b' mean='1'/><task id='c' mean='1'/></graph>");
    double truth = 1. / 3 + 7. / 6;
    CHECK_NEAR(number(answer_to("solve %s --heuristic online", path), "completion/mean"), truth,
               1e-9);
    CHECK_AGREES(answer_to("simulate %s --heuristic online", path), "completion", truth);
}

TEST(heuristics, online_holds_a_core_while_it_fetches)
{
    /* a and b run for 2 and 1; c then takes A, fetches for 3, and runs for 1. */
    const char *path = model_with(
        "<machine><processor id='A'/><processor id='B'/><network kind='p2p' packet-time='1'/>"
        "</machine><graph distribution='deterministic'><task id='a' mean='2'/><task id='b' "
        "mean='1'/>"
        "<task id='c' mean='1'/><edge from='a' to='c' packets='9'/><edge from='b' to='c' "
        "packets='3'/></graph>");
    const tn_result *run = answer_to("simulate %s --heuristic online --replications 2", path);
    CHECK_NEAR(number(run, "completion/mean"), 6, 1e-9);
    CHECK_NEAR(number(run, "measures/utilization.A/mean"), 1, 1e-9);
    CHECK_NEAR(number(run, "measures/utilization.B/mean"), 1. / 6, 1e-9);
}

TEST(heuristics, online_meets_the_luck_of_a_plan_at_resources)
{
    const char *path =
        model_with("<machine><processor id='A' visit-time='0.5'/>"
                   "<resource id='disk' kind='fcfs' visit-time='1'/></machine><graph>"
                   "<task id='a' mean='2' demand='3'/><task id='b' mean='1' demand='1'/></graph>");
    const char *command = "simulate %s --engine native --replications 2000 --heuristic %s";
    const tn_result *online = answer_to(command, path, "online");
    CHECK_AGREES(online, "completion", 7);
    CHECK_NEAR(number(online, "completion/mean"),
               number(answer_to(command, path, "heft"), "completion/mean"), 1e-9);
}

TEST(heuristics, online_has_no_plan_to_write)
{
    CHECK_REFUSED(TN_EINPUT, "plans nothing", "schedule nets/random-13.xml --heuristic online");
    CHECK_REFUSED(TN_EINPUT, "plans nothing",
                  "convert nets/random-13.xml --heuristic online --output %s",
                  scratch_path("online.xml"));
}
