#include <string.h>

#include "analytic/builder.h"

static void check_refused(tn_net *net, tn_markov_limits limits, tn_status status, const char *part)
{
    CHECK_FAILS(attempt(net, ask(finished(net), TN_LONG_RUN, 0, NULL, ""), limits), status, part);
    tn_chain_size size;
    if (strstr(test_error.message, "timeless trap"))
        CHECK(tn_markov_count(net, &limits, &size, &test_error) == TN_OK && size.is_trapped);
    else
        CHECK_FAILS(tn_markov_count(net, &limits, &size, &test_error), status, part);
    tn_net_destroy(net);
}

static tn_net *source(bool at_once)
{
    tn_net *net = tn_net_create();
    (at_once ? immediate : timed)(net, "flood", 1, "", "lake");
    return net;
}

TEST(markov_refusals, an_unbounded_net)
{
    tn_markov_limits few = {.max_states = 1000, .max_bytes = SIZE_MAX};
    tn_markov_limits small = {.max_states = SIZE_MAX, .max_bytes = 1 << 20};
    check_refused(source(false), few, TN_ELIMIT, "more than 1000 states");
    check_refused(source(false), small, TN_ELIMIT, "memory limit");
    CHECK_CONTAINS(test_error.message, "tasknet simulate");
    check_refused(source(true), small, TN_ELIMIT, "'flood'");
    check_refused(source(true), few, TN_ELIMIT, "'flood'");
}

TEST(markov_refusals, limits_are_exact_or_explained)
{
    tn_net *net = tn_net_create();
    add_kanban(net, 1);
    tn_question question = ask(finished(net), TN_LONG_RUN, 0, NULL, "");
    CHECK_EQUAL(attempt(net, question, (tn_markov_limits){160, .max_bytes = 1 << 20}), TN_OK);
    CHECK_EQUAL(attempt(net, question, (tn_markov_limits){159, .max_bytes = 1 << 20}), TN_ELIMIT);
    int refusals = 0;
    for (size_t bytes = 0; bytes < 100000; bytes += 1000) {
        tn_status status = attempt(net, question, (tn_markov_limits){160, .max_bytes = bytes});
        if (status != TN_OK)
            CHECK_FAILS(status, TN_ELIMIT, "tasknet simulate");
        refusals += status != TN_OK;
    }
    CHECK(refusals > 10 && refusals < 50);
    tn_net_destroy(net);
}

TEST(markov_refusals, a_timeless_trap_names_its_own_transitions)
{
    tn_net *net = tn_net_create();
    place(net, "start", 1);
    timed(net, "wait", 1, "start", "gate");
    immediate(net, "escape", 1, "gate", "start");
    immediate(net, "enter", 1, "gate", "a");
    immediate(net, "ping", 1, "a", "b");
    immediate(net, "pong", 1, "b", "a");
    check_refused(net, roomy, TN_EINPUT, "timeless trap: immediate transitions ('ping', 'pong')");

    net = tn_net_create();
    place(net, "a", 1);
    immediate(net, "spin", 1, "a", "a");
    check_refused(net, roomy, TN_EINPUT, "('spin')");
}

TEST(markov_refusals, a_rate_without_a_value)
{
    tn_net *net = tn_net_create();
    place(net, "a", 2);
    tn_transition t = tn_timed_transition(1, 1);
    t.rate_expr = expression(net, "#a - 1.5");
    transition(net, "sink", t, "a", "");
    check_refused(net, roomy, TN_EINPUT, "'sink': its rate is -0.5");
}

TEST(markov_refusals, other_laws_are_counted_but_not_solved)
{
    tn_net *net = tn_net_create();
    place(net, "a", 1);
    tn_transition t = tn_timed_transition(1, 1);
    t.law = erlang(net, 3);
    transition(net, "phased", t, "a", "b");
    t.law = tn_net_add_law(net, &TN_CONSTANT_LAW);
    transition(net, "fixed", t, "b", "a");
    CHECK_FAILS(attempt(net, ask(finished(net), TN_LONG_RUN, 0, NULL, ""), roomy), TN_EINPUT,
                "'fixed' is deterministic");
    tn_chain_size size;
    REQUIRE_OK(tn_markov_count(net, &roomy, &size, &test_error));
    CHECK(size.states == 4 && size.arcs == 4);
    tn_net_destroy(net);
}

TEST(markov_refusals, an_empty_net_is_not_one)
{
    tn_net *net = finished(tn_net_create());
    for (tn_horizon horizon = TN_LONG_RUN; horizon <= TN_UNTIL_GOAL; horizon++) {
        tn_markov_solution s = solved(net, ask(net, horizon, 1, NULL, "E{7}"));
        CHECK_EQUAL(s.size.states, 1);
        CHECK_NEAR(horizon == TN_UNTIL_GOAL ? s.mean + 7 : s.measures[0], 7, 1e-14);
        tn_markov_solution_free(&s);
    }
    tn_net_destroy(net);
}
