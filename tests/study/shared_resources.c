/* Task graphs on machines with shared resources: the visit cycle, and the two approximations. */
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "commands.h"
#include "stats/rng.h"

static const char *const engines[] = {"native", "simgrid"};
static const char *const kinds[] = {"fcfs", "sharing", "delay"};
static const char *const dispatches[] = {"priority", "in-order", "time-shared"};

TN_PRINTF(1, 2) static const char *model_of(const char *format, ...)
{
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return model_with(text);
}

/* A and B share P, which is twice as fast as Q. Their demands at R add up to 3. */
static const char *three_tasks(const char *kind, const char *dispatch)
{
    return model_of("<machine><processor id='P' speed='2' visit-time='0.5'/>"
                    "<processor id='Q' visit-time='0.5'/>"
                    "<resource id='R' kind='%s' visit-time='0.5'/>"
                    "<resource id='S' kind='fcfs' visit-time='0.1' stage='2'/></machine>"
                    "<graph dispatch='%s'><task id='A' mean='1' on='P' demand='0.5 0.1'/>"
                    "<task id='B' mean='1.5' on='P' demand='1 0.2' priority='1'/>"
                    "<task id='C' mean='2' on='Q' demand='1.5 0'/></graph>",
                    kind, dispatch);
}

/* ---- The visit cycle ---- */

TEST(visits, both_engines_agree_with_the_chain_and_with_each_other)
{
    for (size_t i = 0; i < TN_LENGTH(kinds) * TN_LENGTH(dispatches); i++) {
        const char *path = three_tasks(kinds[i % 3], dispatches[i / 3]);
        const tn_result *exact = answer_to("solve %s --method markov", path);
        double mean = number(exact, "completion/mean");
        CHECK_NEAR(number(exact, "measures/utilization.R/mean") * mean, 3, 1e-9);
        CHECK_NEAR(number(exact, "measures/utilization.S/mean") * mean, 0.3, 1e-9);

        const tn_result *run = answer_to("simulate %s --engine native --replications 10000", path);
        CHECK_AGREES(run, "completion", mean);
        CHECK_AGREES(run, "measures/queue.R", number(exact, "measures/queue.R/mean"));
        double means[TN_LENGTH(engines)];
        for (size_t e = 0; e < TN_LENGTH(engines); e++)
            means[e] =
                number(answer_to("simulate %s --engine %s --replications 60", path, engines[e]),
                       "completion/mean");
        CHECK_NEAR(means[0], means[1], 1e-8);
    }
}

/* Nobody else is at S, or waits at a delay. So B takes 1.5 / 2 + 1.2, and then A 1 / 2 + 0.6. */
TEST(visits, under_priority_a_task_keeps_its_core_while_it_is_away)
{
    const tn_result *r = answer_to("solve %s --method markov", three_tasks("delay", "priority"));
    CHECK_NEAR(number(r, "tasks/1/finish"), 1.95, 1e-10);
    CHECK_NEAR(number(r, "tasks/0/start"), 1.95, 1e-10);
    CHECK_NEAR(number(r, "tasks/0/finish"), 3.05, 1e-10);
    CHECK_NEAR(number(r, "tasks/2/finish"), 3.5, 1e-10);
    CHECK_NEAR(number(r, "measures/utilization.P/mean") * number(r, "completion/mean"), 3.05, 1e-9);
}

/* One ends after 4/3. With chance 1/3 that is B, and A then needs 1 more; or else B 2 more. */
TEST(visits, without_a_visit_time_tasks_share_their_processor)
{
    const char *path = model_with("<machine><processor id='P'/></machine>"
                                  "<graph dispatch='time-shared'><task id='A' mean='1' on='P'/>"
                                  "<task id='B' mean='2' on='P'/></graph>");
    const tn_result *r = answer_to("solve %s --method markov", path);
    CHECK_NEAR(number(r, "tasks/0/finish"), 5. / 3, 1e-12);
    CHECK_NEAR(number(r, "tasks/1/finish"), 8. / 3, 1e-12);
    for (size_t e = 0; e < TN_LENGTH(engines); e++)
        CHECK_AGREES(answer_to("simulate %s --engine %s --replications 2000", path, engines[e]),
                     "completion", 3);
}

TEST(visits, demands_that_fit_no_cycle_are_refused)
{
    static const char *const cases[][4] = {
        {"visit-time='1'", "visit-time='1'", "demand='5'", "fit no cycle"},
        {"visit-time='1'", "visit-time='1'", "demand='1 1'", "lists 2 numbers"},
        {"visit-time='1'", "visit-time='1'", "demand='-2'", "negative"},
        {"visit-time='1'", "visit-time='1'", "demand='2' distribution='deterministic'",
         "exponential"},
        {"visit-time='1'", "", "demand='2'", "resource 'R' needs a visit-time"},
        {"", "visit-time='1'", "demand='2'", "processor P needs a visit-time"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i][3], "info %s",
                      model_of("<machine><processor id='P' %s/><resource id='R' %s/></machine>"
                               "<graph><task id='A' mean='3' %s/></graph>",
                               cases[i][0], cases[i][1], cases[i][2]));
}

TEST(visits, each_heuristic_in_a_comparison_meets_its_exact_mean)
{
    const char *path = three_tasks("fcfs", "time-shared");
    for (size_t e = 0; e < TN_LENGTH(engines); e++) {
        const tn_result *results = member(
            answer_to(
                "compare %s --heuristics file,heft,round-robin --engine %s --replications 500",
                path, engines[e]),
            "results");
        REQUIRE(tn_result_count(results) == 3);
        for (size_t i = 0; i < 3; i++) {
            const tn_result *entry = tn_result_at(results, i);
            const tn_result *exact = answer_to("solve %s --method markov --heuristic %s", path,
                                               text_of(entry, "heuristic"));
            CHECK_AGREES(entry, "completion", number(exact, "completion/mean"));
        }
    }
}

/* ---- The approximations ---- */

/* Time-shared tasks, some of zero time, on processors of one to three cores. */
static const char *random_graph(uint64_t seed)
{
    tn_rng rng = tn_rng_stream(seed, 0);
    const char *path = scratch_path("graph.xml");
    FILE *file = fopen(path, "w");
    REQUIRE(file);
    fprintf(file,
            "<tasknet version='1'><machine><processor id='P0' cores='%u'/>"
            "<processor id='P1' speed='2'/></machine><graph dispatch='time-shared'>",
            1 + tn_rng_below(&rng, 3));
    for (uint32_t task = 0; task < 8; task++) {
        fprintf(file, "<task id='T%u' mean='%u' ", task, tn_rng_below(&rng, 5) + (task == 3));
        fprintf(file, "on='P%d'/>", tn_rng_below(&rng, 4) == 0);
        for (uint32_t child = 0; child < task; child++)
            if (tn_rng_below(&rng, 6) == 0)
                fprintf(file, "<edge from='T%u' to='T%u'/>", task, child);
    }
    fputs("</graph></tasknet>", file);
    REQUIRE(fclose(file) == 0);
    return path;
}

static void check_same_members(const tn_result *actual, const tn_result *expected, const char *key)
{
    REQUIRE(tn_result_count(actual) == tn_result_count(expected));
    for (size_t i = 0; i < tn_result_count(expected); i++) {
        const tn_result *wanted = tn_result_at(expected, i);
        const char *name = tn_result_key(wanted);
        CHECK_NEAR(number(name ? tn_result_get(actual, name) : tn_result_at(actual, i), key),
                   number(wanted, key), 1e-9);
    }
}

/* A task that stays at one station leaves nothing to reach equilibrium. */
TEST(decomposition, is_exact_where_tasks_only_share_processors)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        const char *path = random_graph(seed);
        const tn_result *exact = answer_to("solve %s --method markov --at 4", path);
        const tn_result *r = answer_to("solve %s --method decomposition --no-check --at 4", path);
        CHECK_NEAR(number(r, "completion/mean"), number(exact, "completion/mean"), 1e-10);
        CHECK_NEAR(number(r, "completion/sd"), number(exact, "completion/sd"), 1e-9);
        CHECK_NEAR(number(r, "completion/cdf/0/1"), number(exact, "completion/cdf/0/1"), 1e-10);
        check_same_members(member(r, "tasks"), member(exact, "tasks"), "start");
        check_same_members(member(r, "tasks"), member(exact, "tasks"), "finish");
        check_same_members(member(r, "measures"), member(exact, "measures"), "mean");
    }
}

/* So many visits that each task all but reaches the equilibrium which the method assumes. */
TEST(decomposition, is_the_limit_of_short_visits)
{
    const char *path =
        model_with("<machine><processor id='P' cores='2' visit-time='0.0001'/>"
                   "<resource id='R' kind='sharing' visit-time='0.0001'/></machine>"
                   "<graph dispatch='time-shared'><task id='A' mean='1.0001' on='P' demand='1'/>"
                   "<task id='B' mean='2.0001' on='P' demand='2'/><task id='C' mean='3.0001' "
                   "on='P' demand='3'/></graph>");
    const tn_result *exact = answer_to("solve %s --method markov --at 0", path);
    const tn_result *r = answer_to("solve %s --method decomposition --no-check", path);
    CHECK_NEAR(number(r, "completion/mean"), number(exact, "completion/mean"), 1e-3);
    CHECK_NEAR(number(r, "measures/queue.P/mean"), number(exact, "measures/queue.P/mean"), 1e-3);
}

/* With equal demands D at one queue, E = D (1 + 1/2), and the larger of two is 3/2 of that. */
TEST(operational, two_equal_tasks_overlap_for_half_their_time)
{
    const tn_result *r =
        answer_to("solve %s --method operational --no-check",
                  model_with("<machine><processor id='P'/></machine><graph dispatch='time-shared'>"
                             "<task id='Fork' mean='0' on='P'/><task id='A' mean='2' on='P'/>"
                             "<task id='B' mean='2' on='P'/><edge from='Fork' to='A'/><edge "
                             "from='Fork' to='B'/></graph>"));
    CHECK_NEAR(number(r, "tasks/1/execution"), 3, 1e-14);
    CHECK_NEAR(number(r, "completion/mean"), 4.5, 1e-14);
    CHECK_NEAR(number(r, "measures/queue.P/mean"), 6 / 4.5, 1e-14);
}

TEST(operational, both_methods_name_their_measures_as_the_chain_does)
{
    static const char *const methods[] = {"operational", "decomposition"};
    const char *path = model_with(
        "<machine><processor id='P' cores='2' visit-time='1'/><resource id='R' visit-time='1'/>"
        "</machine><graph><task id='A' mean='3' on='P' demand='2'/>"
        "<task id='B' mean='2' on='P' demand='1'/><edge from='A' to='B'/></graph>");
    for (size_t i = 0; i < TN_LENGTH(methods); i++)
        check_same_members(
            member(answer_to("solve %s --method %s --no-check", path, methods[i]), "measures"),
            member(answer_to("solve %s --method markov", path), "measures"), "mean");
}

TEST(operational, both_methods_refuse_what_they_cannot_model)
{
    static const char *const methods[] = {"operational", "decomposition"};
    static const char *const cases[][2] = {
        {"nets/six-tasks.xml --dispatch priority", "tasks may wait for 'CPU'"},
        {"nets/six-tasks.xml --time 3", "one whole job"},
        {"nets/six-tasks.xml --measure E{#done}", "one whole job"},
        {"nets/random-13.xml", "time-shared processors or shared resources"},
        {"nets/heft-example.xml --dispatch time-shared --distribution deterministic",
         "exponential"},
        {"nets/heft-example.xml --dispatch time-shared --distribution exponential", "no transfers"},
        {"nets/four-chains.xml", "not for a closed network"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases) * 2; i++)
        CHECK_REFUSED(TN_EINPUT, cases[i / 2][1], "solve %s --method %s --no-check",
                      cases[i / 2][0], methods[i % 2]);
    CHECK_REFUSED(TN_ELIMIT, "more than 300 states",
                  "solve nets/master-slave.xml --method decomposition --no-check --max-states 300");

    const char *path =
        model_with("<graph dispatch='time-shared'><task id='A' mean='1'/><task id='B' mean='1'/>"
                   "<task id='C' mean='1'/><task id='D' mean='1'/><edge from='A' to='C'/>"
                   "<edge from='B' to='C'/><edge from='B' to='D'/></graph>");
    CHECK_REFUSED(TN_EINPUT, "'C' waits for both 'A' and 'B', but 'D'",
                  "solve %s --method operational --no-check", path);
}

TEST(decomposition, takes_over_only_from_a_chain_that_is_too_large)
{
    CHECK_TEXT(tn_result_text(member(answer_to("solve nets/master-slave.xml"), "method")),
               "decomposition");
    for (uint64_t seed = 0; seed < 20; seed++) {
        const char *path =
            seed < TN_LENGTH(kinds) ? three_tasks(kinds[seed], "time-shared") : random_graph(seed);
        double states = number(answer_to("info %s --states", path), "states");
        CHECK_EQUAL(number(answer_to("solve %s --max-states %.0f", path, states), "exact"), 1);
    }
}

/* ---- Their nets in files ---- */

TEST(visits, pnml_gives_the_same_samples)
{
    for (size_t i = 0; i < TN_LENGTH(kinds) * TN_LENGTH(dispatches); i++) {
        const char *path = three_tasks(kinds[i % 3], dispatches[i / 3]);
        const char *net = scratch_path("net.pnml");
        answer_to("convert %s --output %s", path, net);
        double mean = number(answer_to("simulate %s --engine native --replications 50", path),
                             "completion/mean");
        const tn_result *copy = answer_to(
            "simulate %s --until deadlock --engine %s --replications 50", net, engines[i % 2]);
        CHECK_NEAR(number(copy, "completion/mean"), mean, 1e-8);
    }
}

TEST(visits, dot_shows_lines_and_pnpro_refuses_them)
{
    const char *path = three_tasks("sharing", "time-shared");
    const char *picture = scratch_path("net.dot");
    answer_to("convert %s --output %s --to net-dot", path, picture);
    char *text = file_text(picture);
    CHECK_CONTAINS(text, "joins");
    CHECK_CONTAINS(text, "if first");
    CHECK_CONTAINS(text, "shares host 3, of 1 core");
    free(text);
    CHECK_REFUSED(TN_EINPUT, "'serve_A_P': PNPRO cannot express a first-come",
                  "convert %s --output %s", path, scratch_path("net.pnpro"));
}
