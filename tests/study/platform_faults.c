/* Platforms and settings on which SimGrid alone would hang, abort or refuse. */
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands.h"

#define DOCTYPE "<!DOCTYPE platform SYSTEM 'https://simgrid.org/simgrid.dtd'>"
#define CONSTANT "--distribution deterministic --replications 2"
#define ROUTE "<route src='h1' dst='h2'><link_ctn id='l'/></route>"

/* Two tasks of 1 s, and 1 MB over 1 MB/s. SimGrid's usual model uses 97% of a link, and its
 * acknowledgements add 5%. */
#define TWO_TASKS_TIME (2 + 1.05 / 0.97)

static const char *one_task(void)
{
    return scratch_file("one-task.csv", "task,time,predecessors\na,10,\n");
}

static const char *two_tasks(void)
{
    return scratch_file("two-tasks.csv",
                        "task,time,predecessors,bytes,processor\na,1,,1000000,h1\nb,1,a,,h2\n");
}

static const char *platform_of(const char *content)
{
    char text[4096];
    snprintf(text, sizeof text,
             "<?xml version='1.0'?>\n" DOCTYPE "\n<platform version='4.1'>\n%s\n</platform>",
             content);
    return scratch_file("platform.xml", text);
}

/* Hosts h1 and h2, and the link l between them. */
static const char *pair_with(const char *of_h1, const char *of_link)
{
    char text[2048];
    snprintf(text, sizeof text,
             "<zone id='z' routing='Full'><host id='h1' speed='1Gf' %s/><host id='h2' speed='1Gf'/>"
             "<link id='l' bandwidth='1MBps' %s/>" ROUTE "</zone>",
             of_h1, of_link);
    return platform_of(text);
}

static const tn_result *run_on(const char *graph, const char *platform)
{
    return answer_to("simulate %s --platform %s " CONSTANT, graph, platform);
}

static double time_on(const char *graph, const char *platform)
{
    return number(run_on(graph, platform), "completion/mean");
}

static double plan_on(const char *graph, const char *platform)
{
    return number(answer_to("schedule %s --platform %s", graph, platform), "makespan");
}

#define CHECK_FAULT(status, part, platform) \
    CHECK_REFUSED(status, part, "simulate %s --platform %s " CONSTANT, two_tasks(), platform)

/* ---- Profiles ---- */

TEST(platform_faults, the_survey_does_not_run_through_profiles)
{
    scratch_file("later.txt", "0 1000000\n10 1000\n");
    const char *slow_later = pair_with("", "bandwidth_file='later.txt'");
    CHECK_NEAR(plan_on(two_tasks(), slow_later), TWO_TASKS_TIME, 1e-7);
    CHECK_NEAR(time_on(two_tasks(), slow_later), TWO_TASKS_TIME, 1e-9);

    scratch_file("off.txt", "0 1\n50 0\n");
    CHECK_NEAR(time_on(two_tasks(), pair_with("", "state_file='off.txt'")), TWO_TASKS_TIME, 1e-9);
    CHECK_NEAR(time_on(two_tasks(), pair_with("state_file='off.txt'", "")), TWO_TASKS_TIME, 1e-9);

    scratch_file("latency.txt", "0.05 0.02\n0.1 0.01\nLOOPAFTER 1\n");
    CHECK_EQUAL(time_on(one_task(), pair_with("", "latency='10ms' latency_file='latency.txt'")),
                10);
}

TEST(platform_faults, a_plan_takes_a_link_as_it_is_at_first)
{
    scratch_file("half.txt", "0 500000\n");
    CHECK_NEAR(plan_on(two_tasks(), pair_with("", "bandwidth_file='half.txt'")),
               2 + 2 * 1.05 / 0.97, 1e-7);
}

TEST(platform_faults, a_transfer_that_simgrid_loses_is_an_error)
{
    scratch_file("latency.txt", "1.05 0.02\n");
    const char *platform = pair_with("", "latency='10ms' latency_file='latency.txt'");
    CHECK_FAULT(TN_EENGINE, "SimGrid has lost the transfer from 'h1' to 'h2'", platform);
    const tn_result *mended = answer_to(
        "simulate %s --platform %s --cfg network/optim:Full " CONSTANT, two_tasks(), platform);
    /* It waits no longer than the first latency, times the model's factor. */
    CHECK_NEAR(number(mended, "completion/mean"), TWO_TASKS_TIME + 0.1301 / 2, 0.1301 / 2);
}

TEST(platform_faults, what_goes_down_in_use_is_named)
{
    scratch_file("soon.txt", "0.5 0\n");
    scratch_file("then.txt", "1.5 0\n");
    CHECK_FAULT(TN_EENGINE, "platform.xml: host 'h1' is turned off at time 0.5",
                pair_with("state_file='soon.txt'", ""));
    CHECK_FAULT(TN_EENGINE, "host 'h1' is slowed to 0 at time 0.5",
                pair_with("speed_file='soon.txt'", ""));
    CHECK_FAULT(TN_EENGINE, "link 'l' is turned off at time 1,",
                pair_with("", "state_file='soon.txt'"));
    CHECK_FAULT(TN_EENGINE, "link 'l' is turned off at time 1.5",
                pair_with("", "state_file='then.txt'"));
    CHECK_FAULT(TN_EENGINE, "link 'l' is slowed to 0 at time 1.5",
                pair_with("", "bandwidth_file='then.txt'"));
}

TEST(platform_faults, a_bad_profile_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"0 1\nLOOPAFTER 0\n", "bad.txt:1: the profile repeats in no time"},
        {"# old\r\n0 1\r\n5 -1\r\n", "bad.txt:3: a date or a value cannot be negative"},
        {"5 1\n2 1\n", "bad.txt:2: the dates are not in order"},
        {"5\n6 1\n", "bad.txt:1: expected a date and a value"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        scratch_file("bad.txt", cases[i][0]);
        CHECK_FAULT(TN_EINPUT, cases[i][1], pair_with("speed_file='bad.txt'", ""));
    }
    CHECK_FAULT(TN_EINPUT, "platform.xml:4: the profile 'none.txt' is not found",
                pair_with("speed_file='none.txt'", ""));
}

TEST(platform_faults, a_profile_may_be_shared_and_have_a_full_path)
{
    char text[2048];
    snprintf(text, sizeof text,
             "<zone id='z' routing='Full'><host id='h1' speed='1Gf' speed_file='%s'/>"
             "<host id='h2' speed='1Gf' speed_file='half.txt'/>"
             "<link id='l' bandwidth='1MBps'/>" ROUTE "</zone>",
             scratch_file("half.txt", "0 0.5\n"));
    CHECK_NEAR(time_on(two_tasks(), platform_of(text)), TWO_TASKS_TIME + 2, 1e-9);
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "simulate %s --platform %s --cdf %s", two_tasks(),
                  platform_of(text), scratch_path("half.txt"));
}

TEST(platform_faults, a_trace_in_the_file_is_followed)
{
    const char *platform =
        platform_of("<trace id='t' periodicity='100'>\n0 1\n5 0.5\n</trace>"
                    "<zone id='z' routing='Full'><host id='h' speed='1Gf'/></zone>"
                    "<trace_connect kind='SPEED' trace='t' element='h'/>");
    CHECK_NEAR(time_on(one_task(), platform), 5 + 5 / 0.5, 1e-9);
}

/* From time 1 on the speed is uniform on [1/2, 1], whose reciprocal has mean 2 ln 2. */
TEST(platform_faults, a_random_profile_is_drawn_in_each_replication)
{
    scratch_file("random.txt", "STOCHASTIC\nDET 1 UNIF 0.5 1\n");
    const char *platform = platform_of(
        "<zone id='z' routing='Full'><host id='h' speed='1Gf' speed_file='random.txt'/></zone>");
    const tn_result *r =
        answer_to("simulate %s --platform %s --distribution deterministic --replications 60",
                  one_task(), platform);
    CHECK_AGREES(r, "completion", 1 + 9 * 2 * log(2));
    CHECK_NEAR(number(r, "completion/sd"), 9 * sqrt(2 - 4 * log(2) * log(2)), 0.8);
}

/* ---- Hosts and routes ---- */

TEST(platform_faults, only_hosts_with_wattages_have_energy)
{
    const tn_result *r = run_on(
        two_tasks(),
        platform_of("<zone id='z' routing='Full'><host id='h1' speed='1Gf'><prop "
                    "id='wattage_per_state' value='10:20:100'/></host><host id='h2' speed='1Gf'/>"
                    "<link id='l' bandwidth='1MBps'/>" ROUTE "</zone>"));
    CHECK_NEAR(number(r, "completion/mean"), TWO_TASKS_TIME, 1e-9);
    CHECK_NEAR(number(r, "measures/energy/mean"), 100 + 10 * (TWO_TASKS_TIME - 1), 1e-8);
    CHECK(member(r, "measures/energy.h1") && !member(r, "measures/energy.h2"));
}

/* The old form's middle figure is the power with one core busy. */
TEST(platform_faults, old_wattages_keep_their_meaning)
{
    static const char *const hosts[] = {
        "><prop id='watt_per_state' value='100:200:200'/>",
        "core='4'><prop id='watt_per_state' value='100.0:200.0:500.0'/>"};
    for (size_t i = 0; i < 2; i++) {
        char text[512];
        snprintf(text, sizeof text,
                 "<zone id='z' routing='Full'><host id='a' speed='1Gf' %s</host></zone>", hosts[i]);
        const tn_result *r = run_on(one_task(), platform_of(text));
        CHECK_EQUAL(number(r, "completion/mean"), 10);
        CHECK_NEAR(number(r, "measures/energy/mean"), 2000, 1e-9);
    }
}

TEST(platform_faults, a_host_of_no_speed_is_no_processor)
{
    const tn_result *r = run_on(
        one_task(), platform_of("<zone id='z' routing='Full'><host id='disk' speed='0f'><disk "
                                "id='d' read_bw='1MBps' write_bw='1MBps'/></host>"
                                "<host id='node' speed='1Gf'/></zone>"));
    CHECK_EQUAL(number(r, "completion/mean"), 10);
    CHECK_EQUAL(number(r, "model/processors"), 1);
    CHECK_FAULT(TN_EINPUT, "has no hosts", platform_of("<actor host='h' function='f'/>"));
}

TEST(platform_faults, hosts_need_not_be_joined)
{
    static const char *const contents[] = {
        "<zone id='z' routing='None'><host id='h1' speed='1Gf'/><host id='h2' speed='1Gf'/></zone>",
        ("<zone id='z' routing='Full'><zone id='a' routing='Full'><host id='h1' "
         "speed='1Gf'/></zone>"
         "<zone id='b' routing='Full'><host id='h2' speed='1Gf'/></zone></zone>")};
    for (size_t i = 0; i < 2; i++) {
        CHECK_EQUAL(time_on(one_task(), platform_of(contents[i])), 10);
        CHECK_FAULT(TN_EINPUT, "no route from", platform_of(contents[i]));
    }
    const tn_result *r = answer_to("simulate %s --platform %s " CONSTANT
                                   " --cfg network/model:Constant,network/latency-factor:3",
                                   two_tasks(), platform_of(contents[0]));
    CHECK_NEAR(number(r, "completion/mean"), 2 + 3, 1e-9);
}

TEST(platform_faults, every_kind_of_routing_may_be_outermost)
{
    static const char *const routings[] = {"Floyd", "Dijkstra", "DijkstraCache"};
    for (size_t i = 0; i < 3; i++) {
        char text[512];
        snprintf(text, sizeof text,
                 "<zone id='z' routing='%s'><host id='h1' speed='1Gf'/><host id='h2' speed='1Gf'/>"
                 "<router id='r'/><link id='l' bandwidth='1MBps'/><link id='m' bandwidth='1GBps'/>"
                 "<route src='h1' dst='r'><link_ctn id='l'/></route>"
                 "<route src='r' dst='h2'><link_ctn id='m'/></route></zone>",
                 routings[i]);
        CHECK_NEAR(time_on(two_tasks(), platform_of(text)), TWO_TASKS_TIME, 1e-9);
    }
}

/* ---- The file ---- */

TEST(platform_faults, older_and_looser_files_are_read)
{
    const char *bare = scratch_file(
        "bare.xml", "<!-- mine -->\n<?xml version='1.0'?><platform version='4.1'><zone id='z' "
                    "routing='Full'><host id='a&amp;b' speed='1Gf'/></zone></platform>");
    CHECK_EQUAL(time_on(one_task(), bare), 10);
    CHECK_CONTAINS(test_warnings, "the DOCTYPE is missing");
    const char *third = scratch_file(
        "third.xml",
        "<?xml version='1.0'?>" DOCTYPE "<platform version='3'><AS id='z' routing='Full'>"
        "<host id='h1' power='1E9' state='ON'/><host id='h2' power='1E9'/><link id='l' "
        "bandwidth='1E6' latency='0'/>" ROUTE "</AS><process host='h1' function='f'/></platform>");
    CHECK_NEAR(time_on(two_tasks(), third), TWO_TASKS_TIME, 1e-9);
}

/* ---- Settings ---- */

TEST(platform_faults, tracing_leaves_no_file)
{
    char text[2048];
    const char *trace = scratch_path("simgrid.trace");
    snprintf(text, sizeof text,
             "<config><prop id='tracing' value='yes'/><prop id='tracing/platform' value='yes'/>"
             "<prop id='tracing/filename' value='%s'/></config>"
             "<zone id='z' routing='Full'><host id='a' speed='1Gf'/></zone>",
             trace);
    CHECK_EQUAL(time_on(one_task(), platform_of(text)), 10);
    CHECK_CONTAINS(test_warnings, "platform.xml:4: the setting tracing:yes is ignored");
    CHECK(access(trace, F_OK) != 0);
}

TEST(platform_faults, the_users_settings_replace_the_files)
{
    const char *platform = platform_of(
        "<config><prop id='network/model' value='ns-3'/><prop id='network/crosstraffic' value='0'/>"
        "</config><zone id='z' routing='Full'><host id='h1' speed='1Gf'/><host id='h2' "
        "speed='1Gf'/><link id='l' bandwidth='1MBps'/>" ROUTE "</zone>");
    CHECK_FAULT(TN_EINPUT, "platform.xml:4: the setting network/model:ns-3 is refused", platform);
    const tn_result *r = answer_to("simulate %s --platform %s --cfg network/model:CM02 " CONSTANT,
                                   two_tasks(), platform);
    CHECK_NEAR(number(r, "completion/mean"), 3, 1e-9);
}

TEST(platform_faults, a_setting_works_or_is_named)
{
    static const char *const harmless[] = {
        "cpu/optim:TI",         "cpu/optim:Full",         "contexts/nthreads:4",
        "debug/breakpoint:0.5", "plugin:host_load",       "plugin:host_energy",
        "host/model:compound",  "precision/timing:1e-10", "network/TCP_gamma:1e9",
        "smpi/host-speed:1f",   "model-check/replay:1"};
    static const char *const harmful[] = {"plugin:host_dvfs",           "host/model:ptask_L07",
                                          "network/model:help",         "network/model:none",
                                          "network/bandwidth-factor:0", "surf/precision:0",
                                          "network/weight-S:nan",       "network/model:Constant",
                                          "network/optim:Fast",         "network"};
    const char *run = "simulate %s --platform %s " CONSTANT " --cfg %s";
    for (size_t i = 0; i < sizeof harmless / sizeof harmless[0]; i++)
        CHECK_NEAR(
            number(answer_to(run, two_tasks(), pair_with("", ""), harmless[i]), "completion/mean"),
            TWO_TASKS_TIME, 1e-9);
    for (size_t i = 0; i < sizeof harmful / sizeof harmful[0]; i++)
        CHECK_REFUSED(TN_EINPUT, harmful[i], run, two_tasks(), pair_with("", ""), harmful[i]);
}
