#include "analytic/builder.h"

static void check_long_run(tn_net *net, const char *measures, const double expected[4],
                           double tolerance)
{
    tn_question question = ask(finished(net), TN_LONG_RUN, 0, NULL, measures);
    REQUIRE(question.measure_count <= 4);
    tn_markov_solution s = solved(net, question);
    for (size_t i = 0; i < question.measure_count; i++)
        CHECK_RELATIVE(s.measures[i], expected[i], tolerance);
    CHECK(s.accuracy <= 1e-9);
    tn_markov_solution_free(&s);
    tn_net_destroy(net);
}

/* The counts and the throughput at N = 1 are those of the Quantitative Verification Benchmark Set.
 * The other throughputs are from GreatSPN's DSPN-Tool. */
TEST(markov, kanban)
{
    static const struct {
        tn_chain_size size;
        double throughput;
        double tolerance;
    } cases[] = {{{160, 616, false}, 0.0925846346333826, 1e-15},
                 {{4600, 28120, false}, 0.1738717062, 1e-10},
                 {{58400, 446400, false}, 0.2330711660, 1e-10}};
    for (tn_tokens n = 1; n <= 3; n++) {
        tn_net *net = tn_net_create();
        add_kanban(net, n);
        tn_markov_solution s = solved(net, ask(finished(net), TN_LONG_RUN, 0, NULL, "X{tin}"));
        CHECK_NEAR(s.measures[0], cases[n - 1].throughput, cases[n - 1].tolerance);
        CHECK_EQUAL(s.size.states, cases[n - 1].size.states);
        CHECK_EQUAL(s.size.arcs, cases[n - 1].size.arcs);
        tn_chain_size counted;
        REQUIRE_OK(tn_markov_count(net, &roomy, &counted, &test_error));
        CHECK(counted.states == s.size.states && counted.arcs == s.size.arcs);
        tn_markov_solution_free(&s);
        tn_net_destroy(net);
    }
}

/* The probabilities span 6,000 orders of magnitude, and are geometric from the likely end. */
TEST(markov, a_long_queue_at_low_and_high_load)
{
    for (int high = 0; high < 2; high++) {
        tn_net *net = tn_net_create();
        place(net, "free", 20000);
        timed(net, "arrive", high ? 2 : 1, "free", "queue");
        timed(net, "serve", high ? 1 : 2, "queue", "free");
        check_long_run(net,
                       high ? "E{#free};P{#free=100};X{serve}" : "E{#queue};P{#queue=100};X{serve}",
                       (double[4]){1, 0x1p-101, 1}, 1e-13);
    }
}

/* Erlang's loss formula for 3 lines and a load of 2: (8/6) / (1 + 2 + 2 + 8/6). */
TEST(markov, servers_and_capacities)
{
    tn_net *net = tn_net_create();
    tn_net_add_place(net, "calls", (tn_place){.capacity = 3});
    timed(net, "arrive", 2, "", "calls");
    tn_transition end = tn_timed_transition(1, 1);
    end.servers = TN_INFINITE_SERVERS;
    transition(net, "end", end, "calls", "");
    check_long_run(net, "P{#calls=3};X{end}", (double[4]){4. / 19, 30. / 19}, 1e-14);
}

/* Pollaczek and Khinchine: load + load^2 (1 + cv^2) / (2 (1 - load)). */
TEST(markov, erlang_service)
{
    tn_net *net = tn_net_create();
    tn_net_add_place(net, "queue", (tn_place){.capacity = 200});
    timed(net, "arrive", 0.5, "", "queue");
    tn_transition serve = tn_timed_transition(1, 1);
    serve.law = erlang(net, 4);
    transition(net, "serve", serve, "queue", "");
    check_long_run(net, "E{#queue};X{serve}", (double[4]){0.8125, 0.5}, 1e-13);
}

/* A quarter of the runs die. The rest alternate, with a loop that changes nothing. */
TEST(markov, closed_classes_and_self_loops)
{
    tn_net *net = tn_net_create();
    place(net, "a", 1);
    timed(net, "wander", 5, "a", "b");
    timed(net, "return", 7, "b", "a");
    timed(net, "die", 1e-9, "b", "dead");
    timed(net, "live", 3e-9, "b", "up");
    timed(net, "fail", 1, "up", "down");
    timed(net, "repair", 4, "down", "up");
    timed(net, "work", 10, "up", "up");
    check_long_run(net, "P{#dead=1};P{#up=1};X{work};X{wander}", (double[4]){0.25, 0.6, 6, 0},
                   1e-14);
}

/* Each job is tried 1e12 + 1 times on average, in no time. */
TEST(markov, a_vanishing_cycle_that_is_hard_to_leave)
{
    tn_net *net = tn_net_create();
    place(net, "try", 1);
    immediate(net, "test", 1, "try", "check");
    immediate(net, "again", 1e12, "check", "try");
    immediate(net, "pass", 1, "check", "busy");
    timed(net, "work", 2, "busy", "try");
    check_long_run(net, "X{test};X{pass};P{#busy=1}", (double[4]){2e12 + 2, 2, 1}, 1e-14);
}

/* Two Kanban lines in one, since the mode changes only the rate of a loop. The mode changes when
 * cell 1 is empty, which is as likely in one mode as in the other. */
TEST(markov, weakly_coupled_blocks)
{
    tn_net *net = tn_net_create();
    add_kanban(net, 2);
    place(net, "day", 1);
    timed(net, "dusk", 1e-13, "day kan1 kan1", "night kan1 kan1");
    timed(net, "dawn", 3e-13, "night kan1 kan1", "day kan1 kan1");
    check_long_run(net, "P{#day=1};X{tin}", (double[4]){0.75, 0.1738717062}, 1e-9);
}

TEST(markov, threads_do_not_change_the_answer)
{
    tn_net *net = tn_net_create();
    add_kanban(net, 3);
    tn_question question = ask(finished(net), TN_LONG_RUN, 0, NULL, "E{#m2}");
    tn_markov_solution one = solved(net, question);
    tn_markov_solution two;
    tn_markov_limits limits = roomy;
    limits.threads = 2;
    REQUIRE_OK(tn_markov_solve(net, &question, &limits, &two, &test_error));
    CHECK_EQUAL(two.measures[0], one.measures[0]);
    CHECK_EQUAL(two.size.states, 58400);
    CHECK_EQUAL(two.size.arcs, 446400);
    tn_markov_solution_free(&one);
    tn_markov_solution_free(&two);
    tn_net_destroy(net);
}
